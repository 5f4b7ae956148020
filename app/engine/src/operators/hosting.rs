//! Hosts a plugin's algorithm on one thread: lends it a draft, calls operators for it, and takes its
//! reports.

use std::sync::Arc;
use std::time::Instant;

use bookscan_plugin_api::evaluator::Problem;
use bookscan_plugin_api::host::{Host, OperatorKind, Request, ScheduleArrays, SearchHost, Status};
use bookscan_plugin_api::{Candidate, Edit, LibraryId, Verdict};

use super::search::{PUBLISH_EVERY, Search};
use crate::schedule::{Solutions, Trial};
use crate::task::{Choice, INTERIM, StopReason, Task};

/// Starts the cause of a run that failed because its algorithm named no operator that is loaded.
pub const UNKNOWN_OPERATOR: &str = "called the unknown operator";
const ANY_MOVE: &str = bookscan_plugin_api::Search::ANY_MOVE;
/// A better schedule is handed in at once, so that an algorithm that then hangs loses nothing, unless
/// the last was handed in less than so many times its cost ago.
const PAUSE_PER_HANDING_IN: u32 = 30;

pub fn run_plugin_algorithm(task: &Task, worker: usize) -> StopReason {
    let Some(index) = task.lineup.algorithm else { return StopReason::Failure };
    let (configured, began) = (&task.lineup.operators[index], Instant::now());
    let mut search = Search::new(task, worker);
    task.start.iter().for_each(|start| search.load(start));
    task.run_state.set_phase(&configured.source.name);
    let mut host = AlgorithmHost {
        reported_score: search.schedule().score(),
        search,
        task,
        worker,
        index,
        iterations: 0,
        unpublished_iterations: 0,
        improved_at: 0,
        published_at: began,
        may_hand_in_at: began,
        ending: None,
    };
    task.run_state.enter_operator(worker, Some(index));
    let outcome = (configured.source.create)(&configured.values).call(
        &task.tables.arrays(),
        &mut host,
        Request::Run,
    );
    task.run_state.enter_operator(worker, None);
    match &outcome {
        Ok(_) => host.report(),
        Err(failure) => {
            host.search.caller.workspace.schedule.roll_back();
            host.fail(&failure.0);
        }
    }
    host.search.record();
    host.publish();
    host.ending.unwrap_or(StopReason::Finished)
}

struct AlgorithmHost<'a> {
    search: Search<'a>,
    task: &'a Task,
    worker: usize,
    /// The algorithm's, in the lineup.
    index: usize,
    /// That of the schedule under the draft.
    reported_score: u64,
    iterations: u64,
    unpublished_iterations: u64,
    /// The iteration of the latest best.
    improved_at: u64,
    published_at: Instant,
    may_hand_in_at: Instant,
    ending: Option<StopReason>,
}

