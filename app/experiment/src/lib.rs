//! Experiments: instances × configurations × seeds, stored run by run, and their tables.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

pub mod best_known;
mod execution;
mod folder;
mod plan;
mod record;
mod results;
mod significance;
pub mod table;

pub use execution::{Execution, Shard, Status};
pub use folder::merge;
pub use plan::{Configuration, Plan, find_instances};
pub use record::{InstanceEntry, Manifest, RunRecord};
pub use results::{Results, Summary};
pub use significance::Verdict;
