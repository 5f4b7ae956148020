//! The paper's ILS around the best solution: climb with its moves, and when that stalls, perturb.

use std::sync::Arc;

use super::lane::{Halted, Lane};
use super::shape::is_huge;
use crate::operators::Search;
use crate::schedule::Solutions;

/// The work that a try is taken to be at the least.
const LEAST_TRY_WORK: usize = 2000;
/// And one more for so many shipped books.
const BOOKS_PER_TRY_WORK: usize = 2;
/// The work of writing out a solution, for each book of the instance.
const OFFER_WORK_PER_BOOK: usize = 20;
/// The work of polishing a schedule, and of making and loading another, for each holding.
pub const RESTART_WORK_PER_HOLDING: usize = 10;

pub fn run(lane: &mut Lane) -> Result<(), Halted> {
    let task = Arc::clone(&lane.task);
    let mut climber = Climber::new(Search::new(&task, lane.index), lane);
    let (mut idle_tries, mut climbs_from) = (0, 0);
    while climber.search.has_moves() {
        if climbs_from < lane.known.best.score
            && climber.search.highest_score() < lane.known.best.score
        {
            climber.search.load(&lane.known.best);
            (idle_tries, climbs_from) = (0, lane.known.best.score);
        }
        let has_gained = climber.try_once(lane)?;
        lane.count(1, has_gained.into());
        idle_tries = if has_gained { 0 } else { idle_tries + 1 };
        if idle_tries >= task.settings.ils.patience {
            climber.search.polish();
            climber.offer(lane);
            let kicked = climber.search.perturb(task.lineup.perturbation, &lane.known.best);
            climber.search.load(&kicked.solution);
            (idle_tries, climbs_from) = (0, lane.known.best.score);
            lane.spend(RESTART_WORK_PER_HOLDING * task.tables.instance.holding_count())?;
        }
    }
    Ok(())
}

/// A climb in a lane.
pub struct Climber<'a> {
    pub search: Search<'a>,
    pub try_work: usize,
    /// Work since the last offer.
    unoffered: usize,
}

impl<'a> Climber<'a> {
    pub fn new(search: Search<'a>, lane: &Lane) -> Self {
        let shipped = lane.known.best.submission.all_books().len();
        Self { search, try_work: LEAST_TRY_WORK + shipped / BOOKS_PER_TRY_WORK, unoffered: 0 }
    }

    /// Goes over to the best solution if the climb has reached nothing as good.
    pub fn catch_up(&mut self, lane: &Lane) {
        if self.search.highest_score() < lane.known.best.score {
            self.search.load(&lane.known.best);
        }
    }

    /// Tries a move, and says whether the score rose.
    pub fn try_once(&mut self, lane: &mut Lane) -> Result<bool, Halted> {
        let before = self.search.schedule().score();
        self.search.climb(1, 1);
        let has_gained = self.search.schedule().score() > before;
        self.unoffered += self.try_work;
        // Writing out a solution is work too, so on large instances it waits for enough tries.
        if self.unoffered > OFFER_WORK_PER_BOOK * lane.task.tables.instance.book_count() {
            self.offer(lane);
        }
        lane.spend(self.try_work)?;
        Ok(has_gained)
    }

    /// Hands in the climb's best if it is the best of all.
    pub fn offer(&mut self, lane: &mut Lane) {
        if self.search.highest_score() > lane.best_score() {
            // Elsewhere the order annealer soon finds the best books for an improved order.
            if is_huge(&lane.task.tables.instance) {
                self.search.polish();
            }
            lane.offer(self.search.highest().solution());
            self.unoffered = 0;
        }
    }
}
