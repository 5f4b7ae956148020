//! Reads a file, its start, or the list of an archive's files.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::archive::{self, Zip, enclosing_zip};
use super::error::FileError;
use super::paths::is_stream;
use super::spool::Replay;
use crate::read::kind::Kind;

/// No file within the instance limits needs to be larger.
const LARGEST_FILE: u64 = 12 << 30;
/// [`read_start`] gives more than this only if the file has more.
pub const START_BYTES: usize = 1 << 20;

/// Reads a whole file. It may be compressed with gzip, be a zip archive with one data file, or lie
/// in a zip archive, as `round.zip/input/a.txt` does.
pub fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    let failed = |error: io::Error| FileError::io(path, "read", &error);
    if let Some(read) = with_member(path, |content| archive::expand(content)) {
        return read.map_err(failed);
    }
    let too_large = || FileError::new(path, "the file is larger than the limit of 12 GiB");
    let (content, size) = (open(path)?, path.metadata().map_or(0, |found| found.len()));
    if size > LARGEST_FILE {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize + 1).map_err(|error| failed(error.into()))?;
    if content.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(failed)? as u64 > LARGEST_FILE
    {
        return Err(too_large());
    }
    archive::unpack(bytes).map_err(failed)
}

/// What [`read`] would give, cut off one byte after [`START_BYTES`].
pub fn read_start(path: &Path) -> Result<Vec<u8>, FileError> {
    let failed = |error: io::Error| FileError::io(path, "read", &error);
    let start_of = |content: &mut dyn Read| {
        let mut start = Vec::new();
        content.take(START_BYTES as u64 + 1).read_to_end(&mut start).map(|_| start)
    };
    if let Some(start) = with_member(path, start_of) {
        return start.map_err(failed);
    }
    let start = start_of(&mut archive::gunzipped(open(path)?).map_err(failed)?).map_err(failed)?;
    if !archive::is_zip(&start) {
        Ok(start)
    } else if is_stream(path) {
        // The directory of a zip archive is at its end.
        start_of(&mut &read(path)?[..]).map_err(failed)
    } else {
        Zip::open(path).and_then(|mut zip| start_of(&mut zip.only_content()?)).map_err(failed)
    }
}

/// Classifies a file by its first bytes. A zip archive as a whole is [`Kind::Other`].
pub fn kind_of(path: &Path) -> Result<Kind, FileError> {
    let kind = match with_member(path, |content| archive::kind_of_content(content)) {
        Some(kind) => kind,
        None => archive::gunzipped(open(path)?).and_then(archive::kind_of_content),
    };
    kind.map_err(|error| FileError::io(path, "read", &error))
}

fn open(path: &Path) -> Result<Box<dyn Read>, FileError> {
    let failed = |error: io::Error| FileError::io(path, "read", &error);
    if is_stream(path) {
        Ok(Box::new(Replay::open(path).map_err(failed)?))
    } else if path.is_dir() {
        Err(FileError::new(path, "this is a folder, not a file"))
    } else {
        Ok(Box::new(File::open(path).map_err(failed)?))
    }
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
