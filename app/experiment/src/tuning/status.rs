//! What can be seen of a tuning from outside.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use bookscan_model::{counted, duration};
use parking_lot::Mutex;

use super::outcome::Outcome;
use super::request::TuningError;

/// How far a tuning has come.
#[derive(Debug, Clone, Default)]
pub struct Status {
    /// What it is doing.
    pub phase: String,
    /// The limit of each run.
    pub seconds_per_run: f64,
    /// The share of the budget that is spent.
    pub share_spent: f64,
    /// What is left of it.
    pub seconds_left: f64,
    /// Runs so far.
    pub runs: usize,
    /// Different settings among them.
    pub candidates: usize,
    /// Runs that failed, and so scored 0.
    pub failed: usize,
    /// Why the first did.
    pub first_failure: Option<String>,
    /// Once it is over.
    pub ending: Option<Result<Outcome, Arc<TuningError>>>,
}

impl Status {
    /// The phase, the counts and the time that is left, in words.
    pub fn describe(&self) -> String {
        format!(
            "{}: {} of {}, about {} left",
            self.phase,
            counted(self.runs, "run"),
            counted(self.candidates, "configuration"),
            duration(self.seconds_left)
        )
    }

    /// A sentence about the runs that failed, if any did.
    pub fn warning(&self) -> Option<String> {
        Some(format!(
            "{} failed and scored 0. The first: {}",
            counted(self.failed, "run"),
            self.first_failure.as_ref()?
        ))
    }
}

/// Between the tuner and whoever watches it.
#[derive(Default)]
pub struct Shared {
    pub status: Mutex<Status>,
    is_stopped: AtomicBool,
}

impl Shared {
    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    pub fn count_run(&self, failure: Option<String>) {
        let status = &mut *self.status.lock();
        status.runs += 1;
        status.failed += usize::from(failure.is_some());
        status.first_failure = status.first_failure.take().or(failure);
    }
}
