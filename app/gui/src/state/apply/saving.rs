//! Saves submissions and exports, asking before anything better is replaced.

use std::path::{Path, PathBuf};

use bookscan_model::files::FileError;
use bookscan_model::{counted, grouped};
use bookscan_round::{Existing, Outputs, Row, Written, inspect_target, is_instance_file};

use crate::state::dialogs::{Dialog, Overwrite, Pending, Purpose};
use crate::state::document::Document;
use crate::state::entry::{Entry, EntryId, file_name};
use crate::state::notices::Undo;
use crate::state::whole::State;
use crate::tasks::Event;
use crate::tasks::writing::{self, ExportContent, SaveRequest, Saved, SavedAll};

impl State {
    pub(super) fn save(&mut self, id: EntryId) {
        let Some((document, _)) = self.workspace.find(id) else { return };
        let usual = Outputs::new(&self.rows(), None).path_for(&document.as_row());
        let name =
            usual.map_or(format!("{}.out", document.summary.stem()), |path| file_name(&path));
        self.choose_path(Purpose::SaveSchedule(id, name));
    }

    fn rows(&self) -> Vec<Row> {
        self.workspace.documents.iter().map(Document::as_row).collect()
    }

    /// Names the best schedule, if the one that is to be saved is not it.
    pub fn better_than(&self, purpose: &Purpose) -> Option<String> {
        let Purpose::SaveSchedule(id, _) = purpose else { return None };
        let (document, entry) = self.workspace.find(*id)?;
        better_than(document, entry.score)
    }

    pub(super) fn inspect_target(&mut self, purpose: Purpose, path: PathBuf, was_confirmed: bool) {
        let source = match purpose {
            Purpose::SaveSchedule(id, _) => {
                self.workspace.find(id).map(|(document, _)| self.workspace.source(document))
            }
            _ => None,
        };
        self.dialogs.pending = Some(Pending { purpose, was_confirmed });
        self.tasks.attempt("Saving", move || {
            let existing = match source {
                Some(source) => inspect_target(&*source.load()?, &path),
                None if is_instance_file(&path) => Existing::Instance,
                None if path.is_file() => Existing::Other,
                None => Existing::Nothing,
            };
            Ok::<_, FileError>(Event::TargetInspected { path, existing })
        });
    }

    pub(super) fn write_or_ask(&mut self, path: PathBuf, existing: Existing) {
        let Some(Pending { purpose, was_confirmed }) = self.dialogs.pending.take() else { return };
        let must_ask = match (&existing, &purpose) {
            (Existing::Nothing, _) => false,
            (Existing::Submission { score }, Purpose::SaveSchedule(id, _)) => {
                !was_confirmed
                    || self.workspace.find(*id).is_some_and(|(_, own)| own.score < *score)
            }
            // The write itself refuses to replace an instance with anything else.
            (Existing::Instance, Purpose::Export(export)) => {
                !was_confirmed && matches!(export.content, ExportContent::Instance(_))
            }
            (Existing::Instance, _) => false,
            // It may be the very file whose faults the user is studying.
            (Existing::InvalidSubmission, _) => true,
            _ => !was_confirmed,
        };
        if must_ask {
            self.dialogs.show(Dialog::Overwrite(Overwrite { purpose, path, existing }));
        } else {
            self.write(purpose, path);
        }
    }

    /// A schedule is written as it is by now.
    pub(super) fn write(&mut self, purpose: Purpose, path: PathBuf) {
        // Whatever the file holds, or the run has found, is in the store before the file changes.
        self.keep_results();
        match purpose {
            Purpose::SaveSchedule(id, _) => match self.workspace.find(id) {
                Some((document, entry)) => {
                    let request = self.save_request(document, entry, path);
                    self.tasks.attempt("Saving", || writing::save(request).map(Event::Saved));
                }
                None => self.notices.error("Nothing was saved: that schedule is no longer listed."),
            },
            Purpose::Export(export) => self.tasks.attempt("Saving", move || {
                export.write(&path).map(|()| Event::Done(format!("Saved {}.", path.display())))
            }),
            _ => {}
        }
    }

