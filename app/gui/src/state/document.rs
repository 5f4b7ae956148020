//! The open instance, with every schedule that has been made or opened for it.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bookscan_engine::bounds::Bounds;
use bookscan_engine::run::{Progress, Run};
use bookscan_experiment::best_known::best_known;
use bookscan_model::read::Loaded;
use bookscan_model::statistics::Statistics;
use bookscan_model::{Instance, Submission};

use super::Validation;

pub type EntryId = u64;

/// Identifies documents, entries and their revisions, so that late results find their owner.
fn fresh_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

pub enum Origin {
    Run(Box<Progress>),
    File {
        is_valid: bool,
    },
    /// Changed by hand; with the earlier versions and their scores.
    Edit(Vec<(Arc<Submission>, u64)>),
    /// Repaired or recovered.
    Made,
}

/// One schedule in the list.
pub struct Entry {
    pub id: EntryId,
    /// Changes with the submission.
    pub revision: u64,
    pub label: String,
    pub origin: Origin,
    pub submission: Arc<Submission>,
    pub score: u64,
    pub saved_revision: Option<u64>,
}

impl Entry {
    pub fn set(&mut self, submission: Arc<Submission>, score: u64) {
        (self.submission, self.score, self.revision) = (submission, score, fresh_id());
    }

    pub fn is_unsaved(&self) -> bool {
        self.score > 0
            && !matches!(self.origin, Origin::File { .. })
            && self.saved_revision != Some(self.revision)
    }

    pub fn is_valid(&self) -> bool {
        !matches!(self.origin, Origin::File { is_valid: false })
    }

    pub fn progress(&self) -> Option<&Progress> {
        if let Origin::Run(progress) = &self.origin { Some(progress) } else { None }
    }
}

pub struct Document {
    pub id: u64,
    pub name: String,
    /// `None` for an example or a generated instance.
    pub path: Option<PathBuf>,
    pub instance: Arc<Instance>,
    pub warnings: Vec<String>,
    pub statistics: Statistics,
    pub bounds: Bounds,
    pub fingerprint: String,
    /// For display alone.
    pub best_known: Option<u64>,
    pub entries: Vec<Entry>,
    pub selected: Option<EntryId>,
    /// The run in progress, and its entry.
    pub run: Option<(Run, EntryId)>,
    /// Whether a run is about to start.
    pub is_starting: bool,
    pub runs_started: usize,
    pub validation: Option<Validation>,
}

impl Document {
    /// Takes a while on a large instance.
    pub fn new(name: String, path: Option<PathBuf>, Loaded { instance, warnings }: Loaded) -> Self {
        let fingerprint = instance.fingerprint();
        Self {
            id: fresh_id(),
            name,
            path,
            warnings,
            statistics: Statistics::new(&instance),
            bounds: Bounds::new(&instance),
            best_known: best_known(&fingerprint),
            fingerprint,
            instance: Arc::new(instance),
            entries: Vec::new(),
            selected: None,
            run: None,
            is_starting: false,
            runs_started: 0,
            validation: None,
        }
    }

    /// Adds a schedule and selects it.
    pub fn add(
        &mut self,
        label: String,
        origin: Origin,
        submission: Submission,
        score: u64,
    ) -> EntryId {
        let (id, submission) = (fresh_id(), Arc::new(submission));
        self.entries.push(Entry {
            id,
            revision: id,
            label,
            origin,
            submission,
            score,
            saved_revision: None,
        });
        self.selected = Some(id);
        id
    }

    pub fn entry(&self, id: EntryId) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.id == id)
    }

    pub fn entry_mut(&mut self, id: EntryId) -> Option<&mut Entry> {
        self.entries.iter_mut().find(|entry| entry.id == id)
    }

    pub fn selected_entry(&self) -> Option<&Entry> {
        self.entry(self.selected?)
    }

    /// The selected run, or else the latest.
    pub fn shown_run(&self) -> Option<(&Entry, &Progress)> {
        self.selected_entry()
            .into_iter()
            .chain(self.entries.iter().rev())
            .find_map(|entry| Some((entry, entry.progress()?)))
    }

    pub fn best_unsaved(&self) -> Option<&Entry> {
        self.entries.iter().filter(|entry| entry.is_unsaved()).max_by_key(|entry| entry.score)
    }

    pub fn is_running(&self) -> bool {
        self.run.is_some() || self.is_starting
    }

    /// The tightest bound from any source.
    pub fn bound(&self) -> u64 {
        self.entries
            .iter()
            .filter_map(|entry| entry.progress()?.bound)
            .fold(self.bounds.tightest(), u64::min)
    }

    /// The name without its extension, for naming other files.
    pub fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(&self.name, |parts| parts.0)
    }
}
