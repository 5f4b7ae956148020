//! Writes submissions and exports.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_figure::{Figure, Format};
use bookscan_files::{self as files, FileError};
use bookscan_history::{History, Operation, WhenWorse, check_submission_output};
use bookscan_model::Instance;
use bookscan_round::{InstanceSource, ScheduleSource, SubmissionFile};

/// A schedule, and where it is to go.
#[derive(Clone)]
pub struct SaveRequest {
    pub instance: InstanceSource,
    pub schedule: ScheduleSource,
    pub path: PathBuf,
}

/// A submission that was written.
pub struct Saved {
    pub fingerprint: String,
    pub file: SubmissionFile,
    /// Where the better submission that it replaced is kept.
    pub better_copy: Option<PathBuf>,
}

#[derive(Default)]
pub struct SavedAll {
    pub saved: Vec<Saved>,
    pub failures: Vec<FileError>,
}

impl SaveRequest {
    /// `None` if the file is left alone.
    fn carry_out(
        self,
        operation: &Operation,
        when_worse: WhenWorse,
    ) -> Result<Option<Saved>, FileError> {
        let Self { instance: source, schedule, path } = self;
        let instance = source.load()?;
        let submission = schedule.load(&instance)?;
        check_submission_output(&path, &[])?;
        let saved = operation.save(&instance, &submission, &path, when_worse)?;
        Ok(saved.is_written.then(|| Saved {
            fingerprint: source.summary.fingerprint,
            file: SubmissionFile {
                path,
                score: saved.score,
                is_valid: true,
                digest: submission.digest(),
            },
            better_copy: saved.better_copy.map(|(copy, _)| copy),
        }))
    }
}

fn saving_of(history: &History, path: &Path) -> Operation {
    Operation::new(history, format!("the saving of {}", files::name_of(path)))
}

/// Writes a schedule whatever the file scores now: the user has been asked.
pub fn save(history: &History, request: SaveRequest) -> Result<Option<Saved>, FileError> {
    let operation = saving_of(history, &request.path);
    request.carry_out(&operation, WhenWorse::KeepBeside)
}

/// Writes each schedule that beats what its file holds. One failure does not stop the others.
pub fn save_improvements(history: &History, requests: Vec<SaveRequest>) -> SavedAll {
    let (operation, mut all) = (Operation::new(history, "Save all"), SavedAll::default());
    for request in requests {
        let folder = operation.create_folder(files::folder_of(&request.path));
        match folder.and_then(|()| request.carry_out(&operation, WhenWorse::LeaveAlone)) {
            Ok(saved) => all.saved.extend(saved),
            Err(error) => all.failures.push(error),
        }
    }
    all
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

    pub fn write(&self, history: &History, path: &Path) -> Result<(), FileError> {
        // Only an instance may replace an instance, and the user has been asked about that.
        match self.content {
            ExportContent::Instance(_) => files::check_output(path, &[])?,
            _ => check_submission_output(path, &[])?,
        }
        saving_of(history, path).write(path, |out| match &self.content {
            ExportContent::Text(text) => out.write_all(text.as_bytes()),
            ExportContent::Instance(instance) => instance.write(out),
            ExportContent::Picture { figure, format, size } => figure.write(*format, *size, out),
        })
    }
}
