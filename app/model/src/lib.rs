//! The Book Scanning problem as data: instances, submissions, their formats, and the judge.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

pub mod breakdown;
pub mod comparison;
mod finding;
mod gap;
pub mod generator;
mod instance;
mod judge;
mod naming;
mod number;
pub mod read;
mod repair;
mod report;
pub mod shipping;
pub mod statistics;
mod submission;
pub mod table;

pub use finding::{Code, Finding, LISTED_FINDINGS, Severity};
pub use gap::{gap_percent, lead_percent, written_gap};
pub use instance::{BookId, Instance, InstanceBuilder, LibraryId, limits};
pub use judge::judge;
pub use naming::free_name;
pub use number::{counted, duration, grouped, signed};
pub use repair::{Repair, repair};
pub use report::Report;
pub use submission::Submission;
