//! Reads versions from the history, and writes their submissions back.

use std::collections::HashSet;
use std::path::PathBuf;

use bookscan_engine::Solution;
use bookscan_files::{self as files, FileError};
use bookscan_history::{CopyId, History, HistoryError, Operation, Version};
use bookscan_model::read::parse_submission;
use bookscan_round::InstanceSource;
use bookscan_round::versions::{self, Comparison, Restoration, predecessors};

/// The versions of the open round, or of everything if none is open.
#[derive(Default)]
pub struct Versions {
    /// Oldest first.
    pub all: Vec<Version>,
    /// For each: the index of the one before it of the same source, and what it gained on that.
    pub steps: Vec<Option<(usize, Option<i64>)>>,
}

impl Versions {
    pub fn read(history: &History, round: HashSet<String>) -> Result<Self, HistoryError> {
        let all = versions::list(history, Some(&round).filter(|round| !round.is_empty()))?;
        let step = |(version, before): (&Version, Option<usize>)| {
            Some((before?, Comparison::gain_between(&all[before?], version)))
        };
        let steps = all.iter().zip(predecessors(&all)).map(step).collect();
        Ok(Self { all, steps })
    }
}

/// A schedule in the history that is to join an instance's list.
pub struct Wanted {
    pub instance: InstanceSource,
    pub label: String,
    pub copy: Option<CopyId>,
}

pub struct Fetched {
    pub fingerprint: String,
    pub label: String,
    pub solution: Solution,
}

impl Wanted {
    pub fn fetch(self, history: &History) -> Result<Fetched, HistoryError> {
        let Self { instance, label, copy } = self;
        let cannot = |cause: HistoryError| {
            HistoryError::Missing(format!(
                "{label} on {} cannot be opened: {cause}",
                instance.summary.name
            ))
        };
        let report = parse_submission(&*instance.load()?, &history.content(copy).map_err(cannot)?);
        let solution = Solution { score: report.usable_score, submission: report.usable };
        Ok(Fetched { fingerprint: instance.summary.fingerprint, label, solution })
    }
}

pub struct Restored {
    pub title: String,
    /// As the system spells them.
    pub written: Vec<PathBuf>,
    pub failures: Vec<FileError>,
}

/// One failure does not stop the others.
pub fn restore(history: &History, title: String, plan: &[Restoration]) -> Restored {
    let operation = Operation::new(history, format!("the restoring of {title}"));
    let mut restored = Restored { title, written: Vec::new(), failures: Vec::new() };
    for restoration in plan {
        match restoration.carry_out(history, &operation) {
            Ok(()) => restored.written.push(files::real_path(&restoration.path)),
            Err(error) => restored.failures.push(error),
        }
    }
    restored
}
