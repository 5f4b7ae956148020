//! The best schedule and the tightest bound of each instance, kept by its fingerprint.
//!
//! `record` is the format, `folder` the files with their lock and cap, and `keeper` the rules.

mod folder;
mod keeper;
mod record;

pub use folder::Revision;
pub use keeper::{Store, Stored};