impl AlgorithmHost<'_> {
    fn fail(&mut self, cause: &str) {
        self.task.run_state.disable_operator(self.index, cause);
        self.task.run_state.halt(StopReason::Failure);
        self.ending = Some(StopReason::Failure);
    }

    fn publish(&mut self) {
        let (run_state, caller) = (&self.task.run_state, &mut self.search.caller);
        caller.collect_faults(self.index);
        // The time of the operators that it calls counts as its own.
        caller.tallies[self.index].seconds += self.published_at.elapsed().as_secs_f64();
        run_state.add_tallies(&mut caller.tallies);
        run_state.count_iterations(std::mem::take(&mut self.unpublished_iterations));
        if self.worker == 0 {
            run_state.set_current(self.reported_score, None);
        }
        self.hand_in();
        self.published_at = Instant::now();
    }

    /// Hands in the best schedule that has been reported.
    fn hand_in(&mut self) {
        if self.search.caller.workspace.status.best_score > self.task.run_state.best_score() {
            let began = Instant::now();
            self.task
                .run_state
                .offer(&Arc::new(self.search.best_kept(self.reported_score).solution()), INTERIM);
            self.may_hand_in_at = Instant::now() + began.elapsed() * PAUSE_PER_HANDING_IN;
        }
    }

    /// The lineup's index of an operator of one of some kinds. Any other name fails the run.
    fn find(&mut self, name: &str, kinds: &[OperatorKind]) -> Option<usize> {
        let operators = &self.task.lineup.operators;
        let found = match name {
            ANY_MOVE if kinds.contains(&OperatorKind::Move) => {
                return self
                    .search
                    .mix
                    .draw(self.search.caller.workspace.surroundings.random.get_mut());
            }
            _ => operators
                .iter()
                .rposition(|one| one.source.name == name && kinds.contains(&one.source.kind)),
        };
        if found.is_none() {
            let fitting = operators
                .iter()
                .map(|one| &one.source)
                .filter(|source| kinds.contains(&source.kind));
            let known = fitting.map(|source| source.name.as_str()).collect::<Vec<_>>().join(", ");
            self.fail(&format!("{UNKNOWN_OPERATOR} {name:?}; that call takes {known}"));
        }
        found
    }

    /// Calls an operator, so that each is blamed for its own faults and hangs.
    fn ask(&mut self, operator: usize, request: Request) -> Option<bool> {
        let caller = &mut self.search.caller;
        caller.collect_faults(self.index);
        let answer = caller.call(operator, request);
        self.task.run_state.enter_operator(self.worker, Some(self.index));
        answer
    }

    /// Leaves an operator's work on the draft if it scores `at_least` so much, and says whether it did.
    fn work(&mut self, operator: usize, at_least: u64, parents: [&[LibraryId]; 2]) -> bool {
        let schedule = &mut self.search.caller.workspace.schedule;
        let (before, mark) = (schedule.score(), schedule.draft_length());
        let mut edits = std::mem::take(&mut self.search.edits);
        edits.clear();
        let request = match self.task.lineup.operators[operator].source.kind {
            OperatorKind::Move => Request::Propose(&mut edits),
            OperatorKind::Perturbation => Request::Perturb,
            kind => {
                let removals =
                    (0..schedule.order().len()).rev().map(|position| Edit::Remove { position });
                schedule.draft(&removals.collect::<Vec<_>>()).ok();
                if kind == OperatorKind::Crossover {
                    Request::Cross(parents[0], parents[1])
                } else {
                    Request::Construct
                }
            }
        };
        let has_answered = self.ask(operator, request).is_some();
        let caller = &mut self.search.caller;
        let trial = match has_answered {
            true => caller.workspace.draft_proposal(&edits, mark, at_least),
            false => Trial::Unchanged,
        };
        caller.collect_faults(operator);
        let is_kept = matches!(trial, Trial::Scored(score) if score >= at_least);
        match trial {
            Trial::Scored(score) => {
                caller.tell_scored(operator, Candidate::of_move(before, score), is_kept)
            }
            Trial::Hopeless => caller.tell_not_kept(operator, Verdict::Rejected),
            Trial::Unchanged => caller.tell_not_kept(operator, Verdict::Passed),
            Trial::Invalid(_) => caller.tell_not_kept(operator, Verdict::Invalid),
        }
        if !is_kept {
            caller.workspace.schedule.shorten_draft(mark);
        }
        let gain = caller.workspace.schedule.score().saturating_sub(before);
        self.search.mix.learn(operator, gain, 1.0);
        self.search.edits = edits;
        is_kept
    }
}

