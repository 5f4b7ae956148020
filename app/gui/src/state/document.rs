//! One instance of the round, with every schedule that has been made or opened for it.

use std::sync::Arc;

use bookscan_files::name_of;
use bookscan_history::{InstanceSummary, UpperBound};
use bookscan_model::Instance;
use bookscan_round::{Row, ScheduleSource, Standing, SubmissionFile, tell_apart};

use super::schedule::{Origin, Schedule, ScheduleId, Solved};

pub struct Document {
    pub summary: InstanceSummary,
    /// Kept in memory only if no file holds it.
    pub held: Option<Arc<Instance>>,
    pub entries: Vec<Schedule>,
    pub selected: Option<ScheduleId>,
    pub runs_started: usize,
    /// Whether the background has had its turn at the bound.
    pub was_bounded: bool,
    /// Whether it came with bookscan, and so is no part of the user's round.
    pub is_sample: bool,
    /// From any source. It also knows the scores of searches whose schedules were not kept.
    bound: UpperBound,
    /// What the history has, or need not have.
    pub stored_score: u64,
    pub stored_bound: u64,
}

/// A file that was added or rewritten on disk.
pub struct FileNews {
    pub label: String,
    /// `None` if it is invalid.
    pub score: Option<u64>,
    pub change: Option<i64>,
}

impl Document {
    pub fn new(summary: InstanceSummary) -> Self {
        Self {
            held: None,
            entries: Vec::new(),
            selected: None,
            runs_started: 0,
            was_bounded: false,
            is_sample: false,
            bound: UpperBound::crude(summary.crude_bound),
            stored_score: 0,
            stored_bound: summary.crude_bound,
            summary,
        }
    }

    pub fn fingerprint(&self) -> &str {
        &self.summary.fingerprint
    }

    /// Adds a schedule and selects it.
    pub fn add(&mut self, entry: Schedule) -> ScheduleId {
        let id = entry.id;
        self.entries.push(entry);
        self.selected = Some(id);
        id
    }

    pub fn remove(&mut self, id: ScheduleId) -> Option<Schedule> {
        let removed = self.entries.remove(self.entries.iter().position(|entry| entry.id == id)?);
        self.mend_selection();
        Some(removed)
    }

    pub fn entry(&self, id: ScheduleId) -> Option<&Schedule> {
        self.entries.iter().find(|entry| entry.id == id)
    }

    pub fn entry_mut(&mut self, id: ScheduleId) -> Option<&mut Schedule> {
        self.entries.iter_mut().find(|entry| entry.id == id)
    }

    pub fn selected_entry(&self) -> Option<&Schedule> {
        self.entry(self.selected?)
    }

    /// The selected run, or else the latest.
    pub fn shown_run(&self) -> Option<(&Schedule, &Solved)> {
        let mut entries = self.selected_entry().into_iter().chain(self.entries.iter().rev());
        entries.find_map(|entry| Some((entry, entry.solved()?)))
    }

    /// The best valid schedule. Among equals a file wins, and then the earliest.
    pub fn best(&self) -> Option<&Schedule> {
        let valid = self.entries.iter().rev().filter(|entry| entry.is_valid());
        valid.max_by_key(|entry| (entry.score, entry.path().is_some()))
    }

    pub fn best_score(&self) -> Option<u64> {
        self.best().map(|best| best.score)
    }

    fn files(&self) -> impl Iterator<Item = &Schedule> {
        self.entries.iter().filter(|entry| entry.path().is_some())
    }

    /// Whether no file holds this schedule now.
    pub fn is_unsaved(&self, entry: &Schedule) -> bool {
        entry.score > 0
            && entry.path().is_none()
            && !self.files().any(|file| file.is_valid() && file.digest == entry.digest)
    }

    /// The best schedule, if it beats every file.
    pub fn improvement(&self) -> Option<&Schedule> {
        self.best().filter(|best| best.path().is_none() && best.score > 0)
    }

    /// The best of the schedules that were made here and are in no file: an improvement, or work by hand.
    pub fn new_work(&self) -> Option<&Schedule> {
        self.improvement().filter(|best| !best.is_recalled()).or(self.best_unsaved_edit(|_| true))
    }

    /// The best of the new work that closing would lose. A sound history holds each instance's best
    /// schedule, but not an instance that has no file, nor what a run has yet to find.
    pub fn at_stake(&self, is_history_sound: bool) -> Option<&Schedule> {
        let best = self.best().map(|best| best.id);
        match is_history_sound
            && self.held.is_none()
            && !self.entries.iter().any(Schedule::is_running)
        {
            true => self
                .best_unsaved_edit(|edit| Some(edit.id) != best || edit.score < self.stored_score),
            false => self.new_work(),
        }
    }

