//! The result of a scan: each instance with its submissions, and the files that could not be used.

use std::path::PathBuf;
use std::sync::Arc;

use bookscan_model::Submission;

use crate::names;
use crate::standing::Standing;
use crate::summary::InstanceSummary;

/// A judged file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SubmissionFile {
    /// The file.
    pub path: PathBuf,
    /// Its score; if it is invalid, the score of what can be followed.
    pub score: u64,
    /// Whether the contest would accept it.
    pub is_valid: bool,
    /// [`Submission::digest`] of what was scored.
    pub digest: u64,
}

/// A schedule from the store.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Remembered {
    /// The schedule, which is valid.
    pub submission: Arc<Submission>,
    /// The judge's score.
    pub score: u64,
    /// Where it came from.
    pub label: String,
}

/// An instance and all that is known of it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    /// The instance.
    pub instance: InstanceSummary,
    /// The valid and invalid files that are paired with it, by path.
    pub submissions: Vec<SubmissionFile>,
    /// A tightened bound from the store, unless a schedule beats it.
    pub bound: Option<u64>,
    /// The store's schedule, if it beats every file.
    pub remembered: Option<Remembered>,
}

impl Row {
    /// The best valid file. Among equals, a file comes before its `.old` and `.best` copies.
    pub fn best(&self) -> Option<&SubmissionFile> {
        let valid = self.submissions.iter().rev().filter(|file| file.is_valid);
        valid.max_by_key(|file| (file.score, !names::is_copy(&file.path)))
    }

    /// Where the files stand.
    pub fn standing(&self) -> Standing {
        Standing {
            name: self.instance.name.clone(),
            score: self.best().map(|file| file.score),
            best_known: self.instance.best_known,
            bound: self.bound.unwrap_or(self.instance.crude_bound),
            is_tightened: self.bound.is_some(),
        }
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
    /// By path.
    pub problems: Vec<Problem>,
}

impl Scoreboard {
    /// The best valid files' scores added up.
    pub fn total(&self) -> u64 {
        self.rows.iter().filter_map(Row::best).map(|file| file.score).sum()
    }
}
