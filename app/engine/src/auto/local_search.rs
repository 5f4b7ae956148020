//! Climbs from the best solution with the paper's moves and those of loaded plugins.

use std::sync::Arc;

use super::lane::{Halted, Lane};
use super::shape::is_huge;
use crate::search::Search;

/// The work that a try is taken to be, at the least and for each shipped book.
const TRY_WORK: (usize, f64) = (2000, 0.5);

pub fn run(lane: &mut Lane) -> Result<(), Halted> {
    let task = Arc::clone(&lane.task);
    let mut search = Search::new(&task, lane.index);
    let (mut unoffered, offer_work) = (0, 20 * task.tables.instance.book_count());
    let try_work =
        TRY_WORK.0 + (TRY_WORK.1 * lane.known.best.submission.all_books().len() as f64) as usize;
    while search.has_moves() {
        if search.schedule().score() < lane.known.best.score {
            search.schedule().load(&lane.known.best);
        }
        let before = search.schedule().score();
        search.climb(1, 1);
        lane.count(1, (search.schedule().score() > before).into());
        unoffered += try_work;
        // Writing out a solution is work too, so on large instances it waits for enough tries.
        if search.schedule().score() > lane.best_score() && unoffered > offer_work {
            // Elsewhere the order annealer soon finds the best books for an improved order.
            if is_huge(&task.tables.instance) {
                search.polish();
            }
            lane.offer(search.schedule().solution());
            unoffered = 0;
        }
        lane.spend(try_work)?;
    }
    Ok(())
}
