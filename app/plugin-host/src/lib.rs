//! Finds, checks and loads plugins, and wraps their operators for the engine.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod bridge;
mod callbacks;
pub mod calls;
pub mod check;
mod code;
pub mod crash;
mod declaration;
pub mod folders;
mod load;
mod neighbours;
pub mod printed;
pub mod registry;
mod snapshot;

pub use load::{LoadError, NameClash, Plugin};
pub use snapshot::{Build, Snapshot};
