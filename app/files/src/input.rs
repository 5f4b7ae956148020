//! Reads a file, its start, or the list of an archive's files.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::archive::{self, Archive, enclosing_archive, is_tar, is_zip};
use crate::error::FileError;
use crate::gzip::{expand, gunzipped, is_gzip};
use crate::paths::is_stream;
use crate::printable::Printable;
use crate::spool::Replay;

/// No file within the instance limits needs to be larger.
const LARGEST_FILE: u64 = 12 << 30;

/// Tells by its content whether a member is one that an archive, named as a whole, may stand for.
pub type IsWanted = fn(&mut dyn Read) -> bool;

/// Reads a whole file. It may be compressed with gzip, be an archive with one file, or lie in an
/// archive, as `round.zip/input/a.txt` does.
pub fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    read_wanted(path, |_| true)
}

/// [`read`], where an archive may hold other files beside the one that is wanted.
pub fn read_wanted(path: &Path, is_wanted: IsWanted) -> Result<Vec<u8>, FileError> {
    let failed = |error: io::Error| FileError::io(path, "read", &error);
    if let Some(read) = with_member(path, is_wanted, |content| expand(content)) {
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
    unpack(bytes, is_wanted).map_err(failed)
}

/// What [`read_wanted`] would give, cut off one byte after `length`.
pub fn read_start(path: &Path, length: usize, is_wanted: IsWanted) -> Result<Vec<u8>, FileError> {
    if let Some(start) = with_member(path, is_wanted, |content| start_of(content, length)) {
        return start.map_err(|error| FileError::io(path, "read", &error));
    }
    let mut start = peek(path, length)?;
    if is_zip(&start) {
        // The directory of a zip archive is at its end.
        start = read_wanted(path, is_wanted)?;
        start.truncate(length + 1);
    }
    Ok(start)
}

/// The start of the very file or member that a path names, cut off one byte after `length`. An
/// archive as a whole is not looked into.
pub fn peek(path: &Path, length: usize) -> Result<Vec<u8>, FileError> {
    let is_member = enclosing_archive(path).is_some_and(|archive| archive != path);
    let in_archive = || with_member(path, |_| true, |content| start_of(content, length));
    let start = match is_member.then(in_archive).flatten() {
        Some(start) => start,
        None => gunzipped(open(path)?).and_then(|mut content| start_of(&mut content, length)),
    };
    start.map_err(|error| FileError::io(path, "read", &error))
}

/// The files in an archive, but for clutter, as paths through it.
pub fn members_of(path: &Path) -> Result<Vec<PathBuf>, FileError> {
    let archive = archive::open(path).map_err(|error| FileError::io(path, "read", &error))?;
    Ok(archive.visible_members().map(|member| path.join(member)).collect())
}

fn start_of(content: &mut dyn Read, length: usize) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    content.take(length as u64 + 1).read_to_end(&mut start).map(|_| start)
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

/// The content of a file's bytes: themselves, or what they expand to.
fn unpack(bytes: Vec<u8>, is_wanted: IsWanted) -> io::Result<Vec<u8>> {
    if is_zip(&bytes) {
        let archive = Archive::of_zip_bytes(bytes)?;
        return archive.with_content(only_member(&archive, is_wanted)?, |content| expand(content));
    }
    if is_gzip(&bytes) { expand(gunzipped(&bytes[..])?) } else { Ok(bytes) }
}

/// Passes on the content of a member, or of the one that a whole archive stands for. `None` if the
/// path leads through no archive.
fn with_member<T>(
    path: &Path,
    is_wanted: IsWanted,
    consume: impl FnOnce(&mut dyn Read) -> io::Result<T>,
) -> Option<io::Result<T>> {
    let outer = enclosing_archive(path)?;
    let member = path.strip_prefix(outer).ok()?;
    // A plain file that is merely called `.zip` is read as it is.
    if outer == path && !is_tar(path) && !peek(path, 4).is_ok_and(|start| is_zip(&start)) {
        return None;
    }
    Some(archive::open(outer).and_then(|archive| {
        let member = if outer == path { only_member(&archive, is_wanted)? } else { member };
        archive.with_content(member, consume)
    }))
}

/// What an archive stands for when it is named as a whole.
fn only_member(archive: &Archive, is_wanted: IsWanted) -> io::Result<&Path> {
    let mut members: Vec<&Path> = archive.visible_members().collect();
    if members.len() > 1 {
        let is_wanted = |member| archive.with_content(member, |content| Ok(is_wanted(content)));
        members.retain(|member| is_wanted(*member).unwrap_or(false));
    }
    match members[..] {
        [only] => Ok(only),
        [] => Err(io::Error::other("the archive holds no instance or submission")),
        [first, ..] => Err(io::Error::other(format!(
            "the archive holds {} instances and submissions; name one, as in ARCHIVE.zip/{}",
            members.len(),
            first.printable()
        ))),
    }
}
