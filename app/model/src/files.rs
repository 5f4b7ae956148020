//! Reading whole files, and writing them so that a failure never leaves half of one.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::archive::{self, Zip};
pub use crate::archive::{enclosing_zip, is_clutter, is_in_archive};
pub use crate::file_error::FileError;
use crate::read::kind::Kind;

/// No file within the instance limits needs to be larger.
const LARGEST_FILE: u64 = 12 << 30;

/// Reads a whole file. It may be compressed with gzip, be a zip archive with one data file, or lie
/// in a zip archive, as `round.zip/input/a.txt` does.
pub fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    let failed = |error: io::Error| FileError::io(path, "read", &error);
    if let Some(read) = with_member(path, |content| archive::expand(content)) {
        return read.map_err(failed);
    }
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
    archive::unpack(bytes).map_err(failed)
}

/// Classifies a file by its first bytes. A zip archive as a whole is [`Kind::Other`].
pub fn kind_of(path: &Path) -> Result<Kind, FileError> {
    with_member(path, |content| archive::kind_of_content(content))
        .unwrap_or_else(|| archive::kind_of_content(archive::gunzipped(File::open(path)?)?))
        .map_err(|error| FileError::io(path, "read", &error))
}

/// The instances and submissions in a zip archive, as paths through it.
pub fn data_files_in(zip: &Path) -> Result<Vec<PathBuf>, FileError> {
    let members = Zip::open(zip).and_then(|mut archive| archive.data_files());
    let members = members.map_err(|error| FileError::io(zip, "read", &error))?;
    Ok(members.into_iter().map(|(_, member)| zip.join(member)).collect())
}

/// Passes on the content of a file in a zip archive; `None` if the path leads through none.
fn with_member<T>(
    path: &Path,
    consume: impl FnOnce(&mut dyn Read) -> io::Result<T>,
) -> Option<io::Result<T>> {
    let zip = enclosing_zip(path).filter(|&zip| zip != path)?;
    let member = path.strip_prefix(zip).ok()?;
    Some(Zip::open(zip).and_then(|mut archive| {
        let index = archive.find(member)?;
        consume(&mut archive.content(index)?)
    }))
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

/// Whether a path is a device or a pipe, which can be neither read twice nor replaced by renaming.
pub fn is_stream(path: &Path) -> bool {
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
