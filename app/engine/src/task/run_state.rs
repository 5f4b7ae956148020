//! The state that a run's threads share: the clock, the stop signal, the best solution, the bound.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::time::{Duration, Instant};

use bookscan_model::grouped;
use bookscan_plugin_api::InvalidEdit;
use bookscan_plugin_api::host::OperatorKind;
use parking_lot::{Condvar, Mutex};

use super::lineup::Configured;
use super::progress::{OperatorReport, Progress, Sample, StopReason, Tally};
use crate::schedule::Solution;

/// The rank of an offer whose timing depends on the clock. It never wins a tie.
pub const INTERIM: usize = usize::MAX;
/// How long workers may go on after a stop, to hand in what they have.
pub const GRACE: Duration = Duration::from_millis(100);
/// The history is halved when it reaches this length.
const MOST_SAMPLES: usize = 1200;
/// More workers than any run has: the most threads, with `auto`'s workers for each.
const MOST_WORKERS: usize = 4200;

/// One more than the index of the operator that a worker is inside, on a cache line of its own.
#[derive(Debug, Default)]
#[repr(align(64))]
struct ActiveOperator(AtomicUsize);

#[derive(Debug)]
pub struct RunState {
    /// Set when halted or paused, so that the usual case costs one load.
    attention: AtomicBool,
    best_score: AtomicU64,
    bound: AtomicU64,
    active_operators: Vec<ActiveOperator>,
    state: Mutex<Guarded>,
    changed: Condvar,
}

#[derive(Debug)]
struct Guarded {
    progress: Progress,
    /// The task's operators in their order, then `auto`'s methods.
    rows: Vec<OperatorReport>,
    best_rank: usize,
    /// Since when the clock has run; `progress.seconds` holds the time before that.
    running_since: Option<Instant>,
    halted: Option<(StopReason, Instant)>,
    /// The score being worked on, and the mean of a population.
    current: Option<u64>,
    mean: Option<u64>,
    sample_every: f64,
}

impl Guarded {
    fn seconds(&self) -> f64 {
        self.progress.seconds
            + self.running_since.map_or(0.0, |since| since.elapsed().as_secs_f64())
    }

    fn set_clock(&mut self, running: bool) {
        self.progress.seconds = self.seconds();
        self.running_since = running.then(Instant::now);
    }

    fn sample(&mut self) {
        let (seconds, best) = (self.seconds(), self.progress.best.score);
        let Some(bound) = self.progress.bound else { return };
        let history = &mut self.progress.history;
        if history.len() >= MOST_SAMPLES {
            *history = history.iter().copied().step_by(2).collect();
            self.sample_every *= 2.0;
        }
        history.push(Sample { seconds, best, bound, current: self.current, mean: self.mean });
    }
}

impl RunState {
    pub fn new(operators: &[Configured]) -> Self {
        let rows = operators.iter().map(|one| OperatorReport {
            name: one.source.name.clone(),
            kind: Some(one.source.kind),
            plugin: one.source.plugin.clone(),
            ..OperatorReport::default()
        });
        let progress = Progress { phase: "construction".into(), ..Progress::default() };
        let state = Guarded {
            progress,
            rows: rows.collect(),
            best_rank: INTERIM,
            running_since: Some(Instant::now()),
            halted: None,
            current: None,
            mean: None,
            sample_every: 0.01,
        };
        Self {
            attention: AtomicBool::new(false),
            best_score: AtomicU64::new(0),
            bound: AtomicU64::new(u64::MAX),
            active_operators: (0..MOST_WORKERS + operators.len())
                .map(|_| ActiveOperator::default())
                .collect(),
            state: Mutex::new(state),
            changed: Condvar::new(),
        }
    }

    /// Changes the state unless the run has finished; an abandoned worker may still call.
    fn update(&self, change: impl FnOnce(&mut Guarded)) {
        let mut state = self.state.lock();
        if state.progress.stopped_by.is_none() {
            change(&mut state);
        }
    }

    /// Whether workers should wind up. Blocks during a pause.
    #[inline]
    pub fn should_stop(&self) -> bool {
        self.attention.load(Relaxed) && {
            let mut state = self.state.lock();
            self.changed.wait_while(&mut state, |state| state.progress.paused);
            state.halted.is_some()
        }
    }

