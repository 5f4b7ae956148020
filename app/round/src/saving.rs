//! Writing a submission without losing a better one, and never over an instance.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use bookscan_model::files::{self, FileError};
use bookscan_model::read::listed_sections;
use bookscan_model::{Instance, Submission, judge};

use crate::names::SET_ASIDE_EXTENSION;
use crate::target::{Existing, inspect_target, instance_in_the_way};

/// The extension of a better submission that is kept beside a worse one.
const BEST_EXTENSION: &str = "best";
/// Another save takes moments. A lock that lasts longer is some other program's, and is ignored.
const LONGEST_WAIT: Duration = Duration::from_secs(5);
const RETRY_AFTER: Duration = Duration::from_millis(10);

/// A save that can be taken back.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Written {
    /// The file.
    pub path: PathBuf,
    /// What it scores now.
    pub score: u64,
    /// What it held, if it existed.
    pub previous: Option<Vec<u8>>,
    /// Where the invalid submission that it held is kept.
    pub set_aside: Option<PathBuf>,
    digest: u64,
}

impl Written {
    /// Puts the previous bytes back, or removes the file, unless it has changed since.
    pub fn undo(&self) -> Result<(), FileError> {
        let path = &self.path;
        if listed_sections(&files::read(path)?).digest() != self.digest {
            return Err(FileError::new(
                path,
                "it has changed since it was saved, and is left alone",
            ));
        }
        match &self.previous {
            Some(bytes) => write_bytes(path, bytes),
            None => fs::remove_file(path).map_err(|error| FileError::io(path, "remove", &error)),
        }
    }
}

/// Writes a valid submission, unless the file already scores as much. It makes the folder, and
/// refuses to replace anything but a submission. An invalid one is first kept as `NAME.invalid`.
pub fn save_improvement(
    instance: &Instance,
    submission: &Submission,
    path: &Path,
) -> Result<Option<Written>, FileError> {
    let refusal = |cause: &str| FileError::new(path, cause);
    let score = judge(instance, submission).score();
    let score = score.ok_or_else(|| refusal("the schedule is invalid, and was not saved"))?;
    if files::is_in_archive(path) {
        return Err(refusal("a submission cannot be saved into an archive"));
    }
    files::create_folder(folder_of(path))?;
    let _turn = wait_for_turn(path);
    let existing = inspect_target(instance, path);
    match existing {
        Existing::Instance => return Err(instance_in_the_way(path)),
        Existing::Other => return Err(refusal("this is not a submission, and is left alone")),
        Existing::Submission { score: old } if old >= score => return Ok(None),
        Existing::Nothing | Existing::Submission { .. } | Existing::InvalidSubmission => {}
    }
    let previous = path.exists().then(|| read_bytes(path)).transpose()?;
    let invalid = previous.as_ref().filter(|_| existing == Existing::InvalidSubmission);
    let set_aside = invalid.map(|bytes| set_aside(path, bytes)).transpose()?;
    files::write_atomically(path, |out| submission.write(out))?;
    Ok(Some(Written {
        path: path.to_owned(),
        score,
        previous,
        set_aside,
        digest: submission.digest(),
    }))
}

/// What to do if the file to be replaced scores more.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WhenWorse {
    /// Keep the file's submission as `FILE.best`, and write.
    KeepBeside,
    /// Do not write, not even for an equal score.
    LeaveAlone,
}

/// The copy that holds the best of what a file has held.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Better {
    /// The copy.
    pub path: PathBuf,
    /// What it scores.
    pub score: u64,
}

/// How [`replace_submission`] ended.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Replaced {
    /// The file was written, and held nothing better.
    Plainly,
    /// The file was written over a better submission.
    KeepingBeside {
        /// What the file scored.
        previous_score: u64,
        /// A copy that scores at least that.
        copy: Better,
    },
    /// The file scores at least as much, and was not written.
    LeftAlone {
        /// What it scores.
        score: u64,
    },
}

/// Writes a submission of a known score to a path that the user chose, over anything but an
/// instance. The file is judged now, as it may have changed during a run.
pub fn replace_submission(
    instance: &Instance,
    submission: &Submission,
    score: u64,
    path: &Path,
    when_worse: WhenWorse,
) -> Result<Replaced, FileError> {
    let _turn = wait_for_turn(path);
    let replaced = match (inspect_target(instance, path), when_worse) {
        (Existing::Instance, _) => return Err(instance_in_the_way(path)),
        (Existing::Submission { score: old }, WhenWorse::LeaveAlone) if old >= score => {
            return Ok(Replaced::LeftAlone { score: old });
        }
        (Existing::Submission { score: old }, _) if old > score => {
            Replaced::KeepingBeside { previous_score: old, copy: keep_beside(instance, path, old)? }
        }
        _ => Replaced::Plainly,
    };
    files::write_atomically(path, |out| submission.write(out))?;
    Ok(replaced)
}

/// Copies a file to the first `.best` name that holds nothing, or a worse submission.
fn keep_beside(instance: &Instance, path: &Path, score: u64) -> Result<Better, FileError> {
    let mut number = 1;
    loop {
        let copy = numbered_copy(path, BEST_EXTENSION, number);
        match inspect_target(instance, &copy) {
            Existing::Submission { score: kept } if kept >= score => {
                return Ok(Better { path: copy, score: kept });
            }
            Existing::Nothing | Existing::Submission { .. } => {
                write_bytes(&copy, &read_bytes(path)?)?;
                return Ok(Better { path: copy, score });
            }
            Existing::Instance | Existing::InvalidSubmission | Existing::Other => number += 1,
        }
    }
}

fn set_aside(path: &Path, bytes: &[u8]) -> Result<PathBuf, FileError> {
    let mut number = 1;
    loop {
        let copy = numbered_copy(path, SET_ASIDE_EXTENSION, number);
        if !copy.exists() || (copy.is_file() && read_bytes(&copy).is_ok_and(|kept| kept == bytes)) {
            return write_bytes(&copy, bytes).map(|()| copy);
        }
        number += 1;
    }
}

fn numbered_copy(path: &Path, extension: &str, number: u64) -> PathBuf {
    match number {
        1 => path.with_added_extension(extension),
        _ => path.with_added_extension(format!("{extension}-{number}")),
    }
}

/// Locks the folder, where the system allows it, so that of two runs that end together the second
/// judges what the first wrote.
fn wait_for_turn(path: &Path) -> Option<File> {
    let (folder, began) = (File::open(folder_of(path)).ok()?, Instant::now());
    while matches!(folder.try_lock(), Err(TryLockError::WouldBlock))
        && began.elapsed() < LONGEST_WAIT
    {
        std::thread::sleep(RETRY_AFTER);
    }
    Some(folder)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The bytes as they are on disk, compressed or not.
fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    fs::read(path).map_err(|error| FileError::io(path, "read", &error))
}

fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    files::write_atomically(path, |out| out.write_all(bytes))
}
