//! Brings instances and schedules into memory when they are needed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_engine::Solution;
use bookscan_engine::bounds::Bounds;
use bookscan_experiment::Results;
use bookscan_model::files::{self, FileError};
use bookscan_model::read::{Loaded, read_instance, read_submission};
use bookscan_model::statistics::Statistics;
use bookscan_model::{Instance, Submission};
use bookscan_round::InstanceSummary;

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
}

/// Where an instance can be had.
#[derive(Clone)]
pub struct InstanceSource {
    pub summary: InstanceSummary,
    /// The instance itself, if it is in memory already.
    pub held: Option<Arc<Instance>>,
}

impl InstanceSource {
    pub fn load(&self) -> Result<Arc<Instance>, FileError> {
        self.held.clone().map_or_else(|| Ok(Arc::new(self.read()?.instance)), Ok)
    }

    pub fn load_contents(self) -> Result<Arc<Contents>, FileError> {
        if let Some(instance) = self.held {
            return Ok(Contents::new(self.summary, instance, Vec::new()));
        }
        let Loaded { instance, warnings } = self.read()?;
        Ok(Contents::new(self.summary, Arc::new(instance), warnings))
    }

    fn read(&self) -> Result<Loaded, FileError> {
        let path = self.summary.path.as_deref().unwrap_or(Path::new(&self.summary.name));
        let loaded = read_instance(path)?;
        if loaded.instance.fingerprint() != self.summary.fingerprint {
            return Err(FileError::new(path, "it has changed since it was opened; F5 reloads it"));
        }
        Ok(loaded)
    }
}

/// Where a schedule can be had. Files stay on disk, because a round may have thousands.
#[derive(Debug, Clone)]
pub enum ScheduleSource {
    Held(Arc<Submission>),
    File(PathBuf),
}

impl ScheduleSource {
    /// Of an invalid file, this is what can be followed.
    pub fn load(&self, instance: &Instance) -> Result<Arc<Submission>, FileError> {
        match self {
            Self::Held(submission) => Ok(Arc::clone(submission)),
            Self::File(path) => Ok(Arc::new(read_submission(instance, path)?.usable)),
        }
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
