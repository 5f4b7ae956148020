//! A library in memory.

use std::path::PathBuf;

use libloading::Library;

/// Fields drop in order: the library is closed before its file is deleted.
pub struct Code {
    pub library: Library,
    /// The file that the user knows it by.
    pub path: PathBuf,
    pub _file: Option<tempfile::TempPath>,
}
