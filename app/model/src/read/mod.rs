//! Reads instances and submissions as people really save them.
//!
//! `text` turns bytes into lines, `rows` turns lines into numbers, and the two parsers above them
//! check each count against its own line, so that a fault is reported where it is. `misprints`
//! and `slips` know the mistakes of programs that print submissions. `foreign`, `outline` and `kind` take a quick
//! look at a file that could be anything. All of these work on bytes; `file` alone knows paths.

mod error;
mod file;
mod foreign;
mod instance;
pub mod kind;
mod misprints;
mod outline;
mod rows;
mod slips;
mod submission;
pub mod text;

pub use error::ParseError;
pub use file::{data_files_in, kind_of, read_data, read_instance, read_submission, read_unchanged};
pub use instance::{Loaded, parse_instance};
pub use outline::{Shape, listed_sections, listed_with_shape};
pub use submission::parse_submission;

/// Whether a file starts as a submission does, with one number alone.
pub fn looks_like_submission(bytes: &[u8]) -> bool {
    let text = text::decode(bytes);
    rows::Rows::new(&text).header().is_ok_and(|row| row.is_some_and(|row| row.len() == 1))
}
