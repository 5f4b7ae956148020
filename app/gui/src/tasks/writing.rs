//! Writes submissions and exports.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_figure::{Figure, Format};
use bookscan_model::files::{self, FileError};
use bookscan_model::{Instance, judge};
use bookscan_round::{SubmissionFile, Written, is_instance_file, save_improvement};

use super::loading::{InstanceSource, ScheduleSource};

/// A schedule, and where it is to go.
pub struct SaveRequest {
    pub instance: InstanceSource,
    pub schedule: ScheduleSource,
    pub path: PathBuf,
}

/// A submission that was written.
pub struct Saved {
    pub fingerprint: String,
    pub file: SubmissionFile,
}

#[derive(Default)]
pub struct SavedAll {
    pub saved: Vec<Saved>,
    /// What is needed to put the files back as they were.
    pub written: Vec<Written>,
    pub failures: Vec<FileError>,
}

/// Writes a schedule whatever the file scores now: the user has been asked.
pub fn save(request: SaveRequest) -> Result<Saved, FileError> {
    let SaveRequest { instance: source, schedule, path } = request;
    let instance = source.load()?;
    let submission = schedule.load(&instance)?;
    let score = judge(&instance, &submission)
        .score()
        .ok_or(FileError::new(&path, "the schedule is invalid; repair it first"))?;
    check_target(&path)?;
    files::write_atomically(&path, |out| submission.write(out))?;
    let file = SubmissionFile { path, score, is_valid: true, digest: submission.digest() };
    Ok(Saved { fingerprint: source.summary.fingerprint, file })
}

/// Writes each schedule that beats what its file holds. One failure does not stop the others.
pub fn save_improvements(requests: Vec<SaveRequest>) -> SavedAll {
    let mut all = SavedAll::default();
    for SaveRequest { instance: source, schedule, path } in requests {
        let write = || {
            let instance = source.load()?;
            let submission = schedule.load(&instance)?;
            Ok((save_improvement(&instance, &submission, &path)?, submission.digest()))
        };
        match write() {
            Ok((Some(written), digest)) => {
                let file = SubmissionFile { path, score: written.score, is_valid: true, digest };
                all.saved.push(Saved { fingerprint: source.summary.fingerprint, file });
                all.written.push(written);
            }
            Ok((None, _)) => {}
            Err(error) => all.failures.push(error),
        }
    }
    all
}

fn check_target(path: &Path) -> Result<(), FileError> {
    if is_instance_file(path) {
        return Err(FileError::new(path, "this file is an instance; choose another name"));
    }
    files::check_output(path, &[])
}

/// Anything but a submission that the user can save.
#[derive(Clone)]
pub struct Export {
    /// The name to suggest.
    pub name: String,
    pub content: ExportContent,
}

#[derive(Clone)]
pub enum ExportContent {
    Text(String),
    Instance(Arc<Instance>),
    Picture { figure: Arc<Figure>, format: Format, size: [u16; 2] },
}

impl Export {
    pub fn text(name: impl Into<String>, text: String) -> Self {
        Self { name: name.into(), content: ExportContent::Text(text) }
    }

    pub fn write(&self, path: &Path) -> Result<(), FileError> {
        // Only an instance may replace an instance, and the user has been asked about that.
        match self.content {
            ExportContent::Instance(_) => files::check_output(path, &[])?,
            _ => check_target(path)?,
        }
        files::write_atomically(path, |out| match &self.content {
            ExportContent::Text(text) => out.write_all(text.as_bytes()),
            ExportContent::Instance(instance) => instance.write(out),
            ExportContent::Picture { figure, format, size } => figure.write(*format, *size, out),
        })
    }
}
