//! Holds what is open, and scores it on request.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_files::real_path;
use bookscan_history::History;
use bookscan_model::Instance;

use super::catalogue::InstanceFile;
use super::content::Content;
use super::listing::{self, Places};
use super::pairing::Pairing;
use super::recollection::Recollection;
use super::rows::lay_out;
use super::selection::{Hint, Selection};
use super::survey::Survey;
use crate::scoreboard::Scoreboard;

/// What some opened paths turned out to hold.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Opened {
    /// The paths.
    pub paths: Vec<PathBuf>,
    /// The fingerprints of the instances under them, also of those that were already open.
    pub instances: BTreeSet<String>,
    /// The submission files under them.
    pub submissions: BTreeSet<PathBuf>,
}

/// Scores files, folders and archives. Each scan reads only what has changed since the last.
#[derive(Debug)]
pub struct Scanner {
    selection: Selection,
    places: Places,
    survey: Survey,
    recollection: Recollection,
    /// Opened since the last scan.
    fresh: Vec<PathBuf>,
}

impl Scanner {
    /// The history is given each folder's versions, and adds its bounds, schedules and solvers.
    pub fn new(history: History) -> Self {
        Self {
            selection: Selection::default(),
            places: Places::default(),
            survey: Survey::default(),
            recollection: Recollection::new(history),
            fresh: Vec::new(),
        }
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
        let source = InstanceFile::new(name, None, instance);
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
        *self = Self::new(self.recollection.history.clone());
    }

    /// Makes the next scan believe what it finds, since bookscan itself has changed these files.
    pub fn note_changed(&mut self, on_disk: Vec<PathBuf>) {
        if !on_disk.is_empty() {
            self.selection.roots.iter().for_each(|root| self.survey.grace_period.hurry(root));
        }
        // A file that was opened only because bookscan wrote it is not missed.
        self.selection.roots.retain(|root| root.exists() || !on_disk.contains(&real_path(root)));
        self.survey.touched.extend(on_disk);
    }

    /// Makes the next scan read every file.
    pub fn reload(&mut self) {
        self.survey.entries.clear();
        self.selection.roots.iter().for_each(|root| self.survey.grace_period.hurry(root));
    }

    /// Brings the scoreboard up to date. `progress` is told how many files are done, of how many.
    ///
    /// A file that has turned faulty since the last scan keeps its verdict until it has settled.
    pub fn scan(&mut self, progress: &mut dyn FnMut(usize, usize)) -> Scoreboard {
        let listing = listing::list(&self.selection, &self.recollection.history.own_folders());
        self.survey.update(&listing.files, &self.selection, progress);
        if self.show_reopened() {
            self.survey.update(&listing.files, &self.selection, progress);
        }
        self.places = listing.places;
        let mut scoreboard = lay_out(&self.survey);
        self.recollection.fill_in(&mut scoreboard, &self.survey);
        scoreboard
    }

    /// The opened paths that matter to a scoreboard: folders, and whatever holds one of its files.
    pub fn open_paths(&self, scoreboard: &Scoreboard) -> Vec<PathBuf> {
        let files = scoreboard.rows.iter().flat_map(|row| {
            row.submissions.iter().map(|file| &file.path).chain(&row.instance.path)
        });
        let holders: HashSet<&Path> = files.flat_map(|file| file.ancestors()).collect();
        let matters = |root: &&PathBuf| {
            holders.contains(root.as_path()) || (!holders.is_empty() && root.is_dir())
        };
        self.selection.roots.iter().filter(matters).cloned().collect()
    }

    /// What the last scan found under some paths.
    pub fn found_under(&self, paths: Vec<PathBuf>) -> Opened {
        let mut opened = Opened::default();
        for (path, content) in self.contents_under(&paths) {
            match content {
                Content::Instance(file) => {
                    _ = opened.instances.insert(file.summary.fingerprint.clone())
                }
                Content::Submission { .. } if content.foreign_kind().is_none() => {
                    opened.submissions.insert(path.clone());
                }
                _ => {}
            }
        }
        Opened { paths, ..opened }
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
        self.survey.grace_period.deadline()
    }

    fn mark_fresh(&mut self, path: &Path) {
        self.survey.grace_period.hurry(path);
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
        let (reopened, hidden): (BTreeSet<String>, _) =
            (reopened.collect(), self.selection.hidden.len());
        self.selection.hidden.retain(|fingerprint| !reopened.contains(fingerprint));
        self.selection.hidden.len() < hidden
    }
}
