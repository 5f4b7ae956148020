//! Starts a run, and watches and steers it from outside.

use std::sync::Arc;
use std::time::Duration;

use super::job::Job;
use super::solver::StartError;
use super::supervisor::supervise;
use crate::task::{Progress, RunState, StopReason, spawn};

/// A run in progress, or finished. Dropping it stops it.
#[derive(Debug)]
pub struct Run {
    run_state: Arc<RunState>,
}

impl Run {
    /// Starts a job and returns at once.
    pub fn start(job: Job) -> Result<Self, StartError> {
        let lineup = job.solver.prepare()?;
        let run_state = Arc::new(RunState::new(&lineup.operators));
        let shared = Arc::clone(&run_state);
        spawn("supervisor", move || supervise(job, lineup, &shared))?;
        Ok(Self { run_state })
    }

    /// Pauses or resumes. The clock stands still during a pause.
    pub fn set_paused(&self, paused: bool) {
        self.run_state.set_paused(paused);
    }

    /// Asks the run to finish, which it does within 200 ms. The user's program gets a few seconds.
    pub fn stop(&self) {
        self.run_state.halt(StopReason::User);
    }

    /// Where the run stands.
    pub fn progress(&self) -> Progress {
        self.run_state.progress()
    }

    /// Waits until the run has finished or the time is up, and says whether it has.
    pub fn wait_for(&self, time: Duration) -> bool {
        self.run_state.wait_for_finish(time)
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
