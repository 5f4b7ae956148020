//! The user's own program as a solver. Its submission is judged as it is, and never repaired.
//!
//! `spec` reads the command line, `files` lays out the instance and the output, `streams` drains what
//! the program prints, and `running` sees it through.

mod files;
mod running;
mod spec;
mod streams;

pub(crate) use running::run;
pub use spec::{CommandSpec, SpecError, shell_line};