impl SearchHost for AlgorithmHost<'_> {
    fn next_iteration(&mut self) -> bool {
        let is_due = self.published_at.elapsed() >= PUBLISH_EVERY;
        if is_due {
            self.publish();
        }
        if is_due || self.task.is_counted() {
            self.search.set_progress(self.task.progress(self.iterations));
        }
        let best = self.search.caller.workspace.status.best_score;
        self.ending = self.ending.or_else(|| {
            self.task.stop_reason(best, self.iterations, self.iterations - self.improved_at)
        });
        let goes_on = self.ending.is_none();
        self.iterations += u64::from(goes_on);
        self.unpublished_iterations += u64::from(goes_on);
        goes_on
    }

    fn report(&mut self) {
        let candidate =
            Candidate::of_home_base(self.reported_score, self.search.schedule().score());
        let is_best = candidate.new_score > self.search.caller.workspace.status.best_score;
        self.search.caller.tell_scored(self.index, candidate, true);
        self.search.keep(candidate);
        self.reported_score = candidate.new_score;
        if is_best {
            self.improved_at = self.iterations;
            if Instant::now() >= self.may_hand_in_at {
                self.hand_in();
            }
        }
    }

    fn call(&mut self, operator: &str) -> bool {
        let kinds = [OperatorKind::Construction, OperatorKind::Move, OperatorKind::Perturbation];
        self.find(operator, &kinds).is_some_and(|operator| self.work(operator, 0, [&[], &[]]))
    }

    fn try_move(&mut self, name: &str, at_least: u64) -> bool {
        self.find(name, &[OperatorKind::Move])
            .is_some_and(|operator| self.work(operator, at_least, [&[], &[]]))
    }

    fn cross(&mut self, name: &str, first: &[LibraryId], second: &[LibraryId]) {
        let libraries = self.task.tables.instance.libraries();
        if let Some(unknown) =
            first.iter().chain(second).find(|library| !libraries.contains(library))
        {
            return self.fail(&format!(
                "gave {name} a parent with library {unknown}, which does not exist"
            ));
        }
        self.find(name, &[OperatorKind::Crossover])
            .map(|operator| self.work(operator, 0, [first, second]));
    }

    fn accepts(&mut self, name: &str, candidate: Candidate) -> bool {
        let Some(operator) = self.find(name, &[OperatorKind::Acceptance]) else { return false };
        self.search.caller.collect_faults(self.index);
        let answer =
            self.search.caller.accepts(Choice { chosen: operator, fallback: operator }, candidate);
        self.task.run_state.enter_operator(self.worker, Some(self.index));
        answer
    }
}

/// All but the search is the workspace's own.
impl Host for AlgorithmHost<'_> {
    fn schedule(&self) -> ScheduleArrays<'_> {
        self.search.caller.workspace.schedule()
    }

    fn random(&self) -> u64 {
        self.search.caller.workspace.random()
    }

    fn evaluate(&mut self, edits: &[Edit]) -> Option<i64> {
        self.search.caller.workspace.evaluate(edits)
    }

    fn apply(&mut self, edits: &[Edit]) -> Option<i64> {
        self.search.caller.workspace.apply(edits)
    }

    fn append(&mut self, library: LibraryId) -> bool {
        self.search.caller.workspace.append(library)
    }

    fn best_books(&mut self, order: &[LibraryId]) -> Option<u64> {
        self.search.caller.workspace.best_books(order)
    }

    fn score_of_order(&self, order: &[LibraryId]) -> Option<u64> {
        self.search.caller.workspace.score_of_order(order)
    }

    fn gain(&self, position: usize, library: LibraryId) -> u64 {
        self.search.caller.workspace.gain(position, library)
    }

    fn loss(&self, library: LibraryId) -> u64 {
        self.search.caller.workspace.loss(library)
    }

    fn mark(&self) -> u32 {
        self.search.caller.workspace.mark()
    }

    fn undo(&mut self, mark: u32) {
        self.search.caller.workspace.undo(mark);
    }

    fn status(&self) -> Status {
        self.search.caller.workspace.status()
    }

    fn should_stop(&self) -> bool {
        self.search.caller.workspace.should_stop()
    }

    fn search(&mut self) -> Option<&mut dyn SearchHost> {
        Some(self)
    }
}
