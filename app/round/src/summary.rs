//! What is kept of an instance that is not loaded.

use std::path::PathBuf;

use bookscan_engine::bounds::Bounds;
use bookscan_experiment::best_known::best_known;
use bookscan_model::Instance;

use crate::names;

/// An instance in a few figures.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InstanceSummary {
    /// Its file; `None` if it was generated.
    pub path: Option<PathBuf>,
    /// The file's name, with its folder where two would be alike.
    pub name: String,
    /// Identifies its content.
    pub fingerprint: String,
    /// How many books it has.
    pub books: usize,
    /// How many libraries it has.
    pub libraries: usize,
    /// The deadline.
    pub days: u32,
    /// The tightest bound that needs no search.
    pub crude_bound: u64,
    /// The best published score.
    pub best_known: Option<u64>,
}

impl InstanceSummary {
    /// Summarises an instance, in time that grows with its size.
    pub fn new(name: String, path: Option<PathBuf>, instance: &Instance) -> Self {
        let fingerprint = instance.fingerprint();
        Self {
            path,
            name,
            best_known: best_known(&fingerprint),
            fingerprint,
            books: instance.book_count(),
            libraries: instance.library_count(),
            days: instance.days(),
            crude_bound: Bounds::new(instance).tightest(),
        }
    }

    /// The name without its folder and extension.
    pub fn stem(&self) -> &str {
        names::stem(self.name.rsplit('/').next().unwrap_or_default())
    }
}
