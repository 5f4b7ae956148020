//! The history, tested through its public surface on real files.

#![allow(clippy::unwrap_used, reason = "helpers fail a test by panicking, as tests do")]

mod bests;
mod desk;
mod faults;
mod undo;
