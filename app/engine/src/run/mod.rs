//! A run: one algorithm on background threads, watched and steered from outside.
//!
//! Workers write to a shared `board`. A `supervisor` thread keeps the time and the history, and can
//! end the run without the workers' help, so that even a stuck plugin cannot hold it up.

pub(crate) mod board;
mod progress;
mod supervisor;

use std::sync::Arc;
use std::time::Duration;

use bookscan_model::{Instance, Submission};
use bookscan_plugin_api::host::MoveSource;
pub use progress::{MoveReport, MoveTally, Progress, Sample, StopReason};

use crate::Solution;
use crate::moves::{Configured, configure};
use crate::settings::{Algorithm, Settings};
use crate::tables::Tables;
use board::Board;

/// What to solve, and how. A solver sees nothing else: no name, and no known score.
#[derive(Debug, Clone)]
pub struct Job {
    /// The problem.
    pub instance: Arc<Instance>,
    /// The settings.
    pub settings: Settings,
    /// A submission to improve on. The result is never worse.
    pub start: Option<Submission>,
    /// The moves of loaded plugins.
    pub plugin_moves: Vec<MoveSource>,
}

impl Job {
    /// A job with no start and no plugins.
    pub fn new(instance: Arc<Instance>, settings: Settings) -> Self {
        Self { instance, settings, start: None, plugin_moves: Vec::new() }
    }
}

/// The moves that take part under some settings, or why no run could start with them.
pub fn mix_of_moves(settings: &Settings, loaded: &[MoveSource]) -> Result<Vec<Configured>, String> {
    settings.validate().map_err(|(_, cause)| cause)?;
    let mut moves = configure(settings, if settings.use_plugins { loaded } else { &[] })?;
    moves.retain(|one| one.weight > 0.0);
    match settings.algorithm {
        Algorithm::Ils | Algorithm::Ga if moves.is_empty() => {
            return Err("every move has weight 0; give at least one a weight".into());
        }
        Algorithm::Ils | Algorithm::Ga | Algorithm::Auto => {}
        Algorithm::Milp => {
            crate::milp::Solver::find(settings)?;
            moves.clear();
        }
    }
    Ok(moves)
}

/// A run in progress, or finished. Dropping it stops it.
#[derive(Debug)]
pub struct Run {
    board: Arc<Board>,
}

impl Run {
    /// Starts a job and returns at once.
    pub fn start(job: Job) -> Result<Self, String> {
        let moves = mix_of_moves(&job.settings, &job.plugin_moves)?;
        let board = Arc::new(Board::new(&moves));
        let shared = Arc::clone(&board);
        spawn("supervisor", move || supervisor::supervise(job, moves, &shared))?;
        Ok(Self { board })
    }

    /// Pauses or resumes. The clock stands still during a pause.
    pub fn set_paused(&self, paused: bool) {
        self.board.set_paused(paused);
    }

    /// Asks the run to finish, which it does within 200 ms.
    pub fn stop(&self) {
        self.board.halt(StopReason::User);
    }

    /// Where the run stands.
    pub fn progress(&self) -> Progress {
        self.board.progress()
    }

    /// Waits until the run has finished or the time is up, and says whether it has.
    pub fn wait_for(&self, time: Duration) -> bool {
        self.board.wait_for_finish(time)
    }

    /// Waits until the run has finished.
    pub fn wait(&self) -> Progress {
        while !self.wait_for(Duration::from_secs(1)) {}
        self.progress()
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        self.stop();
    }
}

/// A job as its workers see it.
pub(crate) struct Task {
    pub tables: Arc<Tables>,
    pub settings: Settings,
    pub start: Option<Arc<Solution>>,
    pub moves: Vec<Configured>,
    pub board: Arc<Board>,
}

impl Task {
    /// Why a worker should not begin another iteration, if there is a reason.
    pub fn stop_reason(&self, score: u64, iterations: u64, stagnant: u64) -> Option<StopReason> {
        let reached = |count, limit| limit > 0 && count >= limit;
        if score >= self.board.bound() {
            Some(StopReason::Optimal)
        } else if self.board.should_stop() {
            Some(StopReason::User)
        } else if reached(iterations, self.settings.stop.iterations) {
            Some(StopReason::Iterations)
        } else {
            reached(stagnant, self.settings.stop.stagnation).then_some(StopReason::Stagnation)
        }
    }

    /// Whether the result must depend on nothing but the seed and the thread count.
    pub fn is_counted(&self) -> bool {
        self.settings.stop.iterations > 0
    }
}

/// Starts a thread that nobody joins. Its stack, reserved but mostly untouched, fits `auto`'s proof.
pub(crate) fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> Result<(), String> {
    let builder = std::thread::Builder::new().name(name.into()).stack_size(32 << 20);
    builder.spawn(work).map(drop).map_err(|error| format!("cannot start a thread: {error}"))
}
