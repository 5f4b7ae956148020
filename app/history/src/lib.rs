//! Every result with its source and time, the tightest bounds, and every file that bookscan has
//! replaced. An [`Operation`] is the one way to write a user's file.
//!
//! The history never stands in the way. When it is locked, damaged, read-only or full, it says so
//! through the callback that it was made with, and the work goes on without it.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod bests;
mod bound;
mod changes;
mod copies;
mod database;
mod folder_versions;
mod handle;
mod operation;
mod published;
mod records;
mod saving;
mod source;
mod store_import;
mod summary;
mod target;
mod undo;
mod versions;

pub use bests::{BestKnown, Remembered, Stored};
pub use bound::UpperBound;
pub use changes::ReplacedFile;
pub use copies::CopyId;
pub use database::HistoryError;
pub use folder_versions::{Bursts, FolderScan, FolderVersion, ScannedFile};
pub use handle::History;
pub use operation::Operation;
pub use published::{best_known, namesake_note};
pub use saving::{Saved, WhenWorse, check_submission_output};
pub use source::{Source, SourceKind};
pub use summary::InstanceSummary;
pub use target::{Existing, inspect_target, is_instance_file};
pub use undo::{Direction, PendingUndo, Undone};
pub use versions::{Kept, RunVersion, SolverResults, Version, VersionId, VersionResult};