    /// Whether even winding up should be given up. Blocks during a pause.
    pub fn is_overdue(&self) -> bool {
        self.should_stop() && self.halted().is_some_and(|(_, since)| since.elapsed() > GRACE / 2)
    }

    pub fn is_paused(&self) -> bool {
        self.state.lock().progress.paused
    }

    pub fn halted(&self) -> Option<(StopReason, Instant)> {
        self.state.lock().halted
    }

    pub fn halt(&self, reason: StopReason) {
        self.set_paused(false);
        self.update(|state| {
            state.halted.get_or_insert((reason, Instant::now()));
            state.progress.paused = false;
            self.attention.store(true, Relaxed);
        });
        self.changed.notify_all();
    }

    pub fn set_paused(&self, paused: bool) {
        self.update(|state| {
            if state.halted.is_none() {
                state.progress.paused = paused;
                state.set_clock(!paused);
                self.attention.store(paused, Relaxed);
            }
        });
        self.changed.notify_all();
    }

    /// Sets the clock back to 0.
    pub fn restart_clock(&self) {
        self.update(|state| {
            state.set_clock(!state.progress.paused);
            state.progress.seconds = 0.0;
        });
    }

    pub fn seconds(&self) -> f64 {
        self.state.lock().seconds()
    }

    /// For how long the best score has stood; 0 while there is none.
    pub fn seconds_since_best(&self) -> f64 {
        let state = self.state.lock();
        if state.progress.best.score == 0 {
            0.0
        } else {
            state.seconds() - state.progress.seconds_to_best
        }
    }

    pub fn best_score(&self) -> u64 {
        self.best_score.load(Relaxed)
    }

    pub fn best(&self) -> Arc<Solution> {
        Arc::clone(&self.state.lock().progress.best)
    }

    /// Keeps a solution if it is the best. Ties go to the lower rank, so that the winner does not
    /// depend on which thread was quicker.
    pub fn offer(&self, solution: &Arc<Solution>, rank: usize) {
        self.update(|state| {
            let best = state.progress.best.score;
            if solution.score > best {
                state.progress.seconds_to_best = state.seconds();
            } else if solution.score < best || rank >= state.best_rank {
                return;
            }
            (state.progress.best, state.best_rank) = (Arc::clone(solution), rank);
            self.best_score.store(solution.score, Relaxed);
        });
        self.check_bound();
    }

    /// Makes a solution the result, even if it is worse. A program's last output is what counts.
    pub fn replace_best(&self, solution: Solution) {
        self.update(|state| {
            if solution.score != state.progress.best.score {
                state.progress.seconds_to_best = state.seconds();
            }
            self.best_score.store(solution.score, Relaxed);
            state.progress.best = Arc::new(solution);
        });
    }

    pub fn set_printed(&self, printed: &str) {
        self.update(|state| state.progress.printed = printed.into());
    }

    pub fn bound(&self) -> u64 {
        self.bound.load(Relaxed)
    }

    pub fn tighten(&self, bound: u64) {
        self.update(|state| {
            state.progress.bound = Some(self.bound.fetch_min(bound, Relaxed).min(bound))
        });
        self.check_bound();
    }

    /// A bound below a score is a fault. It fails the run, and is never taken for a proof.
    fn check_bound(&self) {
        if self.best_score() > self.bound() {
            self.halt(StopReason::Failure);
        }
    }

    pub fn set_claim(&self, claim: u64) {
        self.update(|state| state.progress.claimed_bound = Some(claim));
    }

    pub fn set_current(&self, current: u64, mean: Option<u64>) {
        self.update(|state| (state.current, state.mean) = (Some(current), mean));
    }

    pub fn set_phase(&self, phase: &str) {
        self.update(|state| phase.clone_into(&mut state.progress.phase));
    }

    pub fn count_iterations(&self, count: u64) {
        self.update(|state| state.progress.iterations += count);
    }

    pub fn notify(&self, notice: impl ToString) {
        self.update(|state| state.progress.notices.push(notice.to_string()));
    }

    /// Moves a worker's figures, which are in the order of the task's operators, into the run's.
    pub fn add_tallies(&self, tallies: &mut [Tally]) {
        self.update(|state| {
            for (row, tally) in state.rows.iter_mut().zip(tallies) {
                row.tally.absorb(std::mem::take(tally));
            }
        });
    }

