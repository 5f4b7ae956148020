//! A run: one algorithm on background threads, watched and steered from outside.
//!
//! Workers write to a shared `run_state`. A `supervisor` thread keeps the time and the history, and can
//! end the run without the workers' help, so that even a stuck plugin cannot hold it up.

mod claim;
mod handle;
mod job;
mod solver;
mod stall;
mod supervisor;

pub use handle::Run;
pub use job::Job;
pub use solver::{Solver, StartError};
pub use supervisor::DID_NOT_RETURN;

pub use crate::task::{OperatorReport, Progress, RARELY_CALLED, Sample, StopReason, Tally};
