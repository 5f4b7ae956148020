//! One thread's search: climbs with a mix of moves, the other operators around them, and its best.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bookscan_plugin_api::host::Request;
use bookscan_plugin_api::{Candidate, Edit, LibraryId, Verdict};

use super::caller::Caller;
use super::mix::Mix;
use crate::schedule::{Schedule, Solution, Solutions, Trial, best_books_unless};
use crate::task::settings::Algorithm;
use crate::task::{Choice, INTERIM, Random, StopReason, Task};

/// How often a climbing thread publishes its figures and any better schedule.
pub(super) const PUBLISH_EVERY: Duration = Duration::from_millis(20);

/// The schedule that a climb starts from, and the operator to tell how the climb ends.
pub struct Offspring {
    pub solution: Solution,
    pub birth: Birth,
}

/// Which operator made a schedule.
pub struct Birth {
    operator: usize,
    /// The thread's best score when it was made.
    best_before: u64,
}

pub struct Search<'a> {
    pub(super) task: &'a Task,
    worker: usize,
    pub(super) caller: Caller<'a>,
    pub(super) mix: Mix,
    acceptance: Choice,
    pub(super) edits: Vec<Edit>,
    /// The best schedule that the climb has stepped down from; it counts only if `peak_score` > 0.
    peak: Option<Schedule>,
    peak_score: u64,
    published: Instant,
    /// The best that this thread has recorded. It depends on nothing but the seed.
    pub best: Arc<Solution>,
    iterations: u64,
    improved_at: u64,
}

impl<'a> Search<'a> {
    /// A search with the lineup's moves and acceptance.
    pub fn new(task: &'a Task, worker: usize) -> Self {
        Self::with(task, worker, &task.lineup.moves, task.lineup.acceptance)
    }

    pub fn with(task: &'a Task, worker: usize, moves: &[usize], acceptance: Choice) -> Self {
        Self {
            task,
            worker,
            caller: Caller::new(task, worker),
            mix: Mix::new(task, moves),
            acceptance,
            edits: Vec::new(),
            peak: None,
            peak_score: 0,
            published: Instant::now(),
            best: Arc::default(),
            iterations: 0,
            improved_at: 0,
        }
    }

    pub fn schedule(&self) -> &Schedule {
        &self.caller.workspace.schedule
    }

    pub fn random(&mut self) -> &mut Random {
        self.caller.workspace.surroundings.random.get_mut()
    }

    /// Whether any move has not failed.
    pub fn has_moves(&self) -> bool {
        !self.mix.is_empty()
    }

    pub fn has_failed(&self, operator: usize) -> bool {
        self.caller.has_failed(operator)
    }

    /// Starts a new climb from a solution.
    pub fn load(&mut self, solution: &Solution) {
        self.caller.workspace.schedule.load(solution);
        self.peak_score = 0;
        self.note_score();
    }

    /// The best score of this climb.
    pub fn highest_score(&self) -> u64 {
        self.peak_score.max(self.schedule().score())
    }

    /// Tries moves until `patience` in a row have not raised the score, or `most` have been tried.
    /// Says whether it was cut short by `most`.
    pub fn climb(&mut self, patience: u64, most: u64) -> bool {
        let (mut tries, mut idle, mut clock) = (0, 0, Instant::now());
        while idle < patience && tries < most && !self.task.run_state.should_stop() {
            let random = self.caller.workspace.surroundings.random.get_mut();
            let Some(index) = self.mix.draw(random) else { return false };
            let gain = self.try_move(index);
            idle = if gain > 0 { 0 } else { idle + 1 };
            tries += 1;
            let now = Instant::now();
            let seconds = (now - std::mem::replace(&mut clock, now)).as_secs_f64();
            self.caller.tallies[index].seconds += seconds;
            self.mix.learn(index, gain, seconds);
            if now - self.published >= PUBLISH_EVERY {
                self.publish();
            }
        }
        tries == most && idle < patience
    }

