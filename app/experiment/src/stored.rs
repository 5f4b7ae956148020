//! Reads and writes the versioned JSON files of an experiment's folder.

use std::path::Path;

use bookscan_files::{self as files, FileError};
use bookscan_history::Operation;
use bookscan_model::read::text;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The version of every format. Version 2 added failed runs, checksums, and the figures of operators.
/// Version 3 added programs and plugins' algorithms as solvers, each solver's own seeds, and the commands.
pub const VERSION: u32 = 3;

#[derive(serde::Deserialize)]
struct Versioned {
    version: u32,
}

/// Whether a file is from a newer bookscan, and so unreadable without being damaged.
pub fn is_newer(path: &Path) -> bool {
    let read = files::read(path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
    read.is_some_and(|Versioned { version }| version > VERSION)
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, FileError> {
    // These are never in an archive, and looking for one would double the time that a large study takes.
    let bytes = std::fs::read(path).map_err(|error| FileError::io(path, "read", &error))?;
    let text = text::decode(&bytes);
    let damaged = |error: serde_json::Error| match error.is_eof() {
        true => FileError::new(path, "the file is damaged: it is cut short"),
        false => FileError::new(path, format!("the file is damaged: {error}")),
    };
    // Every release writes the version first, which saves parsing most files twice.
    let leading = text
        .strip_prefix("{\n  \"version\": ")
        .and_then(|rest| rest.split_once(',')?.0.parse().ok());
    let version = match leading {
        Some(version) => version,
        None => serde_json::from_str::<Versioned>(&text).map_err(damaged)?.version,
    };
    match version {
        ..=VERSION => serde_json::from_str(&text).map_err(damaged),
        newer => Err(FileError::new(path, format!("it is version {newer}, from a newer bookscan"))),
    }
}

pub fn write_json(
    operation: &Operation,
    path: &Path,
    value: &impl Serialize,
) -> Result<(), FileError> {
    operation.write(path, |out| Ok(serde_json::to_writer_pretty(out, value)?))
}
