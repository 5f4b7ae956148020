//! How a run can end.

use std::time::Duration;

use bookscan_engine::run::{Progress, StartError, StopReason};
use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_files::FileError;
use bookscan_model::Submission;

use crate::record::RunRecord;

/// How often a run in progress is looked at.
pub const GLANCE: Duration = Duration::from_millis(20);

/// What came of a run.
pub enum Ending {
    Finished(Box<RunRecord>, Submission),
    /// A plugin crashed or hung, or the user's program failed. That would happen again, so it is put on record.
    Failed(String),
    Cancelled,
}

/// Why a run could not be made. Nothing is stored, so the next execution tries it again.
#[derive(Debug, thiserror::Error)]
pub enum RunError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Start(#[from] StartError),
    /// In the words of the engine, or of the run's process.
    #[error("{0}")]
    Refused(String),
    #[error("cannot start a process for the run: {0}")]
    Process(#[from] std::io::Error),
    #[error("the judge disagrees with the solver, which is a bug")]
    Misjudged,
}

impl Ending {
    /// That of a run that has ended.
    pub fn of(settings: Settings, progress: &Progress) -> Result<Self, RunError> {
        match progress.stopped_by {
            None | Some(StopReason::User) => Ok(Self::Cancelled),
            Some(StopReason::Failure) if settings.algorithm == Algorithm::Command => {
                Ok(Self::Failed(progress.notices.join("; ")))
            }
            Some(StopReason::Failure) => Err(RunError::Refused(progress.notices.join("; "))),
            Some(reason) => Ok(Self::Finished(
                Box::new(RunRecord::new(settings, progress, reason)),
                progress.best.submission.clone(),
            )),
        }
    }
}
