//! The experiment that is being set up, run or looked at.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bookscan_experiment::{Execution, Status};

use super::experiment_setup::Setup;
use crate::tasks::experiments::Digest;

#[derive(Default)]
pub struct Experiments {
    pub setup: Setup,
    pub digest: Option<Arc<Digest>>,
    /// Whether the results are in front, or the set-up.
    pub shows_results: bool,
    pub status: Option<Status>,
    /// The experiment in progress, and its folder.
    pub execution: Option<(Execution, PathBuf)>,
    pub is_starting: bool,
}

impl Experiments {
    pub fn is_running(&self) -> bool {
        self.execution.is_some() || self.is_starting
    }

    pub fn cancel_and_wait(&self, longest: Duration) {
        self.cancel();
        let (began, is_busy) =
            (Instant::now(), |one: &(Execution, PathBuf)| !one.0.status().finished);
        while self.execution.as_ref().is_some_and(is_busy) && began.elapsed() < longest {
            std::thread::sleep(longest / 30);
        }
    }

    pub fn cancel(&self) {
        self.execution.iter().for_each(|(execution, _)| execution.cancel());
    }
}