    /// Returns what the try added to the score, if anything.
    fn try_move(&mut self, index: usize) -> u64 {
        let caller = &mut self.caller;
        self.edits.clear();
        let before = caller.workspace.schedule.score();
        if caller.call(index, Request::Propose(&mut self.edits)).is_none() {
            caller.workspace.schedule.roll_back();
            self.mix.remove(index);
            return 0;
        }
        let acceptance = &self.task.lineup.operators[caller.playing(self.acceptance)];
        let at_least = if acceptance.source.accepts_worse { 0 } else { before };
        let trial = caller.workspace.try_proposal(&self.edits, at_least);
        caller.collect_faults(index);
        match trial {
            Trial::Scored(score) => {
                let candidate = Candidate::of_move(before, score);
                let is_kept = caller.accepts(self.acceptance, candidate);
                caller.tell_scored(index, candidate, is_kept);
                if is_kept {
                    self.keep(candidate);
                    return score.saturating_sub(before);
                }
            }
            Trial::Hopeless => caller.tell_not_kept(index, Verdict::Rejected),
            Trial::Unchanged => caller.tell_not_kept(index, Verdict::Passed),
            Trial::Invalid(_) => caller.tell_not_kept(index, Verdict::Invalid),
        }
        self.caller.workspace.schedule.roll_back();
        0
    }

    /// Keeps the trial and the draft, and remembers the schedule that they replace if it was the best.
    pub(super) fn keep(&mut self, candidate: Candidate) {
        let schedule = &mut self.caller.workspace.schedule;
        if candidate.change() < 0 && candidate.current_score > self.peak_score {
            let peak =
                self.peak.get_or_insert_with(|| Schedule::new(Arc::clone(&self.task.tables)));
            peak.copy_base_of(schedule);
            self.peak_score = candidate.current_score;
        }
        schedule.commit();
        self.note_score();
    }

    fn note_score(&mut self) {
        let workspace = &mut self.caller.workspace;
        workspace.status.best_score = workspace.status.best_score.max(workspace.schedule.score());
    }

    /// The best schedule of this climb.
    pub fn highest(&self) -> &Schedule {
        let is_higher = |_: &&Schedule| self.peak_score > self.schedule().score();
        self.peak.as_ref().filter(is_higher).unwrap_or(self.schedule())
    }

    /// The best schedule that has been kept, given the score of the one under the draft.
    pub(super) fn best_kept(&mut self, kept_score: u64) -> &Schedule {
        let schedule = &self.caller.workspace.schedule;
        let peak = self.peak.get_or_insert_with(|| Schedule::new(Arc::clone(&self.task.tables)));
        if self.peak_score < kept_score {
            if schedule.draft_length() == 0 {
                return schedule;
            }
            peak.copy_base_of(schedule);
            self.peak_score = kept_score;
        }
        peak
    }

    /// Ends a climb on its best schedule, from which the acceptance may have let it step down.
    pub fn return_to_peak(&mut self) {
        let schedule = &mut self.caller.workspace.schedule;
        if let Some(peak) = self.peak.as_mut().filter(|_| self.peak_score > schedule.score()) {
            std::mem::swap(peak, schedule);
        }
        self.peak_score = 0;
    }

    pub fn publish(&mut self) {
        let (run_state, algorithm) = (&self.task.run_state, self.task.settings.algorithm);
        if algorithm != Algorithm::Auto {
            if self.highest_score() > run_state.best_score() {
                run_state.offer(&Arc::new(self.highest().solution()), INTERIM);
            }
            self.set_progress(self.task.progress(self.iterations));
        }
        if self.worker == 0 && algorithm == Algorithm::Ils {
            run_state.set_current(self.schedule().score(), None);
        }
        run_state.add_tallies(&mut self.caller.tallies);
        self.published = Instant::now();
    }

    /// Sets how far operators are told that the run is.
    pub fn set_progress(&mut self, progress: f64) {
        self.caller.workspace.status.progress = progress;
    }

