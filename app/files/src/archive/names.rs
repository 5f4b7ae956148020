//! What a path's spelling says about archives.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// What tools leave in a project: thousands of files, and none of them the user's.
const TOOL_FOLDERS: [&str; 5] = ["__MACOSX", "__pycache__", "node_modules", "target", "venv"];
const TAR_ENDINGS: [&str; 3] = [".tar", ".tar.gz", ".tgz"];

/// Whether a file or folder of this name is passed over in folders and archives.
pub fn is_clutter(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".") || TOOL_FOLDERS.iter().any(|folder| name == *folder)
}

/// The zip or tar archive that a path is, or leads through.
pub fn enclosing_archive(path: &Path) -> Option<&Path> {
    path.ancestors().find(|part| (ends_with(part, ".zip") || is_tar(part)) && part.is_file())
}

/// Whether a path names an archive or something in one, and so cannot be written as plain text.
pub fn is_in_archive(path: &Path) -> bool {
    let is_packed = ends_with(path, ".gz") || ends_with(path, ".zip") || is_tar(path);
    (is_packed && !path.is_dir()) || enclosing_archive(path).is_some()
}

pub fn is_tar(path: &Path) -> bool {
    TAR_ENDINGS.iter().any(|ending| ends_with(path, ending))
}

fn ends_with(path: &Path, ending: &str) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    let start = name.len().checked_sub(ending.len());
    start.is_some_and(|start| name[start..].eq_ignore_ascii_case(ending.as_bytes()))
}

/// A stored name as a path that stays inside the archive; `None` for a folder.
pub fn relative_path(name: &str) -> Option<PathBuf> {
    // Windows PowerShell writes backslashes.
    const SEPARATORS: [char; 2] = ['/', '\\'];
    let parts = name.split(SEPARATORS).filter(|part| !matches!(*part, "" | "." | ".."));
    let path: PathBuf = parts.map(|part| part.replace(':', "_")).collect();
    (!name.ends_with(SEPARATORS) && path.file_name().is_some()).then_some(path)
}
