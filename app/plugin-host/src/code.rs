//! A library in memory.

use libloading::Library;

/// Fields drop in order: the library is closed before its file is deleted.
pub struct Code {
    pub library: Library,
    pub _file: Option<tempfile::TempPath>,
}
