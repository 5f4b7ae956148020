//! Reads and writes the versioned JSON files of an experiment's folder.

use std::path::Path;

use bookscan_model::files::{self, FileError};
use bookscan_model::read::text;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The version of every format. Version 2 added failed runs, and the figures of operators.
pub const VERSION: u32 = 2;

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, FileError> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        version: u32,
    }
    let bytes = files::read(path)?;
    let text = text::decode(&bytes);
    let damaged =
        |error: serde_json::Error| FileError::new(path, format!("the file is damaged: {error}"));
    match serde_json::from_str::<Versioned>(&text).map_err(damaged)?.version {
        ..=VERSION => serde_json::from_str(&text).map_err(damaged),
        newer => Err(FileError::new(path, format!("it is version {newer}, from a newer bookscan"))),
    }
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<(), FileError> {
    files::write_atomically(path, |out| Ok(serde_json::to_writer_pretty(out, value)?))
}
