//! What a plugin's author asks of bookscan: to start a plugin, and to try it hard.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

pub mod build;
pub mod exercise;
pub mod scaffold;
