//! Solves a round, or one instance, and keeps what comes of it in the history. The window and the
//! command line both do so through [`solve`].

mod control;
mod driver;
mod job;
mod provenance;
mod recap;

pub use control::Control;
pub use driver::solve;
pub use job::{Assignment, Finished, RoundJob, SolveError, Step};
pub use recap::{Diagnose, Recap};