    /// Adds to the row of one of `auto`'s methods.
    pub fn add_method_tally(&self, name: &str, tally: Tally) {
        self.update(|state| {
            let rows = &mut state.rows;
            match rows.iter_mut().find(|row| row.kind.is_none() && row.name == name) {
                Some(row) => row.tally.absorb(tally),
                None => rows.push(OperatorReport {
                    name: name.into(),
                    tally,
                    ..OperatorReport::default()
                }),
            }
        });
    }

    #[inline]
    pub fn enter_operator(&self, worker: usize, index: Option<usize>) {
        self.active_operators[worker].0.store(index.map_or(0, |index| index + 1), Relaxed);
    }

    pub fn disable_operator(&self, index: usize, cause: &str) {
        self.update(|state| {
            let row = &mut state.rows[index];
            if row.failure.is_none() {
                row.failure = Some(cause.into());
                state.progress.notices.push(format!("{} was disabled: it {cause}", row.title()));
            }
        });
    }

    /// Tells the user of an operator's first invalid edit.
    pub fn report_invalid_edit(&self, index: usize, invalid: InvalidEdit) {
        self.update(|state| {
            let row = &mut state.rows[index];
            if row.invalid_edit.is_none() {
                row.invalid_edit = Some(invalid.to_string());
                state.progress.notices.push(format!("{}: {invalid}", row.title()));
            }
        });
    }

    /// An operator's kind, name and plugin.
    pub fn title_of(&self, index: usize) -> String {
        self.state.lock().rows[index].title()
    }

    /// The operators of plugins that some worker is inside.
    pub fn busy_plugin_operators(&self) -> Vec<usize> {
        let state = self.state.lock();
        let active =
            self.active_operators.iter().filter_map(|one| one.0.load(Relaxed).checked_sub(1));
        active.filter(|&index| state.rows[index].plugin.is_some()).collect()
    }

    /// Adds a point to the curves if one is due.
    pub fn sample(&self) {
        self.update(|state| {
            let last = state.progress.history.last().map_or(f64::MIN, |last| last.seconds);
            if state.progress.best.score > 0 && state.seconds() - last >= state.sample_every {
                state.sample();
            }
        });
    }

    pub fn finish(&self, reason: StopReason) {
        self.halt(reason);
        self.update(|state| {
            let (score, mut reason) = (state.progress.best.score, reason);
            if let Some(bound) = state.progress.bound.take_if(|bound| *bound < score) {
                let (bound, score) = (grouped(bound), grouped(score));
                state.progress.notices.push(format!(
                    "a fault in bookscan: the bound {bound} is below the score {score}, so it is \
                     withdrawn. The schedule is sound; please report this instance"
                ));
                reason = StopReason::Failure;
            }
            state.set_clock(false);
            state.sample();
            let has_result = reason != StopReason::Failure || score > 0;
            let optimal = has_result && state.progress.is_optimal();
            state.progress.stopped_by = Some(if optimal { StopReason::Optimal } else { reason });
        });
        self.changed.notify_all();
    }

    pub fn wait_for_finish(&self, time: Duration) -> bool {
        let mut state = self.state.lock();
        self.changed.wait_while_for(&mut state, |state| state.progress.stopped_by.is_none(), time);
        state.progress.stopped_by.is_some()
    }

    pub fn progress(&self) -> Progress {
        let state = self.state.lock();
        let is_move = |row: &OperatorReport| matches!(row.kind, None | Some(OperatorKind::Move));
        // The paper's operators are all in the lineup, if only to stand in for one that fails.
        let takes_part =
            |row: &&OperatorReport| is_move(row) || row.plugin.is_some() || row.tally.tried > 0;
        let (moves, operators) = state.rows.iter().filter(takes_part).cloned().partition(is_move);
        Progress { seconds: state.seconds(), moves, operators, ..state.progress.clone() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_below_a_score_fails_the_run_and_proves_nothing() {
        let run_state = RunState::new(&[]);
        run_state.tighten(9);
        run_state.offer(&Arc::new(Solution { score: 10, ..Solution::default() }), 0);
        assert!(run_state.should_stop() && !run_state.progress().is_optimal());
        run_state.finish(StopReason::Optimal);
        let progress = run_state.progress();
        assert_eq!((progress.bound, progress.stopped_by), (None, Some(StopReason::Failure)));
        assert!(progress.notices[0].contains("the bound 9 is below the score 10"));
    }
}
