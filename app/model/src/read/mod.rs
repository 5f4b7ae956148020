//! Reads instances and submissions as people really save them.
//!
//! `text` turns bytes into lines, `rows` turns lines into numbers, and the two parsers above them
//! check each count against its own line, so that a fault is reported where it is. `misprints`
//! knows the slips of programs that print submissions. `foreign`, `outline` and `kind` take a quick
//! look at a file that could be anything.

mod error;
mod foreign;
mod instance;
pub mod kind;
mod misprints;
mod outline;
mod rows;
mod submission;
pub mod text;

use std::path::Path;

pub use error::ParseError;
pub use instance::{Loaded, parse_instance};
pub use outline::listed_sections;
pub use submission::parse_submission;

use self::foreign::{Foreign, TELLING_START};
use crate::files::{self, FileError};
use crate::{Instance, Report};

/// The bytes of an instance or a submission. Of a file that is plainly neither, only enough of its
/// start for the parsers to say so.
pub fn read_data(path: &Path) -> Result<Vec<u8>, FileError> {
    const { assert!(files::START_BYTES >= TELLING_START) };
    let start = files::read_start(path)?;
    let is_enough = start.len() <= files::START_BYTES || Foreign::detect(&start).is_some();
    if is_enough { Ok(start) } else { files::read(path) }
}

/// Reads an instance file.
pub fn read_instance(path: &Path) -> Result<Loaded, FileError> {
    parse_instance(&read_data(path)?).map_err(|error| error.in_file(path))
}

/// Reads and judges a submission file. Only an unreadable file is an error; faults are findings.
pub fn read_submission(instance: &Instance, path: &Path) -> Result<Report, FileError> {
    Ok(parse_submission(instance, &read_data(path)?))
}

/// Whether a file starts as a submission does, with one number alone.
pub fn looks_like_submission(bytes: &[u8]) -> bool {
    let text = text::decode(bytes);
    rows::Rows::new(&text).header().is_ok_and(|row| row.is_some_and(|row| row.len() == 1))
}
