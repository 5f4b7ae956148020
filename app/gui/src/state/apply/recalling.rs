//! The History page, and taking back writes.

use std::path::Path;
use std::sync::Arc;

use bookscan_engine::Solution;
use bookscan_files::real_path;
use bookscan_history::{
    Direction, Existing, HistoryError, PendingUndo, Undone, VersionId, VersionResult,
};
use bookscan_model::counted;
use bookscan_round::versions::{Restoration, plan_restoring};

use crate::state::action::{HistoryAction, Page};
use crate::state::dialogs::{Deed, Dialog, PlannedWrite, Purpose, Writes};
use crate::state::notices::Undo;
use crate::state::schedule::{Origin, Schedule};
use crate::state::whole::State;
use crate::tasks::Event;
use crate::tasks::history::{self, Fetched, Restored, Versions, Wanted};

impl State {
    pub(super) fn apply_to_history(&mut self, action: HistoryAction) {
        match action {
            HistoryAction::AskToUndo(direction) => {
                let history = self.history.clone();
                self.tasks.attempt("Reading the history", move || {
                    history.pending(direction).map(|pending| Event::UndoFound(direction, pending))
                });
            }
            HistoryAction::Select(version) => self.history_page.select(version),
            HistoryAction::CompareWith(version) => self.history_page.compare_with(version),
            HistoryAction::AskToName(version) => self.dialogs.show(Dialog::NameVersion(version)),
            HistoryAction::Open(version, only) => self.open_version(version, only.as_deref()),
            HistoryAction::AskToRestore(version) => self.ask_to_restore(version, None),
            HistoryAction::ShowResult(column, fingerprint) => {
                self.show_result(column, &fingerprint)
            }
        }
    }

    /// The versions are read only while they are on screen.
    pub(super) fn follow_history_page(&mut self) {
        let page = &mut self.history_page;
        if self.page != Page::History {
            page.is_current = false;
        } else if !page.is_current && !page.is_reading {
            (page.is_current, page.is_reading) = (true, true);
            let round =
                self.workspace.round().map(|document| document.fingerprint().into()).collect();
            let history = self.history.clone();
            self.tasks.spawn(move || Event::VersionsRead(Versions::read(&history, round)));
        }
    }

    pub(super) fn adopt_versions(&mut self, read: Result<Versions, HistoryError>) {
        self.history_page.is_reading = false;
        let versions = read
            .map_err(|cause| self.notices.error(format!("The versions cannot be shown: {cause}.")));
        self.history_page.adopt(versions.unwrap_or_default());
    }

    pub(super) fn name_version(&mut self, version: VersionId, name: String) {
        let history = self.history.clone();
        self.tasks.attempt("Naming", move || {
            history.name_version(version, &name).map(|()| Event::VersionNamed)
        });
    }

    fn open_version(&mut self, id: VersionId, only: Option<&str>) {
        // With no round open, the page lists the versions of every instance. Those are opened first.
        match self.history_page.find(id).filter(|_| self.workspace.documents.is_empty()) {
            Some(version) => {
                self.open(
                    version
                        .results
                        .iter()
                        .filter_map(|result| result.instance_path.clone())
                        .collect(),
                );
                self.history_page.to_open = Some(id);
            }
            None => self.fetch_version(id, only),
        }
    }

    pub(super) fn fetch_version(&mut self, id: VersionId, only: Option<&str>) {
        let Some(version) = self.history_page.find(id) else { return };
        let is_wanted = |result: &&VersionResult| {
            result.kept.score.is_some() && only.is_none_or(|one| one == result.fingerprint)
        };
        let wanted = version.results.iter().filter(is_wanted).filter_map(|result| {
            let instance = self.workspace.source(self.workspace.document(&result.fingerprint)?);
            Some(Wanted { instance, label: version.title(), copy: result.kept.copy })
        });
        self.fetch(wanted.collect());
    }

    fn show_result(&mut self, column: usize, fingerprint: &str) {
        let (Some(column), Some(document)) =
            (self.workspace.columns.get(column), self.workspace.document(fingerprint))
        else {
            return;
        };
        let Some(result) = column.results.get(fingerprint) else { return };
        let is_it = |schedule: &&Schedule| match &result.file {
            Some(file) => schedule.path() == Some(file),
            None => schedule.path().is_none() && schedule.digest == result.digest,
        };
        match document.schedules.iter().rfind(is_it) {
            Some(schedule) => self.show_schedule(schedule.id),
            None if result.score.is_none() => {
                self.notices.info(format!("{} failed on {}.", column.name, document.summary.name))
            }
            None => {
                let instance = self.workspace.source(document);
                self.fetch(vec![Wanted {
                    instance,
                    label: column.name.clone(),
                    copy: result.copy,
                }]);
            }
        }
    }

