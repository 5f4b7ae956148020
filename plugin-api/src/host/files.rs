//! This crate's own files, as `build.rs` lists them.

/// The C header's path in this crate.
pub const HEADER: &str = "include/bookscan_plugin.h";

/// Each file's path and text.
pub const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));
