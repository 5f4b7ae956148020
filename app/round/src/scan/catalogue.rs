//! The open instances, one for each fingerprint however many files hold it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_files::{FileError, is_in_archive};
use bookscan_history::InstanceSummary;
use bookscan_model::Instance;

use super::cache::InstanceCache;
use super::filter::HoldingsFilter;
use crate::names::{Name, is_telling};

/// What is kept of one instance file, or of a generated instance.
#[derive(Debug)]
pub struct InstanceFile {
    pub summary: InstanceSummary,
    pub filter: HoldingsFilter,
    name: Name,
    /// A generated instance has no file to be loaded from.
    generated: Option<Arc<Instance>>,
}

impl InstanceFile {
    pub fn new(name: String, path: Option<PathBuf>, instance: &Arc<Instance>) -> Self {
        Self {
            name: Name::new(path.as_deref().unwrap_or(Path::new(&name))),
            generated: path.is_none().then(|| Arc::clone(instance)),
            summary: InstanceSummary::new(name, path, instance),
            filter: HoldingsFilter::new(instance),
        }
    }

    pub fn load(&self, cache: &InstanceCache) -> Result<Arc<Instance>, FileError> {
        self.generated.clone().map_or_else(|| cache.load(&self.summary), Ok)
    }
}

/// An open instance.
#[derive(Debug, Clone)]
pub struct Known {
    /// The file that stands for it.
    pub file: Arc<InstanceFile>,
    /// Those of all its files.
    pub names: Vec<Name>,
    pub is_hidden: bool,
}

impl Known {
    pub fn fingerprint(&self) -> &str {
        &self.file.summary.fingerprint
    }
}

/// Equal catalogues pair every submission alike.
impl PartialEq for Known {
    fn eq(&self, other: &Self) -> bool {
        (self.fingerprint(), &self.names, self.is_hidden)
            == (other.fingerprint(), &other.names, other.is_hidden)
    }
}

/// The open instances, with an index of their names.
#[derive(Debug, Default)]
pub struct Catalogue {
    /// By fingerprint.
    pub known: Vec<Known>,
    /// Positions in `known`, by the words of a stem, and by each of those words.
    by_stem: HashMap<Vec<String>, Vec<usize>>,
    by_word: HashMap<String, BTreeSet<usize>>,
}

impl Catalogue {
    /// Groups files by fingerprint. A plain file stands for its group before an archived one, and
    /// that before a generated instance.
    pub fn new<'a>(
        files: impl Iterator<Item = &'a Arc<InstanceFile>>,
        hidden: &BTreeSet<String>,
    ) -> Self {
        let mut files: Vec<&Arc<InstanceFile>> = files.collect();
        files.sort_by_cached_key(|file| {
            let path = file.summary.path.as_deref();
            (path.is_none(), path.is_some_and(is_in_archive))
        });
        let mut groups = BTreeMap::<&str, Known>::new();
        for file in files {
            let fingerprint = &file.summary.fingerprint;
            let first = || Known {
                file: Arc::clone(file),
                names: Vec::new(),
                is_hidden: hidden.contains(fingerprint),
            };
            groups.entry(fingerprint).or_insert_with(first).names.push(file.name.clone());
        }
        let mut catalogue = Self { known: groups.into_values().collect(), ..Self::default() };
        for (position, known) in catalogue.known.iter().enumerate() {
            for Name { stem_words, .. } in &known.names {
                catalogue.by_stem.entry(stem_words.clone()).or_default().push(position);
                for word in stem_words {
                    catalogue.by_word.entry(word.clone()).or_default().insert(position);
                }
            }
        }
        catalogue
    }

    pub fn find(&self, fingerprint: &str) -> Option<&Known> {
        self.position(fingerprint).map(|position| &self.known[position])
    }

    fn position(&self, fingerprint: &str) -> Option<usize> {
        self.known.binary_search_by_key(&fingerprint, Known::fingerprint).ok()
    }

    /// Two lists of instances that a submission's name suits better than any other instance: those
    /// whose whole stem it contains, and those that have every word that it shares with any. Both have
    /// the `pinned` one. With these, few submissions are compared with every instance.
    pub fn shortlists(&self, name: &Name, pinned: Option<&str>) -> [Vec<&Known>; 2] {
        let runs = (1..=name.words.len()).flat_map(|length| name.words.windows(length));
        let containing = runs.filter_map(|run| self.by_stem.get(run)).flatten().copied().collect();

        let telling = name.words.iter().filter(|word| is_telling(word));
        let holders: Vec<&BTreeSet<usize>> =
            telling.filter_map(|word| self.by_word.get(word)).collect();
        let rarest =
            holders.iter().min_by_key(|holders| holders.len()).into_iter().copied().flatten();
        let sharing =
            rarest.copied().filter(|one| holders.iter().all(|all| all.contains(one))).collect();

        [containing, sharing].map(|mut positions: BTreeSet<usize>| {
            positions.extend(pinned.and_then(|fingerprint| self.position(fingerprint)));
            positions.into_iter().map(|position| &self.known[position]).collect()
        })
    }
}
