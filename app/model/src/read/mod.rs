//! Reads instances and submissions as people really save them.
//!
//! `text` turns bytes into lines, `rows` turns lines into numbers, and the two parsers above them
//! check each count against its own line, so that a fault is reported where it is.

mod instance;
mod rows;
mod submission;
pub mod text;

use std::path::Path;

pub use instance::{Loaded, parse_instance};
pub use submission::parse_submission;

use crate::files::{self, FileError};
use crate::{Instance, Report};

/// A fault in a text, before it is known which file the text came from.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct ParseError {
    /// The line, counted from 1.
    pub line: usize,
    /// What is wrong.
    pub cause: String,
}

impl ParseError {
    /// A fault at a line.
    pub fn new(line: usize, cause: impl Into<String>) -> Self {
        Self { line, cause: cause.into() }
    }

    /// Names the file.
    pub fn in_file(self, path: &Path) -> FileError {
        FileError { path: path.to_owned(), line: Some(self.line), cause: self.cause }
    }
}

/// Reads an instance file.
pub fn read_instance(path: &Path) -> Result<Loaded, FileError> {
    parse_instance(&files::read(path)?).map_err(|error| error.in_file(path))
}

/// Reads and judges a submission file. Only an unreadable file is an error; faults are findings.
pub fn read_submission(instance: &Instance, path: &Path) -> Result<Report, FileError> {
    Ok(parse_submission(instance, &files::read(path)?))
}

/// Whether a file starts as a submission does, with one number alone.
pub fn looks_like_submission(bytes: &[u8]) -> bool {
    let text = text::decode(bytes);
    rows::Rows::new(&text).header().is_ok_and(|row| row.is_some_and(|row| row.len() == 1))
}
