//! What the user has opened, and what they have asked to leave out.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

/// Which instance a submission is likely to be for, by fingerprint.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum Hint {
    /// Nothing is known.
    #[default]
    None,
    /// This instance wins ties that names leave, and takes a submission that was asked for by name
    /// and fits nothing, so that its findings can be shown.
    Fallback(String),
    /// bookscan wrote the file for this instance.
    Pinned(String),
}

#[derive(Debug, Default)]
pub struct Selection {
    /// Files, folders and archives.
    pub roots: BTreeSet<PathBuf>,
    pub left_out: HashSet<PathBuf>,
    /// Fingerprints of forgotten instances. They still take their submissions, out of sight.
    pub hidden: BTreeSet<String>,
    hints: HashMap<PathBuf, Hint>,
}

impl Selection {
    pub fn open(&mut self, path: &Path, hint: &Hint) {
        self.left_out.retain(|left_out| !left_out.starts_with(path));
        self.roots.insert(path.to_owned());
        self.hint(path, hint);
    }

    /// A pin gives way only to another pin.
    pub fn hint(&mut self, path: &Path, hint: &Hint) {
        let kept = self.hints.entry(path.to_owned()).or_default();
        if matches!(hint, Hint::Pinned(_)) || !matches!(kept, Hint::Pinned(_)) {
            kept.clone_from(hint);
        }
    }

    pub fn leave_out(&mut self, path: &Path) {
        self.roots.retain(|root| !root.starts_with(path));
        self.hints.retain(|hinted, _| !hinted.starts_with(path));
        self.left_out.insert(path.to_owned());
    }

    /// The hint that came with the file, or with the nearest folder that holds it.
    pub fn hint_for(&self, path: &Path) -> &Hint {
        path.ancestors().find_map(|part| self.hints.get(part)).unwrap_or(&Hint::None)
    }
}
