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
    pub schedules: Vec<Schedule>,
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
            schedules: Vec::new(),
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
    pub fn add(&mut self, schedule: Schedule) -> ScheduleId {
        let id = schedule.id;
        self.schedules.push(schedule);
        self.selected = Some(id);
        id
    }

    pub fn remove(&mut self, id: ScheduleId) -> Option<Schedule> {
        let removed =
            self.schedules.remove(self.schedules.iter().position(|schedule| schedule.id == id)?);
        self.mend_selection();
        Some(removed)
    }

    pub fn schedule(&self, id: ScheduleId) -> Option<&Schedule> {
        self.schedules.iter().find(|schedule| schedule.id == id)
    }

    pub fn schedule_mut(&mut self, id: ScheduleId) -> Option<&mut Schedule> {
        self.schedules.iter_mut().find(|schedule| schedule.id == id)
    }

    pub fn selected_schedule(&self) -> Option<&Schedule> {
        self.schedule(self.selected?)
    }

    /// The selected run, or else the latest.
    pub fn shown_run(&self) -> Option<(&Schedule, &Solved)> {
        let mut schedules = self.selected_schedule().into_iter().chain(self.schedules.iter().rev());
        schedules.find_map(|schedule| Some((schedule, schedule.solved()?)))
    }

    /// The best valid schedule. Among equals a file wins, and then the earliest.
    pub fn best(&self) -> Option<&Schedule> {
        let valid = self.schedules.iter().rev().filter(|schedule| schedule.is_valid());
        valid.max_by_key(|schedule| (schedule.score, schedule.path().is_some()))
    }

    pub fn best_score(&self) -> Option<u64> {
        self.best().map(|best| best.score)
    }

    fn files(&self) -> impl Iterator<Item = &Schedule> {
        self.schedules.iter().filter(|schedule| schedule.path().is_some())
    }

    /// Whether no file holds this schedule now.
    pub fn is_unsaved(&self, schedule: &Schedule) -> bool {
        schedule.score > 0
            && schedule.path().is_none()
            && !self.files().any(|file| file.is_valid() && file.digest == schedule.digest)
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
            && !self.schedules.iter().any(Schedule::is_running)
        {
            true => self
                .best_unsaved_edit(|edit| Some(edit.id) != best || edit.score < self.stored_score),
            false => self.new_work(),
        }
    }

    fn best_unsaved_edit(&self, counts: impl Fn(&Schedule) -> bool) -> Option<&Schedule> {
        let is_edited =
            |schedule: &Schedule| schedule.history().is_some_and(|past| !past.undo.is_empty());
        let edits = self.schedules.iter().filter(|schedule| {
            is_edited(schedule) && self.is_unsaved(schedule) && counts(schedule)
        });
        edits.max_by_key(|schedule| schedule.score)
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
        let submissions = self.schedules.iter().filter_map(|schedule| {
            let (score, is_valid, digest) = (schedule.score, schedule.is_valid(), schedule.digest);
            Some(SubmissionFile { path: schedule.path()?.clone(), score, is_valid, digest })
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
        self.schedules.retain(|schedule| {
            schedule.path().is_none_or(|path| row.submissions.iter().any(|file| file.path == *path))
        });
        let news = row.submissions.iter().filter_map(|file| self.note_file(file)).collect();
        self.tell_files_apart();

        // The history's best is listed only while nothing else here is as good.
        let is_remembered =
            |schedule: &Schedule| matches!(schedule.origin, Origin::Remembered { .. });
        let best_file = self.files().filter(|file| file.is_valid()).map(|file| file.score).max();
        self.schedules
            .retain(|schedule| !is_remembered(schedule) || Some(schedule.score) > best_file);
        if let Some(kept) = row.remembered.filter(|kept| Some(kept.score) > self.best_score()) {
            self.schedules.retain(|schedule| !is_remembered(schedule));
            let (label, origin) =
                ("Remembered best".into(), Origin::Remembered { from: kept.label });
            self.stored_score = self.stored_score.max(kept.score);
            self.schedules.push(Schedule::new(label, origin, kept.submission, kept.score));
        }
        self.mend_selection();
        news
    }

    /// Lists a file, or follows it if it is listed. Returns news unless it is as it was.
    pub fn note_file(&mut self, file: &SubmissionFile) -> Option<FileNews> {
        let listed = self.schedules.iter().position(|schedule| schedule.path() == Some(&file.path));
        let index = match listed {
            Some(index) => self.schedules[index].follow(file).then_some(index)?,
            None => {
                self.schedules.push(Schedule::of_file(file));
                self.schedules.len() - 1
            }
        };
        let schedule = &self.schedules[index];
        let change = if let Origin::File { change, .. } = schedule.origin { change } else { None };
        let score = file.is_valid.then_some(file.score);
        Some(FileNews { label: schedule.label.clone(), score, change })
    }

    /// Puts their folders before the names that several files have, unless the user has renamed them.
    fn tell_files_apart(&mut self) {
        let files =
            self.schedules.iter_mut().filter_map(|Schedule { label, source, .. }| match source {
                ScheduleSource::File(path) if label.rsplit('/').next() == Some(&name_of(path)) => {
                    *label = name_of(path);
                    Some((label, path.as_path()))
                }
                _ => None,
            });
        tell_apart(files.collect());
    }

    fn mend_selection(&mut self) {
        if self.selected_schedule().is_none() {
            self.selected = self.best().or(self.schedules.first()).map(|schedule| schedule.id);
        }
    }
}
