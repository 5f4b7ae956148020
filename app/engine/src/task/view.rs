//! A job as its workers see it.

use std::sync::Arc;

use super::lineup::Lineup;
use super::progress::StopReason;
use super::run_state::RunState;
use super::settings::Settings;
use crate::schedule::{Solution, Tables};

#[derive(Clone)]
pub struct Task {
    pub tables: Arc<Tables>,
    pub settings: Settings,
    pub start: Option<Arc<Solution>>,
    pub lineup: Lineup,
    pub run_state: Arc<RunState>,
}

impl Task {
    /// Why a worker should not begin another iteration, if there is a reason.
    pub fn stop_reason(&self, score: u64, iterations: u64, stagnant: u64) -> Option<StopReason> {
        let reached = |count, limit| limit > 0 && count >= limit;
        if score >= self.run_state.bound() {
            Some(StopReason::Optimal)
        } else if self.settings.stop.is_target(score) {
            Some(StopReason::Target)
        } else if self.run_state.should_stop() {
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

    /// How far the run is, from 0 to 1, for a worker that has finished so many iterations.
    pub fn progress(&self, iterations: u64) -> f64 {
        let stop = &self.settings.stop;
        if self.is_counted() {
            (iterations as f64 / stop.iterations as f64).min(1.0)
        } else if stop.seconds > 0.0 {
            (self.run_state.seconds() / stop.seconds).min(1.0)
        } else {
            0.0
        }
    }
}

/// The system refused a thread.
#[derive(Debug, thiserror::Error)]
#[error("cannot start a thread: {0}")]
pub struct NoThread(std::io::Error);

/// Starts a thread that nobody joins. Its stack, reserved but mostly untouched, fits `auto`'s proof.
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> Result<(), NoThread> {
    let builder = std::thread::Builder::new().name(name.into()).stack_size(32 << 20);
    builder.spawn(work).map(drop).map_err(NoThread)
}
