//! Saves submissions and exports, asking before anything better is replaced.

use std::path::{Path, PathBuf};

use bookscan_files::{FileError, name_of};
use bookscan_history::{Existing, inspect_target, is_instance_file};
use bookscan_model::{counted, grouped};
use bookscan_round::{Hint, Outputs, Row};

use crate::state::dialogs::{Deed, Dialog, Overwrite, Pending, PlannedWrite, Purpose, Writes};
use crate::state::document::Document;
use crate::state::notices::Undo;
use crate::state::schedule::{Schedule, ScheduleId};
use crate::state::whole::State;
use crate::tasks::Event;
use crate::tasks::writing::{self, ExportContent, SaveRequest, Saved, SavedAll};

impl State {
    pub(super) fn save(&mut self, id: ScheduleId) {
        let Some((document, _)) = self.workspace.find(id) else { return };
        let usual = Outputs::new(&self.rows(), None).path_for(&document.as_row());
        let name = usual.map_or(format!("{}.out", document.summary.stem()), |path| name_of(&path));
        self.choose_path(Purpose::SaveSchedule(id, name));
    }

    fn rows(&self) -> Vec<Row> {
        self.workspace.documents.iter().map(Document::as_row).collect()
    }

    /// Names the best schedule, if the one that is to be saved is not it.
    pub fn better_than(&self, purpose: &Purpose) -> Option<String> {
        let Purpose::SaveSchedule(id, _) = purpose else { return None };
        let (document, schedule) = self.workspace.find(*id)?;
        better_than(document, schedule.score)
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
        let history = self.history.clone();
        match purpose {
            Purpose::SaveSchedule(id, _) => match self.workspace.find(id) {
                Some((document, schedule)) => {
                    let request = self.save_request(document, schedule, path);
                    self.tasks.attempt("Saving", move || {
                        writing::save(&history, request).map(Event::Saved)
                    });
                }
                None => self.notices.error("Nothing was saved: that schedule is no longer listed."),
            },
            Purpose::Export(export) => self.tasks.attempt("Saving", move || {
                export
                    .write(&history, &path)
                    .map(|()| Event::Done(format!("Saved {}.", path.display())))
            }),
            _ => {}
        }
    }

    fn save_request(&self, document: &Document, schedule: &Schedule, path: PathBuf) -> SaveRequest {
        SaveRequest {
            instance: self.workspace.source(document),
            schedule: schedule.source.clone(),
            path,
        }
    }

    pub(super) fn note_saved(&mut self, saved: Saved) {
        let (fingerprint, file) = (saved.fingerprint.clone(), saved.file.clone());
        let kept = saved
            .better_copy
            .as_ref()
            .map(|copy| format!(" The better one is kept as {}.", name_of(copy)));
        self.list_saved(vec![saved]);
        let better =
            self.workspace.document(&fingerprint).and_then(|one| better_than(one, file.score));
        let better =
            kept.or(better.map(|better| format!(" Note that {better}."))).unwrap_or_default();
        let score = grouped(file.score);
        self.notices.undoable(
            format!("Saved {}, which scores {score}.{better}", file.path.display()),
            Undo::Writes,
        );
        self.go_on_after_saving();
    }

    /// Lists the files at once, and has them watched from now on.
    fn list_saved(&mut self, saved: Vec<Saved>) {
        for Saved { fingerprint, file, .. } in &saved {
            self.workspace.document_mut(fingerprint).map(|document| document.note_file(file));
        }
        self.watcher
            .note_saved(saved.into_iter().map(|one| (one.file.path, one.fingerprint)).collect());
    }

    /// Shows what Save all would write and replace, in `folder` or else in the usual one.
    pub(super) fn ask_to_save_all(&mut self, folder: Option<&Path>) {
        let mut outputs = Outputs::new(&self.rows(), folder);
        let improved =
            self.workspace.round().filter_map(|document| Some((document, document.improvement()?)));
        let plan = improved.map(|(document, schedule)| {
            let path = outputs.path_for(&document.as_row())?;
            let replaced = document.schedules.iter().find(|file| file.path() == Some(&path));
            let existing = replaced.map_or(Existing::Nothing, Schedule::as_existing);
            Some((
                PlannedWrite { path: path.clone(), existing, score: schedule.score },
                self.save_request(document, schedule, path),
            ))
        });
        match plan.collect::<Option<(Vec<_>, Vec<_>)>>() {
            Some((files, _)) if files.is_empty() => {
                self.notices.info("The files already score as much.")
            }
            Some((files, requests)) => {
                self.dialogs.show(Dialog::Writes(Writes { files, deed: Deed::SaveAll(requests) }))
            }
            None => self.choose_path(Purpose::SaveAllInto),
        }
    }

    /// What the folder holds is read first, since it decides which names are used.
    pub(super) fn save_all_into(&mut self, folder: PathBuf) {
        if folder.is_dir() {
            self.watcher.open(vec![folder.clone()], Hint::None);
            self.dialogs.save_all_into = Some(folder);
        } else {
            self.ask_to_save_all(Some(&folder));
        }
    }

    pub(super) fn save_all(&mut self, requests: Vec<SaveRequest>) {
        let history = self.history.clone();
        self.tasks.attempt("Saving", move || {
            Ok::<_, FileError>(Event::SavedAll(writing::save_improvements(&history, requests)))
        });
    }

    pub(super) fn note_saved_all(&mut self, SavedAll { saved, failures }: SavedAll) {
        let written: Vec<PathBuf> = saved.iter().map(|one| one.file.path.clone()).collect();
        self.list_saved(saved);
        let mut folders: Vec<_> = written.iter().filter_map(|path| path.parent()).collect();
        folders.dedup();
        let place = match folders[..] {
            [only] => format!(" in {}", only.display()),
            _ => String::new(),
        };
        let (count, total) =
            (counted(written.len(), "improvement"), grouped(self.workspace.total()));
        if !written.is_empty() {
            let text = format!("Saved {count}{place}. The total is {total}.");
            self.notices.undoable(text, Undo::Writes);
        } else if failures.is_empty() {
            self.notices.info("The files already score as much.");
        }
        failures.iter().for_each(|failure| self.notices.error(failure.to_string()));
        if failures.is_empty() {
            self.go_on_after_saving();
        }
        self.dialogs.after_saving = None;
    }
}

fn better_than(document: &Document, score: u64) -> Option<String> {
    let best = document.best().filter(|best| best.score > score && !best.is_running())?;
    Some(format!("the best schedule is {}, with {}", best.label, grouped(best.score)))
}
