//! Writing a submission without losing a better one, and never over an instance.

use std::path::{Path, PathBuf};
use std::time::Duration;

use bookscan_files::{self as files, FileError, FolderLock};
use bookscan_model::{Instance, Submission, judge};

use crate::operation::{OldContent, Operation};
use crate::target::{Existing, inspect_target, is_instance_file};

/// The tag of a better submission that is kept beside a worse one.
const BEST: &str = "best";
/// Another save takes moments. A lock that lasts longer is some other program's, and is ignored.
const LONGEST_WAIT: Duration = Duration::from_secs(5);

/// What to do if the file to be replaced scores more.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WhenWorse {
    /// Keep the file's submission as `FILE.best`, and write.
    KeepBeside,
    /// Do not write, not even for an equal score.
    LeaveAlone,
}

/// What came of [`Operation::save`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Saved {
    /// What the schedule scores.
    pub score: u64,
    /// What the file held.
    pub before: Existing,
    /// If not, the file scores at least as much.
    pub is_written: bool,
    /// If a better submission was replaced: a copy that scores at least as much, and its score.
    pub better_copy: Option<(PathBuf, u64)>,
}

/// Finds out, before any work is done, whether a submission can go to `path`.
pub fn check_submission_output(path: &Path, inputs: &[&Path]) -> Result<(), FileError> {
    files::check_output(path, inputs)?;
    if is_instance_file(path) { Err(instance_in_the_way(path)) } else { Ok(()) }
}

fn instance_in_the_way(path: &Path) -> FileError {
    FileError::new(path, "this file holds an instance; choose another name")
}

impl Operation {
    /// Writes a valid submission over anything but an instance. Both it and the file are judged now,
    /// as the file may have changed during a run.
    pub fn save(
        &self,
        instance: &Instance,
        submission: &Submission,
        path: &Path,
        when_worse: WhenWorse,
    ) -> Result<Saved, FileError> {
        let score = judge(instance, submission).score();
        let score = score
            .ok_or_else(|| FileError::new(path, "the schedule is invalid; repair it first"))?;
        // Of two runs that end together, the second must judge what the first wrote.
        let _turn = (!files::is_stream(path))
            .then(|| FolderLock::wait_for(files::folder_of(path), LONGEST_WAIT));
        let before = inspect_target(instance, path);
        let mut saved = Saved { score, before, is_written: true, better_copy: None };
        let old_content = match before {
            Existing::Instance => return Err(instance_in_the_way(path)),
            Existing::Submission { score: old }
                if old >= score && when_worse == WhenWorse::LeaveAlone =>
            {
                return Ok(Saved { is_written: false, ..saved });
            }
            Existing::Submission { score: old } if old > score => {
                let (copy, kept) = self.keep_best_beside(instance, path, old)?;
                saved.better_copy = Some((copy, kept));
                OldContent::Superseded
            }
            Existing::Submission { score: old } if old < score => OldContent::Superseded,
            Existing::Nothing => OldContent::Superseded,
            _ => OldContent::Precious,
        };
        self.write_over(path, old_content, |out| submission.write(out))?;
        Ok(saved)
    }

    /// Copies a file to the first `.best` name that holds nothing, or a worse submission.
    fn keep_best_beside(
        &self,
        instance: &Instance,
        path: &Path,
        score: u64,
    ) -> Result<(PathBuf, u64), FileError> {
        let mut names = files::names_beside(path, BEST);
        loop {
            let copy = names.next().unwrap_or_default();
            match inspect_target(instance, &copy) {
                Existing::Submission { score: kept } if kept >= score => return Ok((copy, kept)),
                Existing::Nothing | Existing::Submission { .. } => {
                    return self.copy(path, &copy).map(|()| (copy, score));
                }
                Existing::Instance | Existing::InvalidSubmission | Existing::Other => {}
            }
        }
    }
}
