//! Asks the system to report changes in the folders that a scan has visited.
//!
//! Each folder is watched by itself, so that `.git` and `target` cost nothing. A single file is
//! watched through its folder, since a careful writer replaces it by renaming. A watch follows a
//! folder and not its name, so the folders above are watched too, in case one is replaced.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use notify::event::ModifyKind;
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use crate::scan::{Places, is_passed_over};
use crate::scoreboard::{Problem, ProblemKind};

pub struct WatchedFolders {
    system: notify::Result<RecommendedWatcher>,
    watched: HashSet<PathBuf>,
    places: Places,
    /// Why some folder is not watched.
    pub failure: Option<Problem>,
}

impl WatchedFolders {
    /// `changed` is called on another thread, with `None` if news may have been lost.
    pub fn new(changed: impl Fn(Option<Event>) + Send + 'static) -> Self {
        let system = notify::recommended_watcher(move |event: notify::Result<Event>| match event {
            Ok(event) if event.kind.is_access() => {}
            event => changed(event.ok().filter(|event| !event.need_rescan())),
        });
        Self { system, watched: HashSet::new(), places: Places::default(), failure: None }
    }

    /// Watches these places and no others. It says whether any folder is new, as that may have
    /// changed between the scan and now.
    pub fn follow(&mut self, places: &Places) -> bool {
        self.places.clone_from(places);
        let parents = places.paths.iter().filter_map(|path| path.parent());
        let needed: HashSet<&Path> =
            places.folders.iter().map(PathBuf::as_path).chain(parents).collect();
        let wanted: HashSet<&Path> = needed.iter().flat_map(|folder| folder.ancestors()).collect();
        let unwanted: Vec<PathBuf> = self
            .watched
            .iter()
            .filter(|folder| !wanted.contains(folder.as_path()))
            .cloned()
            .collect();
        unwanted.iter().for_each(|folder| self.unwatch(folder));

        let mut missing: Vec<&Path> =
            wanted.into_iter().filter(|folder| !self.watched.contains(*folder)).collect();
        missing.sort();
        let before = self.watched.len();
        self.failure = None;
        missing.into_iter().for_each(|folder| self.watch(folder, needed.contains(folder)));
        self.watched.len() > before
    }

    /// Makes the next [`WatchedFolders::follow`] ask the system afresh.
    pub fn forget_watches(&mut self) {
        self.watched.clone().iter().for_each(|folder| self.unwatch(folder));
    }

    /// The paths of an event that could change the scoreboard.
    pub fn relevant_paths(&mut self, event: Event) -> Vec<PathBuf> {
        // A watch does not pass to a new folder of the same name.
        let is_replacement = matches!(
            event.kind,
            EventKind::Remove(_) | EventKind::Create(_) | EventKind::Modify(ModifyKind::Name(_))
        );
        if is_replacement && event.paths.iter().any(|path| self.watched.contains(path)) {
            let is_gone =
                |folder: &&PathBuf| event.paths.iter().any(|path| folder.starts_with(path));
            let gone: Vec<PathBuf> = self.watched.iter().filter(is_gone).cloned().collect();
            gone.iter().for_each(|folder| self.unwatch(folder));
            return event.paths;
        }
        let Places { folders, paths } = &self.places;
        let is_in_folder =
            |path: &Path| path.parent().is_some_and(|folder| folders.contains(folder));
        let matters =
            |path: &PathBuf| paths.contains(path) || (is_in_folder(path) && !is_passed_over(path));
        event.paths.into_iter().filter(matters).collect()
    }

    fn watch(&mut self, folder: &Path, is_needed: bool) {
        let cause = match &mut self.system {
            Ok(system) => match system.watch(folder, RecursiveMode::NonRecursive) {
                Ok(()) => {
                    self.watched.insert(folder.to_owned());
                    return;
                }
                // It was removed a moment ago, which its parent's watch reports.
                Err(_) if !folder.exists() => return,
                Err(error) => error.set_paths(Vec::new()).to_string(),
            },
            Err(error) => error.to_string(),
        };
        // A folder above the user's own may well be closed to them.
        if !is_needed {
            return;
        }
        self.failure.get_or_insert_with(|| Problem {
            file: folder.to_owned(),
            kind: ProblemKind::Unreadable,
            message: format!("cannot watch it for changes ({cause}); reload to see them"),
        });
    }

    fn unwatch(&mut self, folder: &Path) {
        self.watched.remove(folder);
        if let Ok(system) = &mut self.system {
            // The system has already dropped the watch of a folder that is gone.
            system.unwatch(folder).ok();
        }
    }
}