    /// Reassigns the books exactly, unless the settings forbid it.
    pub fn polish(&mut self) {
        let (schedule, task) = (&mut self.caller.workspace.schedule, self.task);
        if task.settings.polish
            && let Some(exact) = best_books_unless(&task.tables.instance, schedule.order(), || {
                task.run_state.is_overdue()
            })
            && exact.score > schedule.score()
        {
            schedule.load(&exact);
            self.note_score();
        }
    }

    /// Records the climb's best schedule if it is this thread's best.
    pub fn record(&mut self) {
        if self.highest_score() > self.best.score {
            self.best = Arc::new(self.highest().solution());
            self.task.run_state.offer(&self.best, self.worker);
            self.improved_at = self.iterations + 1;
        }
    }

    /// Counts an iteration, and says why there should be no other, if there is a reason.
    pub fn end_iteration(&mut self) -> Option<StopReason> {
        self.iterations += 1;
        self.task.run_state.count_iterations(1);
        self.set_progress(self.task.progress(self.iterations));
        self.task.stop_reason(self.best.score, self.iterations, self.iterations - self.improved_at)
    }

    /// Whether the climb's result replaces a home base of this score.
    pub fn accepts_as_home_base(&mut self, home_score: u64) -> bool {
        let candidate = Candidate::of_home_base(home_score, self.schedule().score());
        self.caller.accepts(self.task.lineup.home_acceptance, candidate)
    }

    pub fn construct(&mut self, choice: Choice) -> Offspring {
        self.breed(choice, &Solution::default(), || Request::Construct)
    }

    pub fn perturb(&mut self, choice: Choice, home: &Solution) -> Offspring {
        self.breed(choice, home, || Request::Perturb)
    }

    pub fn cross(
        &mut self,
        choice: Choice,
        first: &[LibraryId],
        second: &[LibraryId],
    ) -> Offspring {
        self.breed(choice, &Solution::default(), || Request::Cross(first, second))
    }

    /// [`Search::cross`], and a new climb starts from the child, which is never copied.
    pub fn load_child(&mut self, choice: Choice, parents: [&[LibraryId]; 2]) -> Birth {
        let birth =
            self.bear(choice, &Solution::default(), || Request::Cross(parents[0], parents[1]));
        self.caller.workspace.schedule.settle();
        self.note_score();
        birth
    }

    fn breed<'r>(
        &mut self,
        choice: Choice,
        draft: &Solution,
        request: impl Fn() -> Request<'r>,
    ) -> Offspring {
        let birth = self.bear(choice, draft, request);
        Offspring { solution: self.schedule().solution(), birth }
    }

    /// Lets an operator work on a draft. If it fails, its stand-in starts over.
    fn bear<'r>(
        &mut self,
        choice: Choice,
        draft: &Solution,
        request: impl Fn() -> Request<'r>,
    ) -> Birth {
        loop {
            let operator = self.caller.playing(choice);
            self.caller.workspace.schedule.load_as_it_is(draft);
            self.peak_score = 0;
            if self.caller.call_timed(operator, request()).is_some() || operator == choice.fallback
            {
                let best_before = self.caller.workspace.status.best_score;
                return Birth { operator, best_before };
            }
        }
    }

    /// Tells an offspring's operator how it fared against a rival's score.
    pub fn tell(&mut self, birth: &Birth, rival: u64, score: u64, is_kept: bool) {
        let candidate = Candidate::of_home_base(rival, score);
        self.caller.tell_scored(birth.operator, candidate, is_kept);
        self.caller.correct_new_best(birth.operator, score > birth.best_before);
    }

    /// Starts a new climb, from these libraries taking their best unscanned books in turn.
    pub fn load_order(&mut self, order: &[LibraryId]) {
        let schedule = &mut self.caller.workspace.schedule;
        schedule.load_as_it_is(&Solution::default());
        for &library in order {
            // Only an unknown library is refused, and the order is a schedule's.
            schedule.append(library).ok();
        }
        schedule.settle();
        self.peak_score = 0;
        self.note_score();
    }
}
