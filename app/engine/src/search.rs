//! Hill climbing with a weighted mix of moves: the inner loop of ILS, GA and `auto`'s local search.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bookscan_plugin_api::Edit;
use bookscan_plugin_api::host::Proposer;
use rand::RngExt;

use crate::assignment::best_books_unless;
use crate::moves::trial::Bench;
use crate::run::board::{Board, INTERIM};
use crate::run::{MoveTally, StopReason, Task};
use crate::schedule::{Schedule, Trial};
use crate::settings::Algorithm;
use crate::{Random, Solution, random_stream};

/// How often a climbing thread publishes its figures and any better schedule.
const PUBLISH_EVERY: Duration = Duration::from_millis(40);

/// One thread's schedule, moves and best solution.
pub struct Search<'a> {
    task: &'a Task,
    board: &'a Board,
    worker: usize,
    bench: Bench,
    /// In step with the task's moves; `None` once a move has failed.
    proposers: Vec<Option<Box<dyn Proposer>>>,
    weights: Vec<f64>,
    tallies: Vec<MoveTally>,
    edits: Vec<Edit>,
    clock: Instant,
    published: Instant,
    /// The best that this thread has recorded. It depends on nothing but the seed.
    pub best: Arc<Solution>,
    iterations: u64,
    improved_at: u64,
}

impl<'a> Search<'a> {
    pub fn new(task: &'a Task, worker: usize) -> Self {
        let proposers = task.moves.iter().enumerate().map(|(index, one)| {
            task.board.enter_move(worker, Some(index));
            Some((one.source.create)(&one.values))
        });
        let proposers = proposers.collect();
        task.board.enter_move(worker, None);
        Self {
            task,
            board: &task.board,
            worker,
            bench: Bench::new(&task.tables, random_stream(task.settings.seed, worker)),
            proposers,
            weights: task.moves.iter().map(|one| one.weight).collect(),
            tallies: vec![MoveTally::default(); task.moves.len()],
            edits: Vec::new(),
            clock: Instant::now(),
            published: Instant::now(),
            best: Arc::default(),
            iterations: 0,
            improved_at: 0,
        }
    }

    pub fn schedule(&mut self) -> &mut Schedule {
        &mut self.bench.schedule
    }

    pub fn random(&mut self) -> &mut Random {
        self.bench.random.get_mut()
    }

    /// Whether any move has not failed.
    pub fn has_moves(&self) -> bool {
        self.proposers.iter().any(Option::is_some)
    }

    /// Tries moves until `patience` in a row have not improved, or `most` have been tried. A move
    /// that leaves the score equal is kept, to cross plateaus. Says whether it was cut short by `most`.
    pub fn climb(&mut self, patience: u64, most: u64) -> bool {
        self.clock = Instant::now();
        let (mut tries, mut idle) = (0, 0);
        while idle < patience && tries < most && !self.board.should_stop() {
            let Some(index) = self.draw_move() else { return false };
            idle = if self.try_move(index) { 0 } else { idle + 1 };
            tries += 1;
            let now = Instant::now();
            self.tallies[index].seconds += (now - self.clock).as_secs_f64();
            self.clock = now;
            if now - self.published >= PUBLISH_EVERY {
                self.publish();
            }
        }
        tries == most && idle < patience
    }

    fn draw_move(&mut self) -> Option<usize> {
        let mut draw = self.random().random::<f64>() * self.weights.iter().sum::<f64>();
        self.weights.iter().position(|&weight| {
            draw -= weight;
            draw < 0.0
        })
    }

    fn try_move(&mut self, index: usize) -> bool {
        let Some(proposer) = &mut self.proposers[index] else { return false };
        self.edits.clear();
        self.board.enter_move(self.worker, Some(index));
        let outcome =
            proposer.propose(&self.task.tables.arrays(), &mut self.bench, &mut self.edits);
        self.board.enter_move(self.worker, None);
        if let Err(message) = outcome {
            (self.proposers[index], self.weights[index]) = (None, 0.0);
            self.board.disable_move(index, &message);
            return false;
        }

        let (schedule, tally) = (&mut self.bench.schedule, &mut self.tallies[index]);
        tally.rejected += std::mem::take(&mut self.bench.refused);
        let before = schedule.score();
        let trial = schedule.apply(&self.edits, before);
        tally.rejected += u64::from(trial == Trial::Invalid);
        tally.tried += u64::from(matches!(trial, Trial::Scored(_) | Trial::Hopeless));
        match trial {
            Trial::Scored(score) if score >= before => {
                schedule.keep();
                tally.accepted += 1;
                tally.improved += u64::from(score > before);
                tally.gain += score - before;
                score > before
            }
            _ => {
                schedule.undo();
                false
            }
        }
    }

    fn publish(&mut self) {
        let (schedule, algorithm) = (&self.bench.schedule, self.task.settings.algorithm);
        if schedule.score() > self.board.best_score() && algorithm != Algorithm::Auto {
            self.board.offer(&Arc::new(schedule.solution()), INTERIM);
        }
        if self.worker == 0 && algorithm == Algorithm::Ils {
            self.board.set_current(schedule.score(), None);
        }
        self.board.add_tallies(&mut self.tallies);
        self.published = Instant::now();
    }

    /// Reassigns the books exactly, unless the settings forbid it.
    pub fn polish(&mut self) {
        let (schedule, instance) = (&mut self.bench.schedule, &self.task.tables.instance);
        if self.task.settings.polish
            && let Some(exact) =
                best_books_unless(instance, schedule.order(), || self.board.is_overdue())
            && exact.score > schedule.score()
        {
            schedule.load(&exact);
        }
    }

    /// Records the schedule if it is this thread's best.
    pub fn record(&mut self) {
        if self.bench.schedule.score() > self.best.score {
            self.best = Arc::new(self.bench.schedule.solution());
            self.board.offer(&self.best, self.worker);
            self.improved_at = self.iterations + 1;
        }
    }

    /// Counts an iteration, and says why there should be no other, if there is a reason.
    pub fn end_iteration(&mut self) -> Option<StopReason> {
        self.iterations += 1;
        self.board.count_iteration();
        self.task.stop_reason(self.best.score, self.iterations, self.iterations - self.improved_at)
    }
}

impl Drop for Search<'_> {
    fn drop(&mut self) {
        self.board.add_tallies(&mut self.tallies);
    }
}
