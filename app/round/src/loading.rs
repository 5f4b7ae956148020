//! Where an instance or a schedule can be had. They stay on disk, since a round may have thousands.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_files::FileError;
use bookscan_history::InstanceSummary;
use bookscan_model::read::{Loaded, read_submission, read_unchanged};
use bookscan_model::{Instance, Submission};

/// Where an instance can be had.
#[derive(Debug, Clone)]
pub struct InstanceSource {
    /// Its name, file and fingerprint.
    pub summary: InstanceSummary,
    /// The instance itself, if it is in memory already.
    pub held: Option<Arc<Instance>>,
}

impl InstanceSource {
    /// One that is read from its file when it is needed.
    pub fn on_disk(summary: &InstanceSummary) -> Self {
        Self { summary: summary.clone(), held: None }
    }

    /// The instance, from memory or from its file.
    pub fn load(&self) -> Result<Arc<Instance>, FileError> {
        self.held.clone().map_or_else(|| Ok(Arc::new(self.read()?.instance)), Ok)
    }

    /// Reads its file, which must still hold it.
    pub fn read(&self) -> Result<Loaded, FileError> {
        let InstanceSummary { path, name, fingerprint, .. } = &self.summary;
        read_unchanged(path.as_deref().unwrap_or(Path::new(name)), fingerprint)
    }
}

/// Where a schedule can be had.
#[derive(Debug, Clone)]
pub enum ScheduleSource {
    /// In memory.
    Held(Arc<Submission>),
    /// In a file.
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
