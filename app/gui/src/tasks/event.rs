//! Everything that background work can tell the state.

use std::path::PathBuf;
use std::sync::Arc;

use bookscan_authoring::build::Built;
use bookscan_authoring::scaffold::Created;
use bookscan_engine::Solution;
use bookscan_engine::run::Progress;
use bookscan_engine::settings::Settings;
use bookscan_experiment::tuning::Tuning;
use bookscan_experiment::{Execution, StartError};
use bookscan_explain::left_out::LeftOut;
use bookscan_files::FileError;
use bookscan_history::{Direction, Existing, HistoryError, PendingUndo, Stored, Undone};
use bookscan_model::Repair;
use bookscan_plugin_host::registry::PluginFile as PluginEntry;
use bookscan_round::Update;
use bookscan_round::solving::Step;

use super::dialog::Picked;
use super::experiments::Digest;
use super::history::{Fetched, Restored, Versions};
use super::judged::{Comparison, JudgedSchedule};
use super::loading::{Contents, Sorted};
use super::plugins::{CannotStep, Stepped};
use super::preview::Starts;
use super::writing::{Saved, SavedAll};
use crate::store::Recovery;

pub enum Event {
    /// A task failed, and nothing waits for it. The text is for the user.
    Failed(String),

    /// Opened paths, told apart.
    Sorted(Sorted),
    /// The scoreboard's files were read, or have changed.
    Round(Update),
    Loaded {
        fingerprint: String,
        contents: Result<Arc<Contents>, FileError>,
    },
    Generated {
        contents: Arc<Contents>,
        is_sample: bool,
    },
    Recovered {
        contents: Arc<Contents>,
        solution: Solution,
        recovery: Recovery,
    },
    SettingsRead(Box<Settings>),

    DialogClosed(Picked),
    /// What is at the path that the user wants to write to.
    TargetInspected {
        path: PathBuf,
        existing: Existing,
    },
    Saved(Option<Saved>),
    SavedAll(SavedAll),
    /// Something that only needs saying, such as that an export is written.
    Done(String),
    StoreListed(Vec<Stored>),
    /// A write to the user's folder failed.
    KeeperFailed(String),

    /// The history could not do something.
    HistoryWarning(String),
    VersionsRead(Result<Versions, HistoryError>),
    VersionNamed,
    Fetched(Vec<Result<Fetched, HistoryError>>),
    Restored(Restored),
    /// What Undo or Redo would take back, if anything.
    UndoFound(Direction, Option<PendingUndo>),
    Undone(Direction, Undone),

    /// News of the assignment at an index.
    Solving(usize, Box<Step>),
    SolvingEnded,
    /// What a run of the user's solver on the round comes to, in a sentence.
    Recapped(Option<String>),
    /// News of a try of the user's program, by its id.
    Tried(u64, Box<Progress>),
    Judged {
        revision: u64,
        judged: Result<Arc<JudgedSchedule>, FileError>,
    },
    Compared(Result<Arc<Comparison>, FileError>),
    LeftOutRanked {
        revision: u64,
        left_out: Arc<LeftOut>,
    },
    Edited {
        schedule: u64,
        solution: Solution,
    },
    Repaired {
        schedule: u64,
        repair: Repair,
    },

    PluginsChanged(Vec<PluginEntry>),
    PluginBuilt(PathBuf, Built),
    PluginCreated(Created),
    Stepped(Result<Box<Stepped>, CannotStep>),

    ExperimentInstancesFound(Vec<PathBuf>),
    ExperimentStarted(Result<(Execution, PathBuf), StartError>),
    ResultsRead(Arc<Digest>),
    TuningStarted(Tuning),
    Previewed(Arc<Starts>),
    /// Scores of an instance's map over alpha and beta, from the `first` on.
    Mapped {
        fingerprint: String,
        first: usize,
        scores: Vec<u64>,
    },
}
