//! Holds what is open, and scores it on request.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_model::Instance;
use bookscan_model::files::FileError;

use super::catalogue::Source;
use super::content::Content;
use super::listing::{self, Archives, Places};
use super::memory::Memory;
use super::pairing::Pairing;
use super::rows::lay_out;
use super::selection::{Hint, Selection};
use super::survey::Survey;
use crate::scoreboard::Scoreboard;
use crate::store::Store;
use crate::summary::InstanceSummary;

/// What some opened paths turned out to hold.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Opened {
    /// The paths.
    pub paths: Vec<PathBuf>,
    /// The fingerprints of the instances under them, also of those that were already open.
    pub instances: Vec<String>,
    /// The submission files under them.
    pub submissions: Vec<PathBuf>,
}

/// Scores files, folders and archives. Each scan reads only what has changed since the last.
#[derive(Debug, Default)]
pub struct Scanner {
    selection: Selection,
    archives: Archives,
    places: Places,
    survey: Survey,
    memory: Option<Memory>,
    /// Opened since the last scan.
    fresh: Vec<PathBuf>,
}

impl Scanner {
    /// With a store, rows show its bounds and its better schedules.
    pub fn new(store: Option<Store>) -> Self {
        Self { memory: store.map(Memory::new), ..Self::default() }
    }

    /// Also offers the store each instance's best file, so that it outlives being overwritten.
    pub fn keeping_files(mut self) -> Self {
        self.memory.iter_mut().for_each(|memory| memory.keeps_files = true);
        self
    }

    /// Adds paths to what is open. The scoreboard spells them as they are given.
    pub fn open(&mut self, paths: &[PathBuf], hint: &Hint) {
        for path in paths {
            self.selection.open(path, hint);
            self.mark_fresh(path);
        }
    }

    /// Opens a file that bookscan has just written for an instance.
    pub fn note_saved(&mut self, path: &Path, fingerprint: String) {
        let hint = Hint::Pinned(fingerprint);
        let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
        let is_in_open_folder = folder.is_some_and(|folder| self.places.folders.contains(&folder))
            && self.selection.roots.iter().any(|root| path.starts_with(root))
            && !listing::is_passed_over(path);
        // As a part of its folder, the file can be deleted without being missed.
        if is_in_open_folder {
            self.selection.left_out.remove(path);
            self.selection.hint(path, &hint);
        } else {
            self.selection.open(path, &hint);
        }
        self.mark_fresh(path);
        self.survey.touched.extend(path.canonicalize());
    }

    /// Adds an instance that has no file, and returns its fingerprint.
    pub fn add_generated(&mut self, name: String, instance: &Arc<Instance>) -> String {
        let source = Source::new(name, None, instance);
        let fingerprint = source.summary.fingerprint.clone();
        self.selection.hidden.remove(&fingerprint);
        self.survey.generated.retain(|other| other.summary.fingerprint != fingerprint);
        self.survey.generated.push(Arc::new(source));
        fingerprint
    }

    /// Leaves out a file or folder until it is opened again.
    pub fn forget_file(&mut self, path: &Path) {
        self.selection.leave_out(path);
        self.survey.entries.retain(|file, _| !file.starts_with(path));
    }

    /// Leaves out an instance and its submissions until one of them is opened again.
    pub fn forget_instance(&mut self, fingerprint: String) {
        self.selection.hidden.insert(fingerprint);
    }

    /// Closes everything.
    pub fn forget_all(&mut self) {
        *self = Self { memory: self.memory.take(), ..Self::default() };
    }

    /// Makes the next scan read every file.
    pub fn reload(&mut self) {
        self.archives.clear();
        self.survey.entries.clear();
        self.selection.roots.iter().for_each(|root| self.survey.patience.hurry(root));
    }

    /// Brings the scoreboard up to date. `progress` is told how many files are done, of how many.
    ///
    /// A file that has turned faulty since the last scan keeps its verdict until it has settled.
    pub fn scan(&mut self, progress: &mut dyn FnMut(usize, usize)) -> Scoreboard {
        let store = self.memory.as_ref().map(|memory| memory.store.folder());
        let listing = listing::list(&self.selection, store, &mut self.archives);
        self.survey.update(&listing.files, &self.selection, progress);
        if self.show_reopened() {
            self.survey.update(&listing.files, &self.selection, progress);
        }
        self.places = listing.places;
        let mut scoreboard = lay_out(&self.survey);
        if let Some(memory) = &mut self.memory {
            memory.fill_in(&mut scoreboard.rows, &self.survey);
        }
        scoreboard
    }

    /// What the last scan found under some paths.
    pub fn found_under(&self, paths: Vec<PathBuf>) -> Opened {
        let mut opened = Opened::default();
        for (path, content) in self.contents_under(&paths) {
            match content {
                Content::Instance(source)
                    if !opened.instances.contains(&source.summary.fingerprint) =>
                {
                    opened.instances.push(source.summary.fingerprint.clone());
                }
                Content::Submission { .. } => opened.submissions.push(path.clone()),
                _ => {}
            }
        }
        Opened { paths, ..opened }
    }

    /// A row's instance, from memory if it was used lately.
    pub fn load(&self, summary: &InstanceSummary) -> Result<Arc<Instance>, FileError> {
        let known =
            self.survey.catalogue.iter().find(|known| known.fingerprint() == summary.fingerprint);
        known.map_or_else(
            || self.survey.cache.load(summary),
            |known| known.source.load(&self.survey.cache),
        )
    }

    #[cfg(feature = "watch")]
    pub(crate) fn places(&self) -> &Places {
        &self.places
    }

    /// Notes that the system has reported a change of a path.
    #[cfg(feature = "watch")]
    pub(crate) fn touch(&mut self, on_disk: PathBuf) {
        self.survey.touched.insert(on_disk);
    }

    /// When a scan is due although nothing more has changed.
    #[cfg(feature = "watch")]
    pub(crate) fn deadline(&self) -> Option<std::time::Instant> {
        self.survey.patience.deadline()
    }

    fn mark_fresh(&mut self, path: &Path) {
        self.survey.patience.hurry(path);
        self.fresh.push(path.to_owned());
    }

    fn contents_under<'a>(
        &'a self,
        paths: &'a [PathBuf],
    ) -> impl Iterator<Item = (&'a PathBuf, &'a Content)> {
        let contents = self.survey.entries.iter().map(|(file, entry)| (file, &entry.content));
        contents.filter(|(file, _)| paths.iter().any(|path| file.starts_with(path)))
    }

    /// Brings back the forgotten instances that were just opened, and says whether there were any.
    fn show_reopened(&mut self) -> bool {
        let fresh = std::mem::take(&mut self.fresh);
        let reopened = self.contents_under(&fresh).filter_map(|(_, content)| match content {
            Content::Instance(source) => Some(source.summary.fingerprint.clone()),
            Content::Submission { pairing: Pairing::With { fingerprint, .. }, .. } => {
                Some(fingerprint.clone())
            }
            _ => None,
        });
        let (reopened, hidden): (Vec<String>, _) =
            (reopened.collect(), self.selection.hidden.len());
        self.selection.hidden.retain(|fingerprint| !reopened.contains(fingerprint));
        self.selection.hidden.len() < hidden
    }
}
