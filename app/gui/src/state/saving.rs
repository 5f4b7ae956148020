//! Saves submissions and exports, and keeps the autosave current.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bookscan_model::files::{self, FileError};
use bookscan_model::{grouped, judge};

use super::{EntryId, FileMode, FileRequest, State};
use crate::background::Change;
use crate::store::Autosave;

const AUTOSAVE_EVERY: Duration = Duration::from_secs(1);

/// The revision in the autosave, and when it was put there.
#[derive(Default)]
pub struct Autosaved {
    revision: Option<u64>,
    at: Option<Instant>,
}

impl State {
    /// The selected schedule, if it can be saved.
    pub fn savable(&self) -> Option<EntryId> {
        let entry = self.document.as_ref()?.selected_entry()?;
        (entry.is_valid() && (entry.score > 0 || self.run().is_none())).then_some(entry.id)
    }

    pub fn save_selected(&mut self) {
        if let Some(id) = self.savable() {
            self.save(id, Box::new(|_| {}));
        }
    }

    /// Asks where, saves a schedule as it is by then, and goes on with `then` only if that worked.
    pub fn save(&mut self, id: EntryId, then: Change) {
        let name = format!(
            "{}_submission.txt",
            self.document.as_ref().map_or("", |document| document.stem())
        );
        let save = move |state: &mut Self, path| state.write_entry(id, path, then);
        self.ask_for_file(FileRequest::new("Save the submission", FileMode::Save(name), save));
    }

    fn write_entry(&mut self, id: EntryId, path: PathBuf, then: Change) {
        let Some((document, entry)) =
            self.document.as_ref().and_then(|document| Some((document, document.entry(id)?)))
        else {
            return self
                .notices
                .error("Nothing was saved: that schedule's instance is no longer open.");
        };
        let (instance, input) = (Arc::clone(&document.instance), document.path.clone());
        let (submission, revision) = (Arc::clone(&entry.submission), entry.revision);
        let write = move || -> Result<String, FileError> {
            let score = judge(&instance, &submission)
                .score()
                .ok_or(FileError::new(&path, "the schedule is invalid; repair it first"))?;
            files::check_output(&path, input.as_deref().as_slice())?;
            files::write_atomically(&path, |out| submission.write(out))?;
            Ok(format!("Saved {}, which scores {}.", path.display(), grouped(score)))
        };
        self.background.attempt("Saving", write, move |state, message| {
            if let Some(entry) = state.document.as_mut().and_then(|document| document.entry_mut(id))
            {
                entry.saved_revision = Some(revision);
            }
            state.notices.info(message);
            then(state);
        });
    }

    /// Asks where, and writes any other file in the background.
    pub fn export(
        &mut self,
        name: String,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static,
    ) {
        self.ask_for_file(FileRequest::new("Save as", FileMode::Save(name), |state, path| {
            let input = state.document.as_ref().and_then(|document| document.path.clone());
            let save = move || {
                files::check_output(&path, input.as_deref().as_slice())?;
                files::write_atomically(&path, write).map(|()| path)
            };
            state.background.attempt("Saving", save, |state, path| {
                state.notices.info(format!("Saved {}.", path.display()))
            });
        }));
    }

    pub(super) fn autosave(&mut self) {
        let revision =
            self.document.as_ref().and_then(|document| Some(document.best_unsaved()?.revision));
        if revision != self.autosaved.revision {
            match self.autosaved.at.and_then(|at| AUTOSAVE_EVERY.checked_sub(at.elapsed())) {
                Some(wait) => self.background.context.request_repaint_after(wait),
                None => self.autosave_now(),
            }
        }
    }

    pub(super) fn autosave_now(&mut self) {
        let best =
            self.document.as_ref().and_then(|document| Some((document, document.best_unsaved()?)));
        self.autosaved =
            Autosaved { revision: best.map(|best| best.1.revision), at: Some(Instant::now()) };
        self.store.autosave(best.map(|(document, entry)| Autosave {
            name: document.name.clone(),
            instance: Arc::clone(&document.instance),
            submission: Arc::clone(&entry.submission),
            score: entry.score,
        }));
    }
}
