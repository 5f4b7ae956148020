//! Runs a search against a falling target, so that a proof tightens the bound long before it ends.
//!
//! A pass proves that nothing scores above a target, or finds what does. A high target leaves few
//! libraries alive and a small tree, so targets walk down from the bound towards the best score.

use crate::auto::worker::{Halted, Worker};

/// The first target lies this share of the gap below the bound.
const FIRST_STRIDE: f64 = 0.125;
/// Below this much work a pass counts as free.
const CHEAP_PASS: u64 = 20_000_000;
/// Each pass should cost between so many times the last, so that the last one dominates.
const LEAST_GROWTH: u64 = 2;
const MOST_GROWTH: u64 = 6;
/// The stride is multiplied or divided by this to keep it so.
const STRIDE_FACTOR: f64 = 1.8;

#[derive(Debug)]
pub enum Interruption {
    Halted,
    /// The pass should start again with better prices.
    NewDual,
    TooLarge,
}

impl From<Halted> for Interruption {
    fn from(_: Halted) -> Self {
        Self::Halted
    }
}

/// `pass` takes a target, and returns what it has proved: that nothing scores above both that and
/// the worker's best. If it is above the target, no later pass could do better.
pub fn lower_by_passes(
    worker: &mut Worker,
    mut pass: impl FnMut(u64, &mut Worker) -> Result<u64, Interruption>,
) -> Result<(), Halted> {
    let mut stride = FIRST_STRIDE * worker.known.bound.saturating_sub(worker.best_score()) as f64;
    let mut last_work = 0;
    while worker.known.bound > worker.best_score() {
        let target = worker.known.bound.saturating_sub(stride.ceil().max(1.0) as u64);
        let begun = worker.work;
        let proved = match pass(target, worker) {
            Ok(proved) => proved,
            Err(Interruption::Halted) => return Err(Halted),
            Err(Interruption::TooLarge) => break,
            Err(Interruption::NewDual) => continue,
        };
        worker.prove(proved.max(worker.best_score()));
        if proved > target {
            break;
        }
        let work = worker.work - begun;
        if work < CHEAP_PASS || work < LEAST_GROWTH * last_work {
            stride *= STRIDE_FACTOR;
        } else if work > MOST_GROWTH * last_work {
            stride /= STRIDE_FACTOR;
        }
        last_work = work;
    }
    Ok(())
}
