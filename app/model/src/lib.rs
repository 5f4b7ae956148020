//! The Book Scanning problem as data: instances, submissions, their files, and the judge.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod archive;
pub mod breakdown;
pub mod comparison;
mod file_error;
pub mod files;
mod finding;
pub mod generator;
mod instance;
mod judge;
mod number;
pub mod read;
mod repair;
pub mod shipping;
pub mod statistics;
mod submission;

pub use finding::{Code, Finding, Severity};
pub use instance::{BookId, Instance, InstanceBuilder, LibraryId, limits};
pub use judge::{Report, judge};
pub use number::{counted, grouped, signed};
pub use repair::{Repair, repair};
pub use submission::Submission;
