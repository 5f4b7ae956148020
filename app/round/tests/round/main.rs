//! Rounds, tested through the crate's public surface on real files.

#![allow(clippy::unwrap_used, reason = "helpers fail a test by panicking, as tests do")]

mod archives;
mod desk;
mod kinds;
mod naming;
mod pairing;
mod sources;
#[cfg(feature = "watch")]
mod watching;
