//! Constructions 2 and 3: always sign the library with the most value for its cost.
//!
//! The cost is `signup_days ^ alpha + beta * libraries signed`. Values only fall and costs only
//! rise, so a stale ratio is an upper bound and heaps can be updated lazily. Beta makes every ratio
//! stale at each step; grouping libraries by signup time keeps that from touching all of them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use bookscan_model::LibraryId;

use super::Draft;
use crate::Solution;

pub fn fill_by_efficiency(draft: Draft) -> Solution {
    fill_by_weighted_efficiency(draft, 1.0, 0.0)
}

/// Libraries of one signup time, by a value that may be stale.
type Group = BinaryHeap<(u64, Reverse<LibraryId>)>;

pub fn fill_by_weighted_efficiency(mut draft: Draft, alpha: f64, beta: f64) -> Solution {
    let mut by_signup: BTreeMap<u32, Group> = BTreeMap::new();
    for library in draft.instance.libraries() {
        if let value @ 1.. = draft.value_at_most(library) {
            let group = by_signup.entry(draft.instance.signup_days(library)).or_default();
            group.push((value, Reverse(library)));
        }
    }
    let mut groups: Vec<(f64, Group)> =
        by_signup.into_iter().map(|(days, group)| (f64::from(days).powf(alpha), group)).collect();
    // The bits of positive floats sort as the floats do.
    let mut ratios: BinaryHeap<(u64, Reverse<usize>)> =
        (0..groups.len()).map(|index| (f64::INFINITY.to_bits(), Reverse(index))).collect();

    while let Some((_, Reverse(index))) = ratios.pop() {
        if draft.task.board.should_stop() {
            break;
        }
        let (base_cost, group) = &mut groups[index];
        let Some((value, library)) = best_of(group, &draft) else { continue };
        let ratio = (value as f64 / (*base_cost + beta * draft.signed() as f64)).to_bits();
        if ratios.peek().is_none_or(|next| ratio >= next.0) {
            group.pop();
            draft.sign(library);
        }
        ratios.push((ratio, Reverse(index)));
    }
    draft.sign_all([])
}

/// Refreshes a group until its top is current.
fn best_of(group: &mut Group, draft: &Draft) -> Option<(u64, LibraryId)> {
    loop {
        let mut top = group.peek_mut()?;
        let (stale, Reverse(library)) = *top;
        match draft.value(library) {
            0 => drop(std::collections::binary_heap::PeekMut::pop(top)),
            value if value == stale => return Some((value, library)),
            value => top.0 = value,
        }
    }
}
