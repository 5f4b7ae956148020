//! Solves a round, or one instance, and keeps what comes of it in the history. The window and the
//! command line both do so through [`solve`].

mod control;
mod driver;
mod provenance;
mod recap;

pub use control::Control;
pub use driver::{Assignment, Finished, RoundJob, SolveError, Step, solve};
pub use recap::{Diagnose, Recap};
