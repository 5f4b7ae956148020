//! Everything that waits for the user's answer. One dialog shows at a time; others wait their turn.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use bookscan_authoring::scaffold::Language;
use bookscan_figure::Figure;
use bookscan_history::{Direction, Existing, PendingUndo, Stored, VersionId};
use bookscan_plugin_api::host::OperatorKind;
use bookscan_round::versions::Restoration;

use super::schedule::ScheduleId;
use crate::store::Recovery;
use crate::tasks::dialog::FileMode;
use crate::tasks::writing::{Export, SaveRequest};

/// What would discard unsaved schedules.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Leaving {
    Quit,
    /// By fingerprint.
    Close(String),
    CloseAll,
}

/// What a path is wanted for.
#[derive(Clone)]
pub enum Purpose {
    Open,
    OpenFolder,
    OpenSubmission,
    LoadSettings,
    /// With the name to suggest.
    SaveSchedule(ScheduleId, String),
    SaveAllInto,
    RestoreInto(VersionId),
    Export(Export),
    LoadPlugin,
    NewPlugin(OperatorKind, Language),
    AddExperimentFiles,
    AddExperimentFolder,
    OpenExperiment,
    /// Another study, to be merged into the one that is shown.
    MergeExperiment,
    AddScores,
    SaveReport,
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open instances, submissions or archives",
            Self::OpenFolder => "Open a round's folder",
            Self::OpenSubmission => "Open a submission",
            Self::LoadSettings => "Load settings",
            Self::SaveSchedule(..) => "Save the submission",
            Self::SaveAllInto | Self::RestoreInto(_) => "Choose a folder for the submissions",
            Self::Export(_) => "Save as",
            Self::LoadPlugin => "Load a plugin",
            Self::NewPlugin(..) => "Name a folder for the new plugin",
            Self::AddExperimentFiles | Self::AddExperimentFolder => "Add instances",
            Self::OpenExperiment => "Open an experiment's folder",
            Self::MergeExperiment => "Choose an experiment to merge into this one",
            Self::AddScores => "Add CSV files of scores",
            Self::SaveReport => "Name a folder for the report",
        }
    }

    pub fn mode(&self) -> FileMode {
        match self {
            Self::Open | Self::OpenSubmission | Self::AddExperimentFiles | Self::AddScores => {
                FileMode::Files
            }
            Self::LoadSettings | Self::LoadPlugin => FileMode::File,
            Self::OpenFolder | Self::SaveAllInto | Self::RestoreInto(_) => FileMode::Folder,
            Self::AddExperimentFolder | Self::OpenExperiment | Self::MergeExperiment => {
                FileMode::Folder
            }
            Self::SaveReport => FileMode::Save("report".into()),
            Self::SaveSchedule(_, name) | Self::Export(Export { name, .. }) => {
                FileMode::Save(name.clone())
            }
            Self::NewPlugin(kind, _) => FileMode::Save(format!("my_{kind}")),
        }
    }
}

/// A write that would replace something.
pub struct Overwrite {
    pub purpose: Purpose,
    pub path: PathBuf,
    pub existing: Existing,
}

/// One of several files that are about to be written.
pub struct PlannedWrite {
    pub path: PathBuf,
    /// What is there now, as far as the scoreboard knows.
    pub existing: Existing,
    pub score: u64,
}

/// Several writes, which are shown before they are made.
pub struct Writes {
    pub files: Vec<PlannedWrite>,
    pub deed: Deed,
}

pub enum Deed {
    SaveAll(Vec<SaveRequest>),
    Restore { version: VersionId, title: String, plan: Vec<Restoration> },
}

pub enum Dialog {
    /// A path to type, and the text to start from.
    Path(Purpose, String),
    Overwrite(Overwrite),
    Writes(Writes),
    Undo(Direction, PendingUndo),
    NameVersion(VersionId),
    Unsaved(Leaving),
    Recover(Recovery),
    /// What the store holds.
    Store(Vec<Stored>),
    ClearStore,
    ExportFigure(Arc<Figure>),
    Rename(ScheduleId),
    Generator,
    Tune,
    Program,
    Help,
}

impl Dialog {
    /// Whether it can be closed for another without losing an answer.
    fn gives_way(&self) -> bool {
        !matches!(self, Self::Recover(_) | Self::Overwrite(_))
    }
}

pub enum Answer {
    /// Go on: replace, save, recover or clear.
    Yes,
    /// Go on without what is at stake.
    Discard,
    Text(String),
    Cancel,
}

/// A path that is awaited from outside the window's own dialogs.
pub struct Pending {
    pub purpose: Purpose,
    /// The system's dialog has already asked about replacing the file.
    pub was_confirmed: bool,
}

#[derive(Default)]
pub struct Dialogs {
    queue: VecDeque<Dialog>,
    /// Changes with each new dialog, so that its view starts afresh.
    pub serial: u64,
    /// What the system's file dialog is open for.
    pub native: Option<Purpose>,
    /// A write that waits to hear what its target holds.
    pub pending: Option<Pending>,
    /// The folder that Save all was pointed to, while its files are being read.
    pub save_all_into: Option<PathBuf>,
    /// What to do once the save that the user chose has worked.
    pub after_saving: Option<Leaving>,
}

impl Dialogs {
    pub fn shown(&self) -> Option<&Dialog> {
        self.queue.front()
    }

    pub fn show(&mut self, dialog: Dialog) {
        self.queue.retain(|other| !other.gives_way());
        self.queue.push_back(dialog);
        self.serial += 1;
    }

    pub fn close(&mut self) -> Option<Dialog> {
        self.serial += 1;
        self.queue.pop_front()
    }
}

/// Pasted paths often come in quotes, or start with `~`.
pub fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    let in_home = text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    let path = in_home.unwrap_or(text.into());
    std::path::absolute(&path).unwrap_or(path)
}
