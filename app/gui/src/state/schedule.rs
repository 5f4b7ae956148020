//! One schedule in an instance's list: a file, a run, an edit, or what was remembered.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bookscan_engine::run::Progress;
use bookscan_engine::settings::Settings;
use bookscan_figure::Colour;
use bookscan_files::name_of;
use bookscan_history::Existing;
use bookscan_model::Submission;
use bookscan_round::{ScheduleSource, SubmissionFile};

pub type ScheduleId = u64;

/// Identifies schedules and their revisions, so that late results find their owner.
pub fn fresh_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// The schedule that a run continues from.
#[derive(Debug, Clone)]
pub struct Start {
    pub label: String,
    pub score: u64,
    pub source: ScheduleSource,
}

/// A run, and what made it.
pub struct Solved {
    pub progress: Progress,
    /// It has this in every plot and list.
    pub colour: Colour,
    pub settings: Settings,
    /// The command line, if it is a run of the user's program.
    pub command: Option<String>,
    pub start: Option<Start>,
}

/// A state that Undo or Redo can go back to.
#[derive(Clone)]
pub struct Version {
    pub submission: Arc<Submission>,
    pub score: u64,
}

#[derive(Default)]
pub struct History {
    pub undo: Vec<Version>,
    pub redo: Vec<Version>,
}

pub enum Origin {
    Run(Box<Solved>),
    File {
        is_valid: bool,
        /// What its last rewriting did to its score, which was `last_valid` when it was last valid.
        change: Option<i64>,
        last_valid: Option<u64>,
    },
    /// Changed by hand.
    Edit(History),
    /// With a sentence for each kind of change.
    Repair(Vec<String>),
    /// Opened from a version in the history.
    Version,
    /// The best in the history, which had it `from` a file or a run.
    Remembered {
        from: String,
    },
    /// Recovered, or adopted from an explanation or a plugin's step.
    Made,
}

pub struct Schedule {
    pub id: ScheduleId,
    /// Changes with the content.
    pub revision: u64,
    pub label: String,
    pub origin: Origin,
    pub source: ScheduleSource,
    /// Of an invalid file, the score of what can be followed.
    pub score: u64,
    /// Equal for equal content, which is how a schedule is known to be in a file.
    pub digest: u64,
}

impl Schedule {
    pub fn new(label: String, origin: Origin, submission: Arc<Submission>, score: u64) -> Self {
        let (id, digest) = (fresh_id(), submission.digest());
        let source = ScheduleSource::Held(submission);
        Self { id, revision: id, label, origin, source, score, digest }
    }

    pub fn of_file(file: &SubmissionFile) -> Self {
        let id = fresh_id();
        Self {
            id,
            revision: id,
            label: name_of(&file.path),
            origin: Origin::File {
                is_valid: file.is_valid,
                change: None,
                last_valid: file.is_valid.then_some(file.score),
            },
            source: ScheduleSource::File(file.path.clone()),
            score: file.score,
            digest: file.digest,
        }
    }

    pub fn set(&mut self, submission: Arc<Submission>, score: u64) {
        (self.digest, self.score, self.revision) = (submission.digest(), score, fresh_id());
        self.source = ScheduleSource::Held(submission);
    }

    /// Follows its file. Says whether that has changed.
    pub fn follow(&mut self, file: &SubmissionFile) -> bool {
        let has_changed = (self.digest, self.is_valid()) != (file.digest, file.is_valid);
        if has_changed {
            let before =
                if let Origin::File { last_valid, .. } = self.origin { last_valid } else { None };
            let now = file.is_valid.then_some(file.score);
            let change = now.zip(before).map(|(now, before)| now as i64 - before as i64);
            self.origin =
                Origin::File { is_valid: file.is_valid, change, last_valid: now.or(before) };
            (self.digest, self.score, self.revision) = (file.digest, file.score, fresh_id());
        }
        has_changed
    }

    pub fn path(&self) -> Option<&PathBuf> {
        match &self.source {
            ScheduleSource::File(path) => Some(path),
            ScheduleSource::Held(_) => None,
        }
    }

    /// Its content, unless that is in a file.
    pub fn version(&self) -> Option<Version> {
        match &self.source {
            ScheduleSource::Held(held) => {
                Some(Version { submission: Arc::clone(held), score: self.score })
            }
            ScheduleSource::File(_) => None,
        }
    }

    pub fn is_valid(&self) -> bool {
        !matches!(self.origin, Origin::File { is_valid: false, .. })
    }

    pub fn solved(&self) -> Option<&Solved> {
        if let Origin::Run(solved) = &self.origin { Some(solved) } else { None }
    }

    /// Whether it was taken from the history.
    pub fn is_recalled(&self) -> bool {
        matches!(self.origin, Origin::Version | Origin::Remembered { .. })
    }

    pub fn is_running(&self) -> bool {
        self.solved().is_some_and(|solved| solved.progress.stopped_by.is_none())
    }

    pub fn history(&self) -> Option<&History> {
        if let Origin::Edit(history) = &self.origin { Some(history) } else { None }
    }

    /// What a write over its file would replace.
    pub fn as_existing(&self) -> Existing {
        if self.is_valid() {
            Existing::Submission { score: self.score }
        } else {
            Existing::InvalidSubmission
        }
    }

    pub fn as_start(&self) -> Start {
        Start { label: self.label.clone(), score: self.score, source: self.source.clone() }
    }
}
