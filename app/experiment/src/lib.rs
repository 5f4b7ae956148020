//! Studies: instances × configurations × seeds, stored run by run, and their tables. And the tuner.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod attempt;
mod audit;
mod configuration;
mod ending;
mod execution;
mod folder;
mod gathering;
mod growth;
mod isolated;
mod manifest;
mod mishaps;
mod plan;
mod record;
mod results;
mod shard;
mod stored;
mod tables;
pub mod tuning;
mod with_and_without;

pub use configuration::{Configuration, GridError, PAPER_SECONDS, PAPER_SEEDS};
pub use execution::{Execution, StartError, Status};
pub use folder::merge;
pub use gathering::gather;
pub use isolated::{RUN_COMMAND, serve_run};
pub use manifest::{InstanceEntry, Manifest};
pub use plan::{Plan, PlanError, find_instances};
pub use record::{OperatorFigures, RunRecord};
pub use results::Results;
pub use shard::{NotAShard, Shard};
pub use with_and_without::{algorithm_for, dismiss_plugins_but};
