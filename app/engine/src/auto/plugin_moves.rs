//! Climbs from the best solution with the moves of loaded plugins.

use std::sync::Arc;

use super::lane::{Halted, Lane};
use crate::search::Search;

/// Tries between looks at the lane, and the work that they are taken to be.
const BATCH: u64 = 16;
const BATCH_WORK: usize = 400_000;

pub fn run(lane: &mut Lane) -> Result<(), Halted> {
    let task = Arc::clone(&lane.task);
    let mut search = Search::new(&task, lane.index);
    while search.has_moves() {
        if search.schedule().score() < lane.known.best.score {
            search.schedule().load(&lane.known.best);
        }
        search.climb(u64::MAX, BATCH);
        if search.schedule().score() > lane.best_score() {
            lane.offer(search.schedule().solution());
        }
        lane.spend(BATCH_WORK)?;
    }
    Ok(())
}
