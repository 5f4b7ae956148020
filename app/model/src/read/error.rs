//! The error of the parsers.

use std::path::Path;

use bookscan_files::FileError;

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
