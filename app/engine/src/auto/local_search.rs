//! The paper's ILS around the best solution: climb with its moves, and when that stalls, perturb.

use std::sync::Arc;

use super::shape::is_huge;
use super::worker::{Halted, Worker};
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

pub fn run(worker: &mut Worker) -> Result<(), Halted> {
    let task = Arc::clone(&worker.task);
    let mut climber = Climber::new(Search::new(&task, worker.index), worker);
    let (mut idle_tries, mut climbs_from) = (0, 0);
    while climber.search.has_moves() {
        if climbs_from < worker.known.incumbent.score
            && climber.search.highest_score() < worker.known.incumbent.score
        {
            climber.search.load(&worker.known.incumbent);
            (idle_tries, climbs_from) = (0, worker.known.incumbent.score);
        }
        let has_gained = climber.try_once(worker)?;
        worker.count(1, has_gained.into());
        idle_tries = if has_gained { 0 } else { idle_tries + 1 };
        if idle_tries >= task.settings.ils.patience {
            climber.search.polish();
            climber.offer(worker);
            let kicked = climber.search.perturb(task.lineup.perturbation, &worker.known.incumbent);
            climber.search.load(&kicked.solution);
            (idle_tries, climbs_from) = (0, worker.known.incumbent.score);
            worker.spend(RESTART_WORK_PER_HOLDING * task.tables.instance.holding_count())?;
        }
    }
    Ok(())
}

/// A climb in a worker.
pub struct Climber<'a> {
    pub search: Search<'a>,
    pub try_work: usize,
    /// Work since the last offer.
    unoffered: usize,
}

impl<'a> Climber<'a> {
    pub fn new(search: Search<'a>, worker: &Worker) -> Self {
        let shipped = worker.known.incumbent.submission.all_books().len();
        Self { search, try_work: LEAST_TRY_WORK + shipped / BOOKS_PER_TRY_WORK, unoffered: 0 }
    }

    /// Goes over to the best solution if the climb has reached nothing as good.
    pub fn catch_up(&mut self, worker: &Worker) {
        if self.search.highest_score() < worker.known.incumbent.score {
            self.search.load(&worker.known.incumbent);
        }
    }

    /// Tries a move, and says whether the score rose.
    pub fn try_once(&mut self, worker: &mut Worker) -> Result<bool, Halted> {
        let before = self.search.schedule().score();
        self.search.climb(1, 1);
        let has_gained = self.search.schedule().score() > before;
        self.unoffered += self.try_work;
        // Writing out a solution is work too, so on large instances it waits for enough tries.
        if self.unoffered > OFFER_WORK_PER_BOOK * worker.task.tables.instance.book_count() {
            self.offer(worker);
        }
        worker.spend(self.try_work)?;
        Ok(has_gained)
    }

    /// Hands in the climb's best if it is the best of all.
    pub fn offer(&mut self, worker: &mut Worker) {
        if self.search.highest_score() > worker.best_score() {
            // Elsewhere the order annealer soon finds the best books for an improved order.
            if is_huge(&worker.task.tables.instance) {
                self.search.polish();
            }
            worker.offer(self.search.highest().solution());
            self.unoffered = 0;
        }
    }
}