    fn save_request(&self, document: &Document, entry: &Entry, path: PathBuf) -> SaveRequest {
        SaveRequest {
            instance: self.workspace.source(document),
            schedule: entry.source.clone(),
            path,
        }
    }

    pub(super) fn note_saved(&mut self, saved: Saved) {
        let (fingerprint, file) = (saved.fingerprint.clone(), saved.file.clone());
        self.list_saved(vec![saved]);
        let better =
            self.workspace.document(&fingerprint).and_then(|one| better_than(one, file.score));
        let better = better.map(|better| format!(" Note that {better}.")).unwrap_or_default();
        let score = grouped(file.score);
        self.notices.info(format!("Saved {}, which scores {score}.{better}", file.path.display()));
        self.go_on_after_saving();
    }

    /// Lists the files at once, and has them watched from now on.
    fn list_saved(&mut self, saved: Vec<Saved>) {
        for Saved { fingerprint, file } in &saved {
            self.workspace.document_mut(fingerprint).map(|document| document.note_file(file));
        }
        self.watcher
            .note_saved(saved.into_iter().map(|one| (one.file.path, one.fingerprint)).collect());
    }

    /// Where Save all would write each improvement. A path is missing if there is no folder to go by.
    pub fn save_all_plan(&self, spare: Option<&Path>) -> Vec<(&Document, &Entry, Option<PathBuf>)> {
        let rows = self.rows();
        let (mut usual, mut in_spare) = (Outputs::new(&rows, None), Outputs::new(&rows, spare));
        let plan = self.workspace.documents.iter().zip(&rows).filter_map(|(document, row)| {
            let entry = document.improvement()?;
            Some((document, entry, usual.path_for(row).or_else(|| in_spare.path_for(row))))
        });
        plan.collect()
    }

    pub(super) fn save_all(&mut self, spare: Option<&Path>) {
        self.keep_results();
        let plan = self.save_all_plan(spare).into_iter();
        let requests =
            plan.map(|(document, entry, path)| Some(self.save_request(document, entry, path?)));
        match requests.collect::<Option<Vec<_>>>() {
            Some(requests) => self.tasks.attempt("Saving", || {
                Ok::<_, FileError>(Event::SavedAll(writing::save_improvements(requests)))
            }),
            None => self.choose_path(Purpose::SaveAllInto),
        }
    }

    pub(super) fn note_saved_all(&mut self, all: SavedAll) {
        let SavedAll { saved, written, failures } = all;
        self.list_saved(saved);
        let mut folders: Vec<_> = written.iter().filter_map(|one| one.path.parent()).collect();
        folders.dedup();
        let place = match folders[..] {
            [only] => format!(" in {}", only.display()),
            _ => String::new(),
        };
        let (count, total) =
            (counted(written.len(), "improvement"), grouped(self.workspace.total()));
        if !written.is_empty() {
            let text = format!("Saved {count}{place}. The total is {total}.");
            self.notices.undoable(text, Undo::SaveAll(written));
        } else if failures.is_empty() {
            self.notices.info("The files already score as much.");
        }
        failures.iter().for_each(|failure| self.notices.error(failure.to_string()));
        if failures.is_empty() {
            self.go_on_after_saving();
        }
        self.dialogs.after_saving = None;
    }

    pub(super) fn undo_save_all(&mut self, written: Vec<Written>) {
        self.tasks.attempt("Putting the files back", move || {
            let outcomes: Vec<_> = written.iter().map(Written::undo).collect();
            let done = format!("Put {} back.", counted(written.len(), "file"));
            outcomes.into_iter().collect::<Result<(), _>>().map(|()| Event::Done(done))
        });
    }
}

fn better_than(document: &Document, score: u64) -> Option<String> {
    let best = document.best().filter(|best| best.score > score && !best.is_running())?;
    Some(format!("the best schedule is {}, with {}", best.label, grouped(best.score)))
}
