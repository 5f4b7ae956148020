//! Reads instances and submissions as people really save them.
//!
//! `text` turns bytes into lines, `rows` turns lines into numbers, and the two parsers above them
//! check each count against its own line, so that a fault is reported where it is. `outline`
//! and `kind` take a quick, forgiving look at a file that could be anything.

mod error;
mod instance;
pub mod kind;
mod outline;
mod rows;
mod submission;
pub mod text;

use std::path::Path;

pub use error::ParseError;
pub use instance::{Loaded, parse_instance};
pub use outline::listed_sections;
pub use submission::parse_submission;

use crate::files::{self, FileError};
use crate::{Instance, Report};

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
