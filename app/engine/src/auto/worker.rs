//! A method's link to the scheduler.
//!
//! A method is plain sequential code on a thread of its own. It reports its work through
//! [`Worker::spend`], which blocks when its turn is over. It learns of other workers' results only at
//! the start of a turn, so with turns measured in work a run is repeatable.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::Instant;

use bookscan_model::LibraryId;

use super::dual::DualSolution;
use super::elites::{Alternative, Elites};
use super::reduction::Reduction;
use crate::schedule::{Solution, best_books_unless};
use crate::task::{Random, Tally, Task, random_stream};

/// Work between looks at the clock. A unit of work is about a nanosecond.
const WORK_PER_LOOK: u64 = 50_000;
/// The work of assigning books exactly, for each holding of the signed libraries.
const ASSIGNMENT_WORK: usize = 30;
/// A schedule is within reach if it trails the best by no more than so many times the gap to the
/// bound, or than one part in so many of what a signed library scores.
const REACH_IN_GAPS: u64 = 3;
const REACHES_PER_LIBRARY: u64 = 20;

/// The run is over; unwind.
#[derive(Debug)]
pub struct Halted;

/// What all workers know at the start of a round.
#[derive(Clone)]
pub struct Knowledge {
    /// The best schedule so far.
    pub incumbent: Arc<Solution>,
    pub bound: u64,
    pub rounds: u64,
    /// The share of the run that has passed since the score last rose.
    pub stall: f64,
    pub dual: Option<Arc<DualSolution>>,
    pub elites: Elites,
}

#[derive(Clone, Copy)]
pub enum Budget {
    Work(u64),
    Until(Instant),
}

pub struct Turn {
    pub known: Knowledge,
    pub budget: Budget,
}

#[derive(Default)]
pub struct Report {
    pub worker: usize,
    pub tally: Tally,
    pub dual: Option<Arc<DualSolution>>,
    pub alternatives: Vec<Arc<Alternative>>,
    /// How far it has lowered the bound, or come down towards a wide one.
    pub tightening: u64,
    /// It has nothing to do until there is a new dual solution.
    pub needs_dual: bool,
    pub finished: bool,
    /// A plugin's operator has had its trial.
    pub ends_trial: bool,
}

/// What a worker is set up with.
pub struct Assignment {
    pub task: Arc<Task>,
    /// The way back from the task's instance to the user's, if they differ.
    pub reduction: Option<Arc<Reduction>>,
    pub index: usize,
    pub operator: Option<usize>,
    pub turns: Receiver<Turn>,
    pub reports: Sender<Report>,
}

impl Assignment {
    /// The user's points in one of the task's.
    fn unit(&self) -> u64 {
        self.reduction.as_ref().map_or(1, |reduction| reduction.unit)
    }
}

/// An order with its exact score. Its books are assigned only when the turn ends.
struct Pending {
    order: Vec<LibraryId>,
    score: u64,
}

pub struct Worker {
    pub task: Arc<Task>,
    pub index: usize,
    /// The plugin's operator that it runs, by its index in the lineup.
    pub operator: Option<usize>,
    pub random: Random,
    pub known: Knowledge,
    /// All the work of this worker so far.
    pub work: u64,
    assignment: Assignment,
    report: Report,
    budget: Budget,
    work_before_turn: u64,
    /// On the run's clock, which stands still in a pause.
    turn_began: f64,
    next_look: u64,
    pending: Option<Pending>,
    /// The lowest bound that its descent has reached.
    descended_to: Option<u64>,
}

impl Worker {
    /// Waits for the first turn, then runs a method to its end.
    pub fn drive(assignment: Assignment, method: impl FnOnce(&mut Worker) -> Result<(), Halted>) {
        let Ok(Turn { known, budget }) = assignment.turns.recv() else { return };
        let mut worker = Worker {
            task: Arc::clone(&assignment.task),
            index: assignment.index,
            operator: assignment.operator,
            random: random_stream(assignment.task.settings.seed, assignment.index),
            known,
            work: 0,
            report: Report::default(),
            budget,
            work_before_turn: 0,
            turn_began: assignment.task.run_state.seconds(),
            next_look: 0,
            pending: None,
            descended_to: None,
            assignment,
        };
        // Finished or halted, dropping the worker tells the scheduler.
        method(&mut worker).ok();
    }

