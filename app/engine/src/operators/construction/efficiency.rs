//! Constructions 2 and 3: always sign the library with the most value for its cost.
//!
//! The cost is `signup_days ^ alpha + beta * libraries signed`. Values only fall and costs only
//! rise, so a stale ratio is an upper bound and heaps can be updated lazily. Beta makes every ratio
//! stale at each step; grouping libraries by signup time keeps that from touching all of them.

use std::cmp::Reverse;
use std::collections::binary_heap::PeekMut;
use std::collections::{BTreeMap, BinaryHeap};

use bookscan_plugin_api::{Construction, Context, LibraryId, Parameter, Parameters};

use crate::schedule::Ranked;

pub struct Efficiency;

impl Construction for Efficiency {
    const NAME: &str = "efficiency";
    const DESCRIPTION: &str = "Signs the library with the most value for each signup day.";

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn construct(&mut self, context: &mut Context) {
        fill_greedily(context, Cost::SIGNUP_DAYS, |_| true);
    }
}

pub struct WeightedEfficiency(Cost);

impl Construction for WeightedEfficiency {
    const NAME: &str = "weighted_efficiency";
    const DESCRIPTION: &str = "Signs by value / (signup days ^ alpha + beta * libraries signed).";
    const PARAMETERS: &[Parameter] = &[
        Parameter::real("alpha", 1.0, 0.0..=10.0, "The power of the signup days."),
        Parameter::real("beta", 0.1, 0.0..=1e6, "The cost of each library signed so far."),
    ];

    fn new(parameters: &Parameters) -> Self {
        Self(Cost { alpha: parameters.real("alpha"), beta: parameters.real("beta") })
    }

    fn construct(&mut self, context: &mut Context) {
        fill_greedily(context, self.0, |_| true);
    }
}

#[derive(Clone, Copy)]
pub struct Cost {
    alpha: f64,
    beta: f64,
}

impl Cost {
    pub const SIGNUP_DAYS: Self = Self { alpha: 1.0, beta: 0.0 };
}

/// Libraries of one signup time, by a value that may be stale; the lower id wins a tie.
type Group = BinaryHeap<(u64, Reverse<LibraryId>)>;

/// Appends allowed libraries to the draft until none would add anything.
pub fn fill_greedily(context: &mut Context, cost: Cost, is_allowed: impl Fn(LibraryId) -> bool) {
    let instance = context.instance();
    let mut by_signup: BTreeMap<u32, Group> = BTreeMap::new();
    for library in (0..instance.library_count() as LibraryId).filter(|&one| is_allowed(one)) {
        if let value @ 1.. = context.gain(library) {
            let group = by_signup.entry(instance.signup_days(library)).or_default();
            group.push((value, Reverse(library)));
        }
    }
    let with_cost = |(days, group)| (f64::from(days).powf(cost.alpha), group);
    let mut groups: Vec<(f64, Group)> = by_signup.into_iter().map(with_cost).collect();
    let mut ratios: BinaryHeap<Ranked<usize>> =
        (0..groups.len()).map(|item| Ranked { key: f64::INFINITY, item }).collect();

    while let Some(Ranked { item: index, .. }) = ratios.pop()
        && !context.should_stop()
    {
        let (base_cost, group) = &mut groups[index];
        let Some((value, library)) = best_of(group, context) else { continue };
        let signed = context.schedule().order().len();
        let ratio = value as f64 / (*base_cost + cost.beta * signed as f64);
        if ratios.peek().is_none_or(|next| ratio >= next.key) {
            group.pop();
            context.append(library);
        }
        ratios.push(Ranked { key: ratio, item: index });
    }
}

/// Refreshes a group until its top is current.
fn best_of(group: &mut Group, context: &Context) -> Option<(u64, LibraryId)> {
    loop {
        let mut top = group.peek_mut()?;
        let (stale, Reverse(library)) = *top;
        match context.gain(library) {
            0 => drop(PeekMut::pop(top)),
            value if value == stale => return Some((value, library)),
            value => *top = (value, Reverse(library)),
        }
    }
}
