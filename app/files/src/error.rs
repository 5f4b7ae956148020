//! The error of every operation on a file.

use std::io;
use std::path::{Path, PathBuf};

use crate::printable::Printable;

/// A file that cannot be used: which, where in it, and why.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}: {}{cause}", path.printable(), line.map(|n| format!("line {n}: ")).unwrap_or_default())]
pub struct FileError {
    /// The file.
    pub path: PathBuf,
    /// The line, counted from 1, if the fault has one.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

impl FileError {
    /// A fault of the file as a whole.
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        Self { path: path.to_owned(), line: None, cause: cause.to_string() }
    }

    /// A failed operation, such as `read`, on the file.
    pub fn io(path: &Path, verb: &str, error: &io::Error) -> Self {
        // The system's words are enough: its error number and a temporary name are noise.
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        Self::new(path, format!("cannot {verb} it: {reason}"))
    }
}