    /// The best score that this worker knows of.
    pub fn best_score(&self) -> u64 {
        self.pending.as_ref().map_or(self.known.incumbent.score, |pending| pending.score)
    }

    /// The order of [`Worker::best_score`].
    pub fn best_order(&self) -> &[LibraryId] {
        self.pending
            .as_ref()
            .map_or(self.known.incumbent.submission.order(), |pending| &pending.order)
    }

    /// Accounts for work, and gives way if the turn is over.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Halted> {
        self.work += work as u64;
        if self.work < self.next_look { Ok(()) } else { self.look() }
    }

    fn look(&mut self) -> Result<(), Halted> {
        self.next_look = self.work + WORK_PER_LOOK;
        let is_over = match self.budget {
            Budget::Work(budget) => self.work - self.work_before_turn >= budget,
            Budget::Until(end) => Instant::now() >= end,
        };
        if self.task.run_state.should_stop() || self.known.incumbent.score >= self.known.bound {
            Err(Halted)
        } else if is_over || self.best_score() >= self.known.bound {
            self.give_way()
        } else {
            Ok(())
        }
    }

    /// Ends the turn, and waits for the next.
    pub fn give_way(&mut self) -> Result<(), Halted> {
        self.send_report();
        let turn = self.assignment.turns.recv().map_err(|_| Halted)?;
        (self.known, self.budget) = (turn.known, turn.budget);
        (self.work_before_turn, self.turn_began) = (self.work, self.task.run_state.seconds());
        Ok(())
    }

    fn send_report(&mut self) {
        if let Some(Pending { order, score }) = self.pending.take() {
            let exact = self.assign(&order);
            debug_assert!(exact.as_ref().is_none_or(|exact| exact.score >= score));
            self.offer(exact.unwrap_or_default());
        }
        self.report.worker = self.index;
        self.report.tally.seconds = self.task.run_state.seconds() - self.turn_began;
        // The scheduler has gone if the run is over.
        self.assignment.reports.send(std::mem::take(&mut self.report)).ok();
    }

    /// Sleeps until `prices` has shared a dual solution.
    pub fn dual(&mut self) -> Result<Arc<DualSolution>, Halted> {
        loop {
            if let Some(dual) = &self.known.dual {
                return Ok(Arc::clone(dual));
            }
            self.await_new_dual()?;
        }
    }

    /// Sleeps until there is a dual solution that it does not know yet.
    pub fn await_new_dual(&mut self) -> Result<(), Halted> {
        self.report.needs_dual = true;
        self.give_way()
    }

    /// Whether a newer dual solution than this one has been shared.
    pub fn has_newer_dual(&self, dual: Option<&Arc<DualSolution>>) -> bool {
        self.known.dual.as_ref().map(Arc::as_ptr) != dual.map(Arc::as_ptr)
    }

    pub fn share(&mut self, dual: DualSolution) {
        self.known.dual = Some(Arc::new(dual));
        self.report.dual.clone_from(&self.known.dual);
    }

    /// Passes on the order at which a cycle ended, unless it is as good as the best or far behind it.
    pub fn share_alternative(&mut self, order: &[LibraryId], score: u64) {
        if score < self.best_score() && self.is_within_reach(score) {
            let alternative = Arc::new(Alternative { order: order.to_vec(), score });
            self.known.elites.add(Arc::clone(&alternative));
            self.report.alternatives.push(alternative);
        }
    }

    /// Whether a schedule with this score is close enough to the best to be worth starting from.
    pub fn is_within_reach(&self, score: u64) -> bool {
        let (best, signed) = (self.best_score(), self.best_order().len().max(1) as u64);
        let gap = self.known.bound.saturating_sub(best);
        score + (REACH_IN_GAPS * gap).max(best / signed / REACHES_PER_LIBRARY) >= best
    }

    /// Exact books for an order; `None` if the run ended meanwhile.
    pub fn assign(&mut self, order: &[LibraryId]) -> Option<Solution> {
        let instance = &self.task.tables.instance;
        let holdings: usize = order.iter().map(|&library| instance.books(library).len()).sum();
        self.work += (ASSIGNMENT_WORK * holdings) as u64;
        best_books_unless(instance, order, || self.task.run_state.is_overdue())
    }

    /// Hands in a solution, which is kept if it is the best.
    pub fn offer(&mut self, solution: Solution) {
        if solution.score > self.known.incumbent.score {
            self.report.tally.improved += 1;
            self.report.tally.gain +=
                self.assignment.unit() * (solution.score - self.known.incumbent.score);
            self.pending.take_if(|pending| pending.score <= solution.score);
            self.known.incumbent = Arc::new(solution);
            let expanded = self
                .assignment
                .reduction
                .as_ref()
                .map(|one| Arc::new(one.expand(&self.known.incumbent)));
            self.task
                .run_state
                .offer(expanded.as_ref().unwrap_or(&self.known.incumbent), self.index);
        }
    }

    /// Hands in an order whose exact score is known. Cheap enough for every improvement.
    pub fn offer_order(&mut self, order: &[LibraryId], score: u64) {
        if score > self.best_score() {
            self.pending = Some(Pending { order: order.to_vec(), score });
        }
    }

    /// Hands in an upper bound.
    pub fn prove(&mut self, bound: u64) {
        if bound < self.known.bound {
            self.report.tightening += std::mem::replace(&mut self.known.bound, bound) - bound;
            self.task.run_state.tighten(self.assignment.unit() * bound);
        }
    }

    /// Tells how far a descent has come, which may still be far above the known bound. Coming closer counts
    /// as progress, or it would lose its time before it got there; but the further off it is, the less.
    pub fn approach(&mut self, bound: u64) {
        let before = self.descended_to.unwrap_or(bound);
        self.descended_to = Some(before.min(bound));
        let [known_gap, own_gap] = [self.known.bound, bound.max(self.known.bound)]
            .map(|bound| bound.saturating_sub(self.best_score()).max(1) as f64);
        let closer = before.saturating_sub(bound.max(self.known.bound));
        self.report.tightening += (closer as f64 * (known_gap / own_gap).powi(2)) as u64;
    }

    /// Hands in the bound that a descent has proved.
    pub fn descend_to(&mut self, bound: u64) {
        self.approach(bound);
        self.prove(bound);
    }

    /// Says that a plugin's operator has had its trial.
    pub fn end_trial(&mut self) {
        self.report.ends_trial = true;
    }

    /// Counts tries for the table of moves.
    #[inline]
    pub fn count(&mut self, tried: u64, accepted: u64) {
        self.report.tally.tried += tried;
        self.report.tally.accepted += accepted;
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.report.finished = true;
        if std::thread::panicking() {
            self.pending = None;
            self.task.run_state.notify("one of auto's methods failed; the others went on");
        }
        self.send_report();
    }
}

#[cfg(test)]
mod tests {
    use bookscan_model::generator::Recipe;

    use super::*;
    use crate::auto::testing::run_alone;

    #[test]
    fn a_descent_from_above_the_bound_counts_for_less_the_further_off_it_is() {
        let recipe = Recipe { books: 3000, libraries: 40, days: 30, ..Recipe::default() };
        let mut tightenings = Vec::new();
        run_alone(&Arc::new(recipe.generate().unwrap()), u64::MAX, |worker| {
            for gap in [400, 1] {
                let known = worker.best_score() + gap;
                (worker.known.bound, worker.descended_to, worker.report.tightening) =
                    (known, None, 0);
                [900, 400, 700].into_iter().for_each(|above| worker.descend_to(known + above));
                assert_eq!(worker.known.bound, known);
                tightenings.push(worker.report.tightening);
            }
            Ok(())
        });
        assert_eq!(tightenings, [125, 0]);
    }
}
