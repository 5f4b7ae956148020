//! The parsers, applied to the bytes that `bookscan-files` finds at a path.

use std::io::Read;
use std::path::{Path, PathBuf};

use bookscan_files::{self as files, FileError};

use super::foreign::{Foreign, TELLING_START};
use super::instance::{Loaded, parse_instance};
use super::kind::{Kind, TELLING_BYTES, classify};
use super::submission::parse_submission;
use crate::{Instance, Report};

/// The bytes of an instance or a submission. Of a file that is plainly neither, only enough of its
/// start for the parsers to say so.
pub fn read_data(path: &Path) -> Result<Vec<u8>, FileError> {
    let start = files::read_start(path, TELLING_START, is_data)?;
    let is_enough = start.len() <= TELLING_START || Foreign::detect(&start).is_some();
    if is_enough { Ok(start) } else { files::read_wanted(path, is_data) }
}

/// Reads an instance file.
pub fn read_instance(path: &Path) -> Result<Loaded, FileError> {
    parse_instance(&read_data(path)?).map_err(|error| error.in_file(path))
}

/// Reads an instance again, which must be as it was.
pub fn read_unchanged(path: &Path, fingerprint: &str) -> Result<Loaded, FileError> {
    let loaded = read_instance(path)?;
    match loaded.instance.fingerprint() == fingerprint {
        true => Ok(loaded),
        false => Err(FileError::new(path, "the instance has changed since it was first read")),
    }
}

/// Reads and judges a submission file. Only an unreadable file is an error; faults are findings.
pub fn read_submission(instance: &Instance, path: &Path) -> Result<Report, FileError> {
    Ok(parse_submission(instance, &read_data(path)?))
}

/// Classifies a file by its first bytes. An archive as a whole is [`Kind::Binary`].
pub fn kind_of(path: &Path) -> Result<Kind, FileError> {
    files::peek(path, TELLING_BYTES).map(|start| classify(&start))
}

/// The instances and submissions in an archive that can be read, as paths through it.
pub fn data_files_in(archive: &Path) -> Result<Vec<PathBuf>, FileError> {
    let mut members = files::members_of(archive)?;
    members.retain(|member| kind_of(member).is_ok_and(Kind::is_data));
    Ok(members)
}

fn is_data(content: &mut dyn Read) -> bool {
    let mut start = Vec::new();
    let read = content.take(TELLING_BYTES as u64 + 1).read_to_end(&mut start);
    read.is_ok() && classify(&start).is_data()
}
