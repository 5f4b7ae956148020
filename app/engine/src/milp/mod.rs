//! The problem as a mixed-integer program, and its solution by an installed HiGHS or CBC.
//!
//! Only the order is read back from a solver. Its books are assigned exactly here, so a solver's
//! tolerances can never make a schedule invalid. Its bound is posted as a claim and no more, because
//! those tolerances do make solvers call wrong answers optimal.

mod attempt;
mod error;
mod lp;
mod paper;
mod process;
mod program;
mod solver;
mod strong;

pub(crate) use attempt::run;
pub use error::MilpError;
pub use program::Program;
pub(crate) use solver::Solver;
