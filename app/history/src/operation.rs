//! The one way to write a user's file. Whatever it replaces is copied first.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_files::{self as files, FileError, Printable, Replacement};
use parking_lot::Mutex;

use crate::changes::{self, Change, State};
use crate::copies;
use crate::database::HistoryError;
use crate::handle::History;

/// The tag of a file that is kept beside its successor, because the history could not take it.
const REPLACED: &str = "replaced";

/// The writes of one command, or of one save in the window. Undo takes them back together.
#[derive(Debug, Clone)]
pub struct Operation {
    history: History,
    label: String,
    made: Arc<Mutex<Made>>,
}

#[derive(Debug, Default)]
struct Made {
    /// `None` until its first change is in the history.
    id: Option<i64>,
    /// What it last put at each path. That is nobody's work yet, and needs no copy.
    states: HashMap<PathBuf, State>,
}

/// What the old content is worth, if the history cannot take a copy.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum OldContent {
    /// It could be anything, so it is kept beside the file.
    Precious,
    /// It is a worse submission for the same instance, or has been copied already.
    Superseded,
}

impl Operation {
    /// `label` names it when it is undone. One that changes nothing leaves no trace.
    pub fn new(history: &History, label: impl Into<String>) -> Self {
        Self { history: history.clone(), label: label.into(), made: Arc::default() }
    }

    /// Writes a file atomically. A stream is appended to, which nothing can undo.
    pub fn write(
        &self,
        path: &Path,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), FileError> {
        self.write_over(path, OldContent::Precious, fill)
    }

    /// [`Operation::write`] for what is already in memory.
    pub fn write_bytes(&self, path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), FileError> {
        self.write(path, |out| out.write_all(bytes.as_ref()))
    }

    pub(crate) fn write_over(
        &self,
        path: &Path,
        old: OldContent,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), FileError> {
        if files::is_stream(path) {
            return files::write_atomically(path, fill);
        }
        let replacement = Replacement::prepare(path, fill)?;
        let new = copies::checksum_of_file(replacement.draft())
            .map_err(|error| FileError::io(path, "write", &error))?;
        self.prepare_change(path, State::File(new), old)?;
        replacement.install()
    }

    /// Removes a file.
    pub fn remove(&self, path: &Path) -> Result<(), FileError> {
        self.remove_over(path, OldContent::Precious)
    }

    fn remove_over(&self, path: &Path, old: OldContent) -> Result<(), FileError> {
        self.prepare_change(path, State::Nothing, old)?;
        fs::remove_file(files::real_path(path))
            .map_err(|error| FileError::io(path, "remove", &error))
    }

    /// Moves a damaged file out of the way, where its owner can still look at it.
    pub fn set_aside_as_damaged(&self, path: &Path) -> Result<(), FileError> {
        self.copy(path, &files::free_name_beside(path, "damaged"))?;
        self.remove_over(path, OldContent::Superseded)
    }

    /// What it is called: the whole command line, or the deed in the window.
    pub fn label(&self) -> &str {
        &self.label
    }

    fn short_label(&self) -> String {
        /// Undo names a command by this much of its line.
        const LONGEST: usize = 130;
        match self.label.char_indices().nth(LONGEST) {
            Some((cut, _)) => format!("{}…`", &self.label[..cut]),
            None => self.label.clone(),
        }
    }

    /// The history that it is recorded in.
    pub fn history(&self) -> &History {
        &self.history
    }

    /// Makes a folder and its parents.
    pub fn create_folder(&self, path: &Path) -> Result<(), FileError> {
        let real = files::real_path(path);
        let missing: Vec<&Path> =
            real.ancestors().take_while(|part| fs::symlink_metadata(part).is_err()).collect();
        // Making a folder destroys nothing, so only one that could be made is put on record.
        files::create_folder(path)?;
        for folder in missing.into_iter().rev() {
            self.note_without_copy(&Change::new(folder.to_owned(), State::Nothing, State::Folder));
        }
        Ok(())
    }

    pub(crate) fn copy(&self, from: &Path, to: &Path) -> Result<(), FileError> {
        self.write(to, |out| io::copy(&mut File::open(from)?, out).map(drop))
    }

    /// Puts a change on record, with a copy of what it will destroy. It fails only if that can be
    /// kept nowhere.
    fn prepare_change(&self, path: &Path, new: State, worth: OldContent) -> Result<(), FileError> {
        let real = files::real_path(path);
        let old =
            State::at(&real).map_err(|error| FileError::io(path, "keep a copy of", &error))?;
        let mut change = Change::new(real.clone(), old, new);
        let is_own = self.made.lock().states.insert(real, new) == Some(old);
        if old == new {
            return Ok(());
        }
        if is_own || !matches!(old, State::File(_)) {
            self.note_without_copy(&change);
        } else if let Err(cause) = self.note(&change, true) {
            if worth == OldContent::Precious {
                let beside = files::free_name_beside(path, REPLACED);
                self.copy(path, &beside)?;
                let (file, copy) = (path.printable(), beside.printable());
                self.history.warn(format!("what {file} held is kept as {copy}, because {cause}"));
                change.kept_beside = Some(files::real_path(&beside));
            } else {
                self.warn_of_no_undo(&cause);
            }
            self.note_without_copy(&change);
        }
        Ok(())
    }

    fn note_without_copy(&self, change: &Change) {
        self.note(change, false).unwrap_or_else(|cause| self.warn_of_no_undo(&cause));
    }

    fn warn_of_no_undo(&self, cause: &HistoryError) {
        self.history.warn(format!("{} cannot be undone, because {cause}", self.short_label()));
    }

    fn note(&self, change: &Change, with_copy: bool) -> Result<(), HistoryError> {
        let mut made = self.made.lock();
        let id = self.history.write(|connection| {
            let id = changes::operation(connection, made.id, &self.short_label(), false)?;
            if !with_copy {
                return change.put(connection, id).map(|()| id);
            }
            // The file is read again here, so the record names what was really copied.
            let old = State::File(copies::keep_file(connection, &change.path)?);
            Change { old, ..change.clone() }.put(connection, id)?;
            match copies::make_room(connection, self.history.cap_bytes(), Some(id))? {
                true => Ok(id),
                false => Err(HistoryError::Full),
            }
        })?;
        made.id = Some(id);
        Ok(())
    }
}
