//! Branch and bound: lowers the upper bound, step by step, until it meets the score.
//!
//! A pass proves that nothing scores above a target, or finds what does. A high target leaves few
//! libraries alive and a small tree, so targets walk down from the bound towards the best score and
//! every finished pass is a better bound. `tree` is the search; `knapsack` prices its nodes afresh.

mod knapsack;
mod tree;

use std::sync::Arc;

use super::lane::{Halted, Lane};
use super::matching::Matching;
use tree::{Interruption, Tree};

/// The first target lies this share of the gap below the bound.
const FIRST_STRIDE: f64 = 0.125;
/// Below this much work a pass counts as free.
const CHEAP_PASS: u64 = 20_000_000;

pub fn run(lane: &mut Lane) -> Result<(), Halted> {
    let tables = Arc::clone(&lane.task.tables);
    let mut guide = lane.guide()?;
    let Some(mut matching) = Matching::new(&tables) else { return Ok(()) };
    let mut stride = FIRST_STRIDE * lane.known.bound.saturating_sub(lane.best_score()) as f64;
    let mut last_work = 0;
    while lane.known.bound > lane.best_score() {
        let target = lane.known.bound.saturating_sub(stride.ceil().max(1.0) as u64);
        let begun = lane.work;
        let outcome = Tree::new(&tables, &guide, &mut matching, target, lane).search();
        match outcome {
            Ok(()) => lane.prove(target.max(lane.best_score())),
            Err(Interruption::Halted) => return Err(Halted),
            Err(Interruption::TooLarge) => return Ok(()),
            Err(Interruption::NewGuide) => {
                guide = lane.guide()?;
                continue;
            }
        }
        // Aim for each pass to cost a few times the last, so that the last one dominates.
        let work = lane.work - begun;
        if work < CHEAP_PASS || work < 2 * last_work {
            stride *= 1.6;
        } else if work > 6 * last_work {
            stride *= 0.6;
        }
        last_work = work;
    }
    Ok(())
}
