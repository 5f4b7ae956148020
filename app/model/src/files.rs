//! Reading whole files, and writing them so that a failure never leaves half of one.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// No file within the instance limits needs to be larger.
const LARGEST_FILE: u64 = 12 << 30;

/// A file that cannot be used: which, where in it, and why.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}: {}{cause}", path.display(), line.map(|n| format!("line {n}: ")).unwrap_or_default())]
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

/// Reads a whole file.
pub fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    let failed = |error: io::Error| FileError::io(path, "read", &error);
    let file = File::open(path).map_err(failed)?;
    let metadata = file.metadata().map_err(failed)?;
    if metadata.is_dir() {
        return Err(FileError::new(path, "this is a folder, not a file"));
    }
    if metadata.len() > LARGEST_FILE {
        return Err(FileError::new(path, "the file is larger than the limit of 12 GiB"));
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(metadata.len() as usize + 1).map_err(|error| failed(error.into()))?;
    file.take(LARGEST_FILE).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
}

/// Writes a file beside `path`, then renames it into place.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    let fill = |file: &File| {
        let mut out = BufWriter::new(file);
        write(&mut out).and_then(|()| out.flush())
    };
    let attempt = || {
        if is_stream(path) {
            return fill(&File::options().append(true).open(path)?);
        }
        let target = resolved(path);
        let temporary = temporary_beside(&target)?;
        fill(temporary.as_file())?;
        if let Ok(old) = fs::metadata(&target) {
            temporary.as_file().set_permissions(old.permissions())?;
        }
        temporary.as_file().sync_all()?;
        temporary.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| FileError::io(path, "write", &error))
}

/// [`write_atomically`] for text that is already in memory.
pub fn write_text(path: &Path, text: &str) -> Result<(), FileError> {
    write_atomically(path, |out| out.write_all(text.as_bytes()))
}

/// Makes a folder and its parents.
pub fn create_folder(path: &Path) -> Result<(), FileError> {
    fs::create_dir_all(path).map_err(|error| FileError::io(path, "create", &error))
}

/// Finds out, before any work is done, whether `path` can be written without harming an input.
pub fn check_output(path: &Path, inputs: &[&Path]) -> Result<(), FileError> {
    if path.is_dir() {
        return Err(FileError::new(path, "this is a folder; name a file in it"));
    }
    if is_stream(path) {
        return Ok(());
    }
    let target = resolved(path);
    if inputs.iter().any(|input| resolved(input) == target) {
        return Err(FileError::new(path, "this file is an input; choose another name"));
    }
    temporary_beside(&target).map(drop).map_err(|error| FileError::io(path, "write", &error))
}

/// Devices and pipes cannot be replaced by renaming.
fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Follows links, so that saving changes the file and leaves the link.
fn resolved(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn temporary_beside(target: &Path) -> io::Result<NamedTempFile> {
    if fs::metadata(target).is_ok_and(|found| found.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    // Creating the file ourselves gives it the usual permissions instead of private ones.
    tempfile::Builder::new()
        .prefix(".bookscan-")
        .suffix(".part")
        .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))
}
