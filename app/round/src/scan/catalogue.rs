//! The open instances, one for each fingerprint however many files hold it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_model::Instance;
use bookscan_model::files::{FileError, is_in_archive};

use super::cache::InstanceCache;
use super::sketch::Sketch;
use crate::names::Name;
use crate::summary::InstanceSummary;

/// What is kept of one instance file, or of a generated instance.
#[derive(Debug)]
pub struct Source {
    pub summary: InstanceSummary,
    pub sketch: Sketch,
    name: Name,
    /// A generated instance has no file to be loaded from.
    generated: Option<Arc<Instance>>,
}

impl Source {
    pub fn new(name: String, path: Option<PathBuf>, instance: &Arc<Instance>) -> Self {
        Self {
            name: Name::new(path.as_deref().unwrap_or(Path::new(&name))),
            generated: path.is_none().then(|| Arc::clone(instance)),
            summary: InstanceSummary::new(name, path, instance),
            sketch: Sketch::new(instance),
        }
    }

    pub fn load(&self, cache: &InstanceCache) -> Result<Arc<Instance>, FileError> {
        self.generated.clone().map_or_else(|| cache.load(&self.summary), Ok)
    }
}

/// An open instance.
#[derive(Debug, Clone)]
pub struct Known {
    /// The source that stands for it.
    pub source: Arc<Source>,
    /// Those of all its sources.
    pub names: Vec<Name>,
    pub is_hidden: bool,
}

impl Known {
    pub fn fingerprint(&self) -> &str {
        &self.source.summary.fingerprint
    }
}

/// Equal catalogues pair every submission alike.
impl PartialEq for Known {
    fn eq(&self, other: &Self) -> bool {
        (self.fingerprint(), &self.names, self.is_hidden)
            == (other.fingerprint(), &other.names, other.is_hidden)
    }
}

/// Groups sources by fingerprint. A plain file stands for its group before an archived one, and
/// that before a generated instance.
pub fn catalogue<'a>(
    sources: impl Iterator<Item = &'a Arc<Source>>,
    hidden: &BTreeSet<String>,
) -> Vec<Known> {
    let mut sources: Vec<&Arc<Source>> = sources.collect();
    sources.sort_by_cached_key(|source| {
        let path = source.summary.path.as_deref();
        (path.is_none(), path.is_some_and(is_in_archive))
    });
    let mut groups = BTreeMap::<&str, Known>::new();
    for source in sources {
        let fingerprint = &source.summary.fingerprint;
        let first = || Known {
            source: Arc::clone(source),
            names: Vec::new(),
            is_hidden: hidden.contains(fingerprint),
        };
        groups.entry(fingerprint).or_insert_with(first).names.push(source.name.clone());
    }
    groups.into_values().collect()
}
