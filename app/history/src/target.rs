//! What a save would destroy.

use std::fs;
use std::path::Path;

use bookscan_files as files;
use bookscan_model::Instance;
use bookscan_model::read::kind::Kind;
use bookscan_model::read::{data_files_in, kind_of, read_submission};

/// What a path holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    /// No file, or an empty one.
    Nothing,
    /// An instance, sound or not, or an archive with one.
    Instance,
    /// A valid submission for the instance in question.
    Submission {
        /// What it scores.
        score: u64,
    },
    /// A submission that is not valid for it.
    InvalidSubmission,
    /// Anything else, also a folder, a pipe or a device.
    Other,
}

/// Looks at a path that a submission for `instance` is about to be written to. Pipes and devices
/// are not read.
pub fn inspect_target(instance: &Instance, path: &Path) -> Existing {
    match fs::metadata(path) {
        _ if files::is_stream(path) => return Existing::Other,
        Ok(found) if !found.is_file() => return Existing::Other,
        Ok(found) if found.len() == 0 => return Existing::Nothing,
        Err(_) if files::enclosing_archive(path).is_none() => return Existing::Nothing,
        _ => {}
    }
    if is_instance_file(path) {
        return Existing::Instance;
    }
    let is_submission = kind_of(path) == Ok(Kind::Submission);
    if !is_submission && files::enclosing_archive(path).is_none() {
        return Existing::Other;
    }
    match read_submission(instance, path).map(|report| report.score()) {
        Ok(Some(score)) => Existing::Submission { score },
        Ok(None) if is_submission => Existing::InvalidSubmission,
        _ => Existing::Other,
    }
}

/// Whether a path holds an instance, sound or not. An archive does if any of its files does.
pub fn is_instance_file(path: &Path) -> bool {
    let is_instance = |path: &Path| kind_of(path) == Ok(Kind::Instance);
    match files::enclosing_archive(path) {
        Some(archive) if archive == path => data_files_in(archive)
            .is_ok_and(|members| members.iter().any(|member| is_instance(member))),
        Some(_) => is_instance(path),
        None => path.is_file() && is_instance(path),
    }
}
