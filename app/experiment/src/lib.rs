//! Experiments: instances × configurations × seeds, stored run by run, and their tables.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod attempt;
mod audit;
mod configuration;
mod execution;
mod folder;
mod isolated;
mod manifest;
mod mishaps;
mod plan;
mod record;
mod report;
mod results;
mod shard;
mod significance;
mod stored;
mod with_and_without;

pub use configuration::{Configuration, GridError};
pub use execution::{Execution, StartError, Status};
pub use folder::merge;
pub use isolated::{RUN_COMMAND, serve_run};
pub use manifest::{InstanceEntry, Manifest};
pub use plan::{Plan, PlanError, find_instances};
pub use record::{OperatorFigures, RunRecord};
pub use results::{Results, Summary};
pub use shard::{NotAShard, Shard};
pub use significance::Verdict;
pub use with_and_without::{algorithm_for, dismiss_plugins_but};
