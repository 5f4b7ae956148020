//! Brings instances and schedules into memory when they are needed.

use std::path::PathBuf;
use std::sync::Arc;

use bookscan_engine::Solution;
use bookscan_engine::bounds::Bounds;
use bookscan_experiment::Results;
use bookscan_files::{self as files, FileError};
use bookscan_history::InstanceSummary;
use bookscan_model::Instance;
use bookscan_model::read::{Loaded, read_instance, read_submission};
use bookscan_model::statistics::Statistics;
use bookscan_round::InstanceSource;

use crate::store::Recovery;

/// An instance in memory, with all that the views say about it.
pub struct Contents {
    pub summary: InstanceSummary,
    pub instance: Arc<Instance>,
    pub warnings: Vec<String>,
    pub statistics: Statistics,
    pub bounds: Bounds,
}

impl Contents {
    fn new(summary: InstanceSummary, instance: Arc<Instance>, warnings: Vec<String>) -> Arc<Self> {
        let (statistics, bounds) = (Statistics::new(&instance), Bounds::new(&instance));
        Arc::new(Self { summary, instance, warnings, statistics, bounds })
    }

    /// Of an instance that has no file.
    pub fn unfiled(name: String, instance: Instance) -> Arc<Self> {
        Self::new(InstanceSummary::new(name, None, &instance), Arc::new(instance), Vec::new())
    }

    pub fn load(source: InstanceSource) -> Result<Arc<Self>, FileError> {
        if let Some(instance) = source.held {
            return Ok(Self::new(source.summary, instance, Vec::new()));
        }
        let Loaded { instance, warnings } = source.read()?;
        Ok(Self::new(source.summary, Arc::new(instance), warnings))
    }
}

/// Opened paths, by who reads them.
#[derive(Default)]
pub struct Sorted {
    pub settings: Vec<PathBuf>,
    pub experiments: Vec<PathBuf>,
    /// Instances, submissions, and folders or archives of them.
    pub round: Vec<PathBuf>,
}

pub fn sort(paths: Vec<PathBuf>) -> Sorted {
    let mut sorted = Sorted::default();
    for path in paths.iter().map(|path| files::absolute(path)) {
        if path.extension().is_some_and(|extension| extension == "ron") {
            sorted.settings.push(path);
        } else if Results::is_in(&path) {
            sorted.experiments.push(path);
        } else {
            sorted.round.push(path);
        }
    }
    sorted
}

/// Reads what a crash left behind.
pub fn recover(recovery: &Recovery) -> Result<(Arc<Contents>, Solution), FileError> {
    let [instance, submission] = recovery.files();
    let contents = Contents::unfiled(recovery.name.clone(), read_instance(&instance)?.instance);
    let report = read_submission(&contents.instance, &submission)?;
    let score = report.score().ok_or(FileError::new(&submission, "the autosave is damaged"))?;
    Ok((contents, Solution { submission: report.usable, score }))
}
