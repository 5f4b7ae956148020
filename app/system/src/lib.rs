//! What differs between operating systems: signals, child processes, consoles and standard streams.
//! A process has one of each, so this crate's state is global.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

pub mod child;
pub mod console;
pub mod family;
pub mod interrupt;
pub mod leftovers;
pub mod machine;
pub mod parallel;
pub mod streams;
