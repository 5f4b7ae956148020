//! Calls a run's operators on one thread, and keeps their figures, outcomes and failures.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::time::Instant;

use bookscan_plugin_api::evaluator::{Problem, Surroundings, Workspace};
use bookscan_plugin_api::host::{Operator, Request};
use bookscan_plugin_api::{Candidate, Outcome, Verdict};
use rand::Rng;

use crate::schedule::{Schedule, Tables};
use crate::task::{Choice, Random, RunState, Tally, Task, random_stream};

/// The random numbers and the stop signal that operators get.
pub struct Signals {
    pub random: RefCell<Random>,
    /// Set by each random number, so that a construction that draws none is not repeated.
    pub has_drawn: Cell<bool>,
    run_state: Option<Arc<RunState>>,
    /// When the construction's budget ends, on the run's clock.
    pub deadline: Option<f64>,
}

impl Surroundings for Signals {
    #[inline]
    fn random(&self) -> u64 {
        self.has_drawn.set(true);
        self.random.borrow_mut().next_u64()
    }

    fn should_stop(&self) -> bool {
        self.run_state.as_ref().is_some_and(|run_state| {
            run_state.should_stop() || self.deadline.is_some_and(|end| run_state.seconds() >= end)
        })
    }
}

/// An empty schedule to lend to operators. Without a run's state they are never told to stop.
pub fn workspace(
    tables: &Arc<Tables>,
    random: Random,
    run_state: Option<Arc<RunState>>,
) -> Workspace<Tables, Signals> {
    let signals =
        Signals { random: random.into(), has_drawn: false.into(), run_state, deadline: None };
    Workspace::new(Schedule::new(Arc::clone(tables)), signals)
}

/// One thread's copy of an operator.
#[derive(Default)]
struct Member {
    /// Made at its first call.
    made: Option<Box<dyn Operator>>,
    has_failed: bool,
    has_reported_invalid: bool,
    last_outcome: Option<Outcome>,
}

pub struct Caller<'a> {
    task: &'a Task,
    worker: usize,
    pub workspace: Workspace<Tables, Signals>,
    /// In step with the lineup's operators, as the tallies are.
    members: Vec<Member>,
    pub tallies: Vec<Tally>,
}

impl<'a> Caller<'a> {
    pub fn new(task: &'a Task, worker: usize) -> Self {
        let (random, count) =
            (random_stream(task.settings.seed, worker), task.lineup.operators.len());
        Self {
            task,
            worker,
            workspace: workspace(&task.tables, random, Some(Arc::clone(&task.run_state))),
            members: (0..count).map(|_| Member::default()).collect(),
            tallies: vec![Tally::default(); count],
        }
    }

    pub fn has_failed(&self, index: usize) -> bool {
        self.members[index].has_failed
    }

    /// The operator that plays a part now.
    #[inline]
    pub fn playing(&self, choice: Choice) -> usize {
        if self.has_failed(choice.chosen) { choice.fallback } else { choice.chosen }
    }

    /// Makes a built-in operator anew, with other values than the settings'.
    pub fn remake(&mut self, index: usize, values: &[f64]) {
        self.members[index].made = Some((self.task.lineup.operators[index].source.create)(values));
    }

    /// Returns an acceptance's answer, or `None` if the operator has failed. It is then disabled.
    #[inline]
    pub fn call(&mut self, index: usize, request: Request) -> Option<bool> {
        let (task, member) = (self.task, &mut self.members[index]);
        if member.has_failed {
            return None;
        }
        let configured = &task.lineup.operators[index];
        self.workspace.status.last_outcome = member.last_outcome;
        task.run_state.enter_operator(self.worker, Some(index));
        let made =
            member.made.get_or_insert_with(|| (configured.source.create)(&configured.values));
        let answer = made.call(&task.tables.arrays(), &mut self.workspace, request);
        task.run_state.enter_operator(self.worker, None);
        if let Err(failure) = &answer {
            member.has_failed = true;
            task.run_state.disable_operator(index, &failure.0);
        }
        self.collect_faults(index);
        answer.ok()
    }

    /// [`Caller::call`], with its time counted. A climb times its moves more cheaply.
    pub fn call_timed(&mut self, index: usize, request: Request) -> Option<bool> {
        let began = Instant::now();
        let answer = self.call(index, request);
        self.tallies[index].seconds += began.elapsed().as_secs_f64();
        answer
    }

    /// Asks an acceptance about the schedule, which may be in an open trial.
    pub fn accepts(&mut self, choice: Choice, candidate: Candidate) -> bool {
        let index = self.playing(choice);
        if candidate.change() < 0 && !self.task.lineup.operators[index].source.accepts_worse {
            return false;
        }
        self.workspace.is_read_only = true;
        let answer = self.call_timed(index, Request::Accept(candidate));
        self.workspace.is_read_only = false;
        let Some(is_accepted) = answer else { return candidate.change() >= 0 };
        self.tell_scored(index, candidate, is_accepted);
        is_accepted
    }

    /// Puts the workspace's invalid edits down to an operator.
    #[inline]
    pub fn collect_faults(&mut self, index: usize) {
        if self.workspace.faults.count > 0 {
            let faults = std::mem::take(&mut self.workspace.faults);
            self.tallies[index].rejected += faults.count;
            if let Some(invalid) = faults.proposed
                && !std::mem::replace(&mut self.members[index].has_reported_invalid, true)
            {
                self.task.run_state.report_invalid_edit(index, invalid);
            }
        }
    }

    /// Counts a proposal that was not kept, and tells the operator at its next call.
    #[inline]
    pub fn tell_not_kept(&mut self, index: usize, verdict: Verdict) {
        self.tallies[index].tried += u64::from(verdict == Verdict::Rejected);
        self.members[index].last_outcome = Some(Outcome::not_kept(verdict));
    }

    /// Counts a scored proposal, and tells the operator at its next call.
    pub fn tell_scored(&mut self, index: usize, candidate: Candidate, is_kept: bool) {
        let tally = &mut self.tallies[index];
        tally.best_score = tally.best_score.max(candidate.new_score);
        if !is_kept {
            return self.tell_not_kept(index, Verdict::Rejected);
        }
        tally.tried += 1;
        tally.accepted += 1;
        // The first construction and the first home base replace nothing, so they gain nothing.
        let replaces_something = candidate.current_score > 0 || !candidate.is_home_base;
        if candidate.change() > 0 && replaces_something {
            tally.improved += 1;
            tally.gain += candidate.change() as u64;
        }
        let is_new_best = candidate.new_score > self.workspace.status.best_score;
        self.members[index].last_outcome = Some(Outcome::kept(candidate.change(), is_new_best));
    }

    /// Says whether the operator's last outcome beat the best score from before its climb.
    pub fn correct_new_best(&mut self, index: usize, is_new_best: bool) {
        if let Some(outcome) = &mut self.members[index].last_outcome {
            outcome.is_new_best = is_new_best;
        }
    }
}

impl Drop for Caller<'_> {
    fn drop(&mut self) {
        self.task.run_state.add_tallies(&mut self.tallies);
    }
}
