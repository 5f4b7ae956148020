//! The result of a scan: each instance with its submissions, and the files that could not be used.

use std::path::PathBuf;

use bookscan_files::Printable;
use bookscan_history::{InstanceSummary, Remembered, UpperBound};
use bookscan_model::counted;

use crate::columns::Column;
use crate::loading::ScheduleSource;
use crate::names;
use crate::standing::Standing;

/// A judged file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SubmissionFile {
    /// The file.
    pub path: PathBuf,
    /// Its score; if it is invalid, the score of what can be followed.
    pub score: u64,
    /// Whether the contest would accept it.
    pub is_valid: bool,
    /// The digest of what was scored.
    pub digest: u64,
}

/// An instance and all that is known of it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    /// The instance.
    pub instance: InstanceSummary,
    /// The valid and invalid files that are paired with it, by path.
    pub submissions: Vec<SubmissionFile>,
    /// What limits its score.
    pub bound: UpperBound,
    /// The history's best schedule, if it beats every file.
    pub remembered: Option<Remembered>,
}

impl Row {
    /// An instance with these files, and nothing from the history.
    pub fn new(instance: InstanceSummary, submissions: Vec<SubmissionFile>) -> Self {
        Self {
            bound: UpperBound::crude(instance.crude_bound),
            instance,
            submissions,
            remembered: None,
        }
    }

    /// The remembered schedule, or else the best file.
    pub fn best_schedule(&self) -> Option<ScheduleSource> {
        let remembered =
            self.remembered.as_ref().map(|one| ScheduleSource::Held(one.submission.clone()));
        remembered.or_else(|| Some(ScheduleSource::File(self.best()?.path.clone())))
    }

    /// The best valid file. Among equals, a file comes before its `.old` and `.best` copies.
    pub fn best(&self) -> Option<&SubmissionFile> {
        let valid = self.submissions.iter().rev().filter(|file| file.is_valid);
        valid.max_by_key(|file| (file.score, !names::is_copy(&file.path)))
    }

    /// Where the files stand.
    pub fn standing(&self) -> Standing {
        Standing::new(&self.instance, self.best().map(|file| file.score), self.bound)
    }
}

/// Why a file does not count.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProblemKind {
    /// A submission that breaks the rules of its instance.
    InvalidSubmission,
    /// An instance with a fault.
    InvalidInstance,
    /// A submission for none of the instances.
    FitsNone,
    /// A submission that is valid for several instances, and named after no single one.
    FitsSeveral,
    /// A file or folder that cannot be read, or cannot be watched.
    Unreadable,
    /// A file that was asked for by name, and is neither an instance nor a submission.
    NotOurs,
}

/// A file that does not count.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Problem {
    /// The file.
    pub file: PathBuf,
    /// The kind of reason.
    pub kind: ProblemKind,
    /// The line and the cause, without the path.
    pub message: String,
}

/// Every open instance, and every file that does not count.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Scoreboard {
    /// One for each fingerprint, by name.
    pub rows: Vec<Row>,
    /// Folders and archives by name, and then solvers, the latest first.
    pub columns: Vec<Column>,
    /// By path.
    pub problems: Vec<Problem>,
    /// Files of other problems, by path.
    pub passed_over: Vec<PathBuf>,
}

impl Scoreboard {
    /// The best valid files' scores added up.
    pub fn total(&self) -> u64 {
        self.rows.iter().filter_map(Row::best).map(|file| file.score).sum()
    }
}

/// One line about all the files of other problems, if there are any.
pub fn describe_passed_over(files: &[PathBuf]) -> Option<String> {
    let (first, count) = (files.first()?.printable(), counted(files.len(), "file"));
    Some(match files.len() {
        1 => format!("passed over {first}, which is for another problem or holds other data"),
        _ => format!(
            "passed over {count} that are for another problem or hold other data, such as {first}"
        ),
    })
}
