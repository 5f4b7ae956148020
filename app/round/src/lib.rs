//! A round: many instances with their submissions. This crate pairs the files, scores them by source,
//! follows them on disk, and solves them. The window and the command line both stand on it.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod columns;
mod folder_columns;
mod loading;
mod names;
mod output_names;
mod outputs;
mod pattern;
mod scan;
mod scoreboard;
pub mod solving;
mod standing;
pub mod versions;
#[cfg(feature = "watch")]
mod watch;

pub use columns::{Column, ColumnResult, add_source_columns};
pub use loading::{InstanceSource, ScheduleSource};
pub use names::tell_apart;
pub use outputs::Outputs;
pub use scan::{Hint, Opened, Scanner};
pub use scoreboard::{Problem, ProblemKind, Row, Scoreboard, SubmissionFile, describe_passed_over};
pub use standing::{Standing, Target, standings_table};
#[cfg(feature = "watch")]
pub use watch::{Update, Watcher};