    fn fetch(&mut self, wanted: Vec<Wanted>) {
        let history = self.history.clone();
        self.tasks.attempt("Opening", move || {
            Ok::<_, HistoryError>(Event::Fetched(
                wanted.into_iter().map(|one| one.fetch(&history)).collect(),
            ))
        });
    }

    pub(super) fn adopt_fetched(&mut self, fetched: Vec<Result<Fetched, HistoryError>>) {
        let mut opened = Vec::new();
        for one in fetched {
            let Ok(Fetched { fingerprint, label, solution }) =
                one.map_err(|error| self.notices.error(error.to_string()))
            else {
                continue;
            };
            let Some(document) = self.workspace.document_mut(&fingerprint) else { continue };
            let Solution { submission, score } = solution;
            document
                .schedules
                .retain(|schedule| !(schedule.is_recalled() && schedule.label == label));
            opened.push((
                document.add(Schedule::new(
                    label.clone(),
                    Origin::Version,
                    Arc::new(submission),
                    score,
                )),
                label,
            ));
        }
        if let Some((first, label)) = opened.first() {
            self.show_schedule(*first);
            if opened.len() > 1 {
                self.notices.info(format!(
                    "{label} is now listed under each of its {}.",
                    counted(opened.len(), "instance")
                ));
            }
        }
    }

    pub(super) fn ask_to_restore(&mut self, id: VersionId, folder: Option<&Path>) {
        let Some(version) = self.history_page.find(id) else { return };
        let Some(mut plan) = plan_restoring(version, folder) else {
            return self.choose_path(Purpose::RestoreInto(id));
        };
        plan.retain(|restoration| !restoration.is_in_place(&self.history));
        if plan.is_empty() {
            return self
                .notices
                .info(format!("The files are those of {} already.", version.title()));
        }
        let write = |restoration: &Restoration| {
            let mut schedules = self
                .workspace
                .document(&restoration.fingerprint)
                .into_iter()
                .flat_map(|one| &one.schedules);
            let place = real_path(&restoration.path);
            let existing = match schedules
                .find(|schedule| schedule.path().is_some_and(|path| real_path(path) == place))
            {
                Some(schedule) => schedule.as_existing(),
                None if place.exists() => Existing::Other,
                None => Existing::Nothing,
            };
            PlannedWrite { path: restoration.path.clone(), existing, score: restoration.score }
        };
        let files = plan.iter().map(write).collect();
        self.dialogs.show(Dialog::Writes(Writes {
            files,
            deed: Deed::Restore { version: id, title: version.title(), plan },
        }));
    }

    pub(super) fn restore_version(&mut self, title: String, plan: Vec<Restoration>) {
        let history = self.history.clone();
        self.tasks.attempt("Restoring", move || {
            Ok::<_, HistoryError>(Event::Restored(history::restore(&history, title, &plan)))
        });
    }

    pub(super) fn note_restored(&mut self, Restored { title, written, failures }: Restored) {
        failures.iter().for_each(|failure| self.notices.error(failure.to_string()));
        if !written.is_empty() {
            self.notices.undoable(
                format!("Restored {} of {title}.", counted(written.len(), "submission")),
                Undo::Writes,
            );
        }
        self.watcher.note_changed(written);
    }

    pub(super) fn ask_to_undo(&mut self, direction: Direction, pending: Option<PendingUndo>) {
        match (pending, direction) {
            (Some(pending), _) => self.dialogs.show(Dialog::Undo(direction, pending)),
            (None, Direction::Undo) => {
                self.notices.info("bookscan has written no files that could be taken back.")
            }
            (None, Direction::Redo) => self.notices.info("Nothing has been undone."),
        }
    }

    pub(super) fn take_back(&mut self, direction: Direction, pending: PendingUndo) {
        let history = self.history.clone();
        self.tasks.attempt("Putting the files back", move || {
            history.take_back(&pending).map(|undone| Event::Undone(direction, undone))
        });
    }

    pub(super) fn note_undone(&mut self, direction: Direction, undone: Undone) {
        let Undone { label, restored, removed, kept, failed } = undone;
        let verb = if direction == Direction::Undo { "Undid" } else { "Redid" };
        self.notices.info(format!(
            "{verb} {label}: put back {}, and removed {}.",
            counted(restored.len(), "file"),
            removed.len()
        ));
        match &[kept, failed].concat()[..] {
            [] => {}
            [only] => self.notices.error(only.to_string()),
            [first, others @ ..] => self.notices.error(format!(
                "{first}. {} left as well.",
                counted(others.len(), "more path")
                    + if others.len() == 1 { " was" } else { " were" }
            )),
        }
        self.watcher.note_changed([restored, removed].concat());
    }
}
