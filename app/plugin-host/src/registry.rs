//! The window's plugins: found, checked, loaded, and reloaded when their files change.
//!
//! [`Registry::refresh`] blocks on child processes, so it belongs on a background thread.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use bookscan_plugin_api::host::OperatorSource;
use serde::{Deserialize, Serialize};

use crate::Plugin;
use crate::check::{Depth, check_and_load};
use crate::folders::SearchPath;

/// The user's say over which files are loaded.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    /// Files to load besides those on the search path, and the examples that are switched on.
    pub added: BTreeSet<PathBuf>,
    /// Files not to load.
    pub disabled: BTreeSet<PathBuf>,
    /// Files not to load until the user says so, because they may have killed the process.
    pub suspects: BTreeSet<PathBuf>,
}

impl Choices {
    /// Whether a file is to be loaded.
    pub fn enable(&self, entry: &PluginFile) -> bool {
        let path = &entry.path;
        (!entry.is_example || self.added.contains(path))
            && !self.disabled.contains(path)
            && !self.suspects.contains(path)
    }
}

/// One plugin file.
#[derive(Debug, Clone)]
pub struct PluginFile {
    /// The file.
    pub path: PathBuf,
    /// Whether it is a bundled example, which starts switched off.
    pub is_example: bool,
    /// Its latest good version, if it is enabled.
    pub plugin: Option<Plugin>,
    /// Why the version on disk is not the loaded one.
    pub failure: Option<String>,
    /// How many versions have been loaded.
    pub loads: usize,
    /// The file as last seen, and as last tried.
    seen: Stamp,
    tried: Option<Stamp>,
    /// It failed only because a name was taken, which may change.
    clashed: bool,
}

/// Length and time of change; `None` for a missing file.
type Stamp = Option<(u64, SystemTime)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = std::fs::metadata(path).ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

/// Every known plugin file.
#[derive(Debug)]
pub struct Registry {
    program: PathBuf,
    search_path: SearchPath,
    built_in: Vec<OperatorSource>,
    entries: Vec<PluginFile>,
}

impl Registry {
    /// `program` is the bookscan binary; no plugin may use a name from `built_in`.
    pub fn new(program: PathBuf, search_path: SearchPath, built_in: Vec<OperatorSource>) -> Self {
        Self { program, search_path, built_in, entries: Vec::new() }
    }

    /// The files, the user's own first.
    pub fn entries(&self) -> &[PluginFile] {
        &self.entries
    }

    /// Brings the entries in line with the disk, and says whether anything changed. A changed file
    /// is tried only when two calls in a row have found it the same, so it is not being written.
    pub fn refresh(&mut self, choices: &Choices) -> bool {
        let mut old = std::mem::take(&mut self.entries);
        let mut changed = false;
        // An example keeps its place when it is switched on.
        let added = choices.added.iter().filter(|path| !self.search_path.is_example(path));
        for path in added.cloned().chain(self.search_path.files()) {
            if let Some(index) = old.iter().position(|entry| entry.path == path) {
                self.entries.push(old.remove(index));
            } else if self.entries.iter().all(|entry| entry.path != path) {
                self.entries.push(PluginFile {
                    seen: stamp(&path),
                    is_example: self.search_path.is_example(&path),
                    path,
                    plugin: None,
                    failure: None,
                    loads: 0,
                    tried: None,
                    clashed: false,
                });
                changed = true;
            }
        }
        changed |= !old.is_empty();
        for index in 0..self.entries.len() {
            let entry = &mut self.entries[index];
            let now = stamp(&entry.path);
            let is_settled = std::mem::replace(&mut entry.seen, now) == now;
            if !choices.enable(entry) {
                changed |= entry.tried.take().is_some();
                (entry.plugin, entry.failure) = (None, None);
            } else if is_settled && entry.tried != Some(now) {
                entry.tried = Some(now);
                self.load(index);
                changed = true;
            }
        }
        if changed {
            for index in 0..self.entries.len() {
                if self.entries[index].clashed && self.entries[index].tried.is_some() {
                    self.load(index);
                }
            }
        }
        changed
    }

    fn load(&mut self, index: usize) {
        let loaded = check_and_load(&self.program, &self.entries[index].path, Depth::Quick);
        let others = self.entries.iter().enumerate().filter(|(other, _)| *other != index);
        let taken = others
            .filter_map(|(_, entry)| entry.plugin.as_ref())
            .flat_map(|plugin| &plugin.operators);
        let clash = loaded
            .as_ref()
            .ok()
            .and_then(|plugin| plugin.check_names(taken.chain(&self.built_in)).err());
        let entry = &mut self.entries[index];
        entry.clashed = clash.is_some();
        match (loaded, clash) {
            (Ok(plugin), None) => {
                (entry.plugin, entry.failure, entry.loads) = (Some(plugin), None, entry.loads + 1)
            }
            (Ok(_), Some(clash)) => entry.failure = Some(clash.to_string()),
            // A file that has never been built is waited for.
            (Err(_), _) if entry.seen.is_none() && entry.loads == 0 => entry.failure = None,
            (Err(error), _) => entry.failure = Some(error.cause),
        }
    }
}
