//! A round: many instances with their submissions. This crate pairs the files, scores them, follows
//! them on disk, and keeps the best schedules. The window and the command line both stand on it.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod names;
mod outputs;
mod pattern;
mod saving;
mod scan;
mod scoreboard;
mod stamp;
mod standing;
mod store;
mod summary;
mod target;
#[cfg(feature = "watch")]
mod watch;

pub use outputs::Outputs;
pub use saving::{Better, Replaced, WhenWorse, Written, replace_submission, save_improvement};
pub use scan::{Hint, Opened, Scanner};
pub use scoreboard::{Problem, ProblemKind, Remembered, Row, Scoreboard, SubmissionFile};
pub use standing::{Standing, Target, standings_table};
pub use store::{Store, Stored};
pub use summary::InstanceSummary;
pub use target::{Existing, inspect_target, is_instance_file, refuse_instance};
#[cfg(feature = "watch")]
pub use watch::{Update, Watcher};
