//! The best mixture of two heads.
//!
//! Their differences fall into parts that share no item, and each part's effect on coverage is
//! independent of the others. Choosing parts is then a knapsack over the change in days.

use super::head::Head;
use super::tail::Tail;
use crate::auto::worker::{Halted, Worker};

/// The knapsack has a byte for each part and change in days.
const MOST_CELLS: usize = 20_000_000;
const MOST_DAYS: i64 = 200_000;

/// One independent part of the difference between the two heads.
struct Difference {
    members: Vec<usize>,
    gain: i64,
    days: i64,
}

/// Starts from `base`, and adopts the parts of `other` that are best together.
pub fn recombine(
    head: &Head,
    tail: &Tail,
    base: &[bool],
    other: &[bool],
    worker: &mut Worker,
) -> Result<Vec<bool>, Halted> {
    let mut parts = parts(head, base, other);
    worker.spend(20 * head.len())?;
    let reach: i64 = parts.iter().map(|part| part.days.abs()).sum();
    let reach = reach.min((MOST_CELLS / (2 * parts.len() + 1)) as i64).min(MOST_DAYS);
    parts.sort_by_key(|part| part.days.abs());
    let width = 2 * reach as usize + 1;
    let mut gains = vec![None; width];
    gains[reach as usize] = Some(0);
    let mut adopted = vec![false; parts.len() * width];
    for (part, adopted) in parts.iter().zip(adopted.chunks_mut(width)) {
        let before = gains.clone();
        for (at, gain) in gains.iter_mut().enumerate() {
            let from = before.get((at as i64 - part.days) as usize).copied().flatten();
            let with_part = from.map(|from: i64| from + part.gain);
            // Ties adopt the part, so that the search drifts across plateaus.
            if with_part.is_some() && with_part >= *gain {
                (*gain, adopted[at]) = (with_part, true);
            }
        }
        worker.spend(3 * width)?;
    }
    let shortest = head.days_of(base) - reach;
    let value = |&at: &usize| Some(gains[at]? + tail.value(shortest + at as i64)?);
    let Some(mut at) = (0..width).filter(|at| value(at).is_some()).max_by_key(value) else {
        return Ok(other.to_vec());
    };
    let mut mixture = base.to_vec();
    for (part, adopted) in parts.iter().zip(adopted.chunks(width)).rev() {
        if adopted[at] {
            part.members.iter().for_each(|&member| mixture[member] = other[member]);
            at = (at as i64 - part.days) as usize;
        }
    }
    Ok(mixture)
}

fn parts(head: &Head, base: &[bool], other: &[bool]) -> Vec<Difference> {
    let mut pending: Vec<bool> = base.iter().zip(other).map(|(a, b)| a != b).collect();
    let mut seen = vec![false; head.weights.len()];
    let mut parts = Vec::new();
    for first in 0..head.len() {
        if !std::mem::take(&mut pending[first]) {
            continue;
        }
        let mut part = Difference { members: vec![first], gain: 0, days: 0 };
        let mut next = 0;
        while let Some(&member) = part.members.get(next) {
            next += 1;
            let sign = if other[member] { 1 } else { -1 };
            part.gain += sign * head.own_weights[member];
            part.days += sign * head.days[member];
            for &item in &head.items[member] {
                let holders = || head.holders(item).iter().map(|&holder| holder as usize);
                let is_fresh = !std::mem::replace(&mut seen[item as usize], true);
                // An item that a common member covers links nothing.
                if is_fresh && !holders().any(|holder| base[holder] && other[holder]) {
                    let covered_by =
                        |side: &[bool]| i64::from(holders().any(|holder| side[holder]));
                    part.gain +=
                        head.weights[item as usize] * (covered_by(other) - covered_by(base));
                    part.members
                        .extend(holders().filter(|&holder| std::mem::take(&mut pending[holder])));
                }
            }
        }
        parts.push(part);
    }
    parts
}
