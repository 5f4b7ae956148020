//! Finds, checks and loads plugins, and wraps their moves for the engine.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod bridge;
pub mod check;
pub mod folders;
mod load;
pub mod registry;
pub mod scaffold;
mod snapshot;

pub use load::Plugin;
pub use snapshot::Snapshot;