    fn best_unsaved_edit(&self, counts: impl Fn(&Schedule) -> bool) -> Option<&Schedule> {
        let is_edited =
            |entry: &Schedule| entry.history().is_some_and(|past| !past.undo.is_empty());
        let edits = self
            .entries
            .iter()
            .filter(|entry| is_edited(entry) && self.is_unsaved(entry) && counts(entry));
        edits.max_by_key(|entry| entry.score)
    }

    /// What the latest rewrite of one of its files did to that file's score.
    pub fn latest_change(&self) -> Option<i64> {
        let rewrites = self.files().filter_map(|file| match file.origin {
            Origin::File { change, .. } => Some((file.revision, change?)),
            _ => None,
        });
        rewrites.max().map(|(_, change)| change)
    }

    /// The one bound that every view shows.
    pub fn bound(&self) -> u64 {
        self.known_bound().value()
    }

    fn known_bound(&self) -> UpperBound {
        self.bound.reaching(self.best_score().unwrap_or(0))
    }

    /// Takes in what a search has proved, and what it has reached.
    pub fn tighten(&mut self, bound: u64, reached: u64) {
        self.bound = self.known_bound().reaching(reached).tightened(Some(bound));
    }

    /// Whether the bound says something about a schedule, rather than about the bound.
    pub fn is_tightened(&self) -> bool {
        self.summary.is_tight(self.bound(), self.known_bound().reached())
    }

    pub fn is_solved(&self) -> bool {
        self.best_score().unwrap_or(0) >= self.bound()
    }

    /// Of its best schedule.
    pub fn standing(&self) -> Standing {
        self.standing_of(self.best_score())
    }

    pub fn standing_of(&self, score: Option<u64>) -> Standing {
        Standing::new(&self.summary, score, self.known_bound())
    }

    /// The document as the scanner would describe it.
    pub fn as_row(&self) -> Row {
        let submissions = self.entries.iter().filter_map(|entry| {
            let (score, is_valid, digest) = (entry.score, entry.is_valid(), entry.digest);
            Some(SubmissionFile { path: entry.path()?.clone(), score, is_valid, digest })
        });
        Row::new(self.summary.clone(), submissions.collect())
    }

    /// Takes in a fresh scan of its files, and lists those that changed.
    pub fn follow(&mut self, row: Row) -> Vec<FileNews> {
        self.summary = row.instance;
        if let Some(bound) = row.bound.proved() {
            self.tighten(bound, 0);
            self.stored_bound = self.stored_bound.min(bound);
        }
        self.entries.retain(|entry| {
            entry.path().is_none_or(|path| row.submissions.iter().any(|file| file.path == *path))
        });
        let news = row.submissions.iter().filter_map(|file| self.note_file(file)).collect();
        self.tell_files_apart();

        // The history's best is listed only while nothing else here is as good.
        let is_remembered = |entry: &Schedule| matches!(entry.origin, Origin::Remembered { .. });
        let best_file = self.files().filter(|file| file.is_valid()).map(|file| file.score).max();
        self.entries.retain(|entry| !is_remembered(entry) || Some(entry.score) > best_file);
        if let Some(kept) = row.remembered.filter(|kept| Some(kept.score) > self.best_score()) {
            self.entries.retain(|entry| !is_remembered(entry));
            let (label, origin) =
                ("Remembered best".into(), Origin::Remembered { from: kept.label });
            self.stored_score = self.stored_score.max(kept.score);
            self.entries.push(Schedule::new(label, origin, kept.submission, kept.score));
        }
        self.mend_selection();
        news
    }

    /// Lists a file, or follows it if it is listed. Returns news unless it is as it was.
    pub fn note_file(&mut self, file: &SubmissionFile) -> Option<FileNews> {
        let listed = self.entries.iter().position(|entry| entry.path() == Some(&file.path));
        let index = match listed {
            Some(index) => self.entries[index].follow(file).then_some(index)?,
            None => {
                self.entries.push(Schedule::of_file(file));
                self.entries.len() - 1
            }
        };
        let entry = &self.entries[index];
        let change = if let Origin::File { change, .. } = entry.origin { change } else { None };
        let score = file.is_valid.then_some(file.score);
        Some(FileNews { label: entry.label.clone(), score, change })
    }

    /// Puts their folders before the names that several files have, unless the user has renamed them.
    fn tell_files_apart(&mut self) {
        let files =
            self.entries.iter_mut().filter_map(|Schedule { label, source, .. }| match source {
                ScheduleSource::File(path) if label.rsplit('/').next() == Some(&name_of(path)) => {
                    *label = name_of(path);
                    Some((label, path.as_path()))
                }
                _ => None,
            });
        tell_apart(files.collect());
    }

    fn mend_selection(&mut self) {
        if self.selected_entry().is_none() {
            self.selected = self.best().or(self.entries.first()).map(|entry| entry.id);
        }
    }
}
