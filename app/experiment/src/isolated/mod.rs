//! A run with plugins has a process of its own, so that a crash or a hang fails that run alone.
//!
//! The child is bookscan itself. It gets the plugins' bytes and not their paths, so a rebuild in
//! mid-study changes nothing.

mod child;
mod messages;
mod parent;

pub use child::serve_run;
pub use messages::{RUN_COMMAND, Request};
pub use parent::run_in_child;
