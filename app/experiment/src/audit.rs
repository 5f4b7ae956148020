//! Finds stored runs that cannot be trusted, and sets them aside to be made again.

use std::path::{Path, PathBuf};

use bookscan_files::{self as files, FileError};
use bookscan_history::Operation;
use bookscan_model::read::{listed_sections, parse_submission, read_data, read_unchanged};
use bookscan_model::{Instance, grouped};

use crate::manifest::{FAILURE, Key, Manifest, RECORD, SUBMISSION};
use crate::record::{FailedRun, RunRecord};
use crate::stored::{is_newer, read_json};

/// Checks the runs of a folder. It is quickest if they come instance by instance.
pub struct Auditor<'a> {
    folder: &'a Path,
    manifest: &'a Manifest,
    /// The latest instance by its index, if it is still where the manifest says.
    loaded: Option<(usize, Option<Instance>)>,
}

impl<'a> Auditor<'a> {
    pub fn new(folder: &'a Path, manifest: &'a Manifest) -> Self {
        Self { folder, manifest, loaded: None }
    }

    /// Fails if a run is stored, but is not whole or not true.
    pub fn check(&mut self, key: Key) -> Result<(), FileError> {
        let [record, submission, failure] =
            [RECORD, SUBMISSION, FAILURE].map(|end| self.path(key, end));
        if !record.exists() {
            return if failure.exists() {
                read_json::<FailedRun>(&failure).map(drop)
            } else {
                Ok(())
            };
        }
        let run: RunRecord = read_json(&record)?;
        let bytes = read_data(&submission)?;
        let claimed = grouped(run.score);
        let is_changed = |sum: &String| *sum != run.checksum_with(&listed_sections(&bytes));
        let judged = self.instance(key.instance).map(|one| parse_submission(one, &bytes).score());
        let fault = match judged {
            Some(None) => format!("it says {claimed}, but its submission is invalid"),
            Some(Some(score)) if score != run.score => {
                format!("it says {claimed}, but its submission scores {}", grouped(score))
            }
            _ if run.upper_bound < run.score => "its bound is below its score".into(),
            _ if run.checksum.as_ref().is_some_and(is_changed) => {
                "it or its submission has changed since the run".into()
            }
            _ => return Ok(()),
        };
        Err(FileError::new(&record, fault))
    }

    /// Moves a run that fails its [check](Self::check) out of the way, and returns what was wrong.
    /// What a newer bookscan stored is left alone.
    pub fn set_aside_if_damaged(
        &mut self,
        operation: &Operation,
        key: Key,
    ) -> Result<Option<FileError>, FileError> {
        let Err(fault) = self.check(key) else { return Ok(None) };
        if is_newer(&fault.path) {
            return Ok(None);
        }
        for path in [RECORD, SUBMISSION, FAILURE].map(|end| self.path(key, end)) {
            if path.exists() {
                operation.set_aside_as_damaged(&path)?;
            }
        }
        let cause = format!("{}; the run is set aside, with .damaged in its names", fault.cause);
        Ok(Some(FileError { cause, ..fault }))
    }

    fn path(&self, key: Key, extension: &str) -> PathBuf {
        self.folder.join(self.manifest.file(key, extension))
    }

    fn instance(&mut self, index: usize) -> Option<&Instance> {
        self.loaded.take_if(|(loaded, _)| *loaded != index);
        let entry = &self.manifest.instances[index];
        let read = || {
            let path = Some(Path::new(&entry.path)).filter(|path| !files::is_stream(path))?;
            read_unchanged(path, entry.fingerprint.as_ref()?).ok().map(|loaded| loaded.instance)
        };
        self.loaded.get_or_insert_with(|| (index, read())).1.as_ref()
    }
}
