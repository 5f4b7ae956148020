//! Starts a run, and watches and steers it from outside.

use std::sync::Arc;
use std::time::Duration;

use super::job::Job;
use super::solver::StartError;
use super::supervisor::supervise;
use crate::task::{Board, Progress, StopReason, spawn};

/// A run in progress, or finished. Dropping it stops it.
#[derive(Debug)]
pub struct Run {
    board: Arc<Board>,
}

impl Run {
    /// Starts a job and returns at once.
    pub fn start(job: Job) -> Result<Self, StartError> {
        let lineup = job.solver.prepare()?;
        let board = Arc::new(Board::new(&lineup.operators));
        let shared = Arc::clone(&board);
        spawn("supervisor", move || supervise(job, lineup, &shared))?;
        Ok(Self { board })
    }

    /// Pauses or resumes. The clock stands still during a pause.
    pub fn set_paused(&self, paused: bool) {
        self.board.set_paused(paused);
    }

    /// Asks the run to finish, which it does within 200 ms. The user's program gets a few seconds.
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
