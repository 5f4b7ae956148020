//! The rank tests by which solvers are compared. Each gives what SciPy 1.15 and later give with their
//! default arguments, so that a reader can check a report; `scripts/against_scipy.py` holds them to it.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod distributions;
mod many;
mod ranks;
mod two;

pub use many::{friedman, holm};
pub use ranks::ranks;
pub use two::{Test, mann_whitney, wilcoxon};

/// A difference is claimed only if its p is below this.
pub const LEVEL: f64 = 0.05;
