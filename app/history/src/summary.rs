//! What is kept of an instance that is not loaded.

use std::path::PathBuf;

use bookscan_engine::bounds::Bounds;
use bookscan_files as files;
use bookscan_model::Instance;

use crate::published::{best_known, namesake_note};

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

/// A crude bound is as good as a tightened one if some schedule is known to reach this share of it.
const CLOSE_TO_BOUND: f64 = 0.98;

impl InstanceSummary {
    /// Whether the distance to a bound says something about a schedule, rather than about the bound.
    /// `reached` is the best score that is known apart from the published one.
    pub fn is_tight(&self, bound: u64, reached: u64) -> bool {
        let known = reached.max(self.best_known.unwrap_or(0));
        bound < self.crude_bound || known as f64 >= CLOSE_TO_BOUND * bound as f64
    }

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

    /// A line for the user if it has a published instance's name, but other content.
    pub fn namesake_note(&self) -> Option<String> {
        namesake_note(&self.name, || self.fingerprint.clone())
    }

    /// The name without its folder and extension.
    pub fn stem(&self) -> &str {
        files::stem(self.name.rsplit('/').next().unwrap_or_default())
    }
}
