//! Everything that the user can ask of the window.

use std::path::PathBuf;
use std::sync::Arc;

use bookscan_engine::settings::Settings;
use bookscan_explain::{Cause, WhatIf};
use bookscan_figure::Figure;
use bookscan_history::{Direction, VersionId};
use bookscan_model::generator::Recipe;
use bookscan_model::{BookId, LibraryId};

use super::dialogs::{Answer, Leaving, Purpose};
use super::experiment_setup::Setup;
use super::inspection::{Against, Detail};
use super::schedule::ScheduleId;
use super::tuning::TuningForm;
use crate::store::{Program, ThemeChoice};
use crate::tasks::experiments::RunFiles;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Page {
    Scoreboard,
    History,
    Run,
    Solution,
    Validate,
    Instance,
    Experiments,
    Plugins,
}

impl Page {
    /// Whether it is a tab of the open instance, rather than about the whole round.
    pub fn is_of_instance(self) -> bool {
        matches!(self, Self::Run | Self::Solution | Self::Validate | Self::Instance)
    }
}

pub enum Action {
    Show(Page),
    /// Opens or closes the details of the page in front.
    ToggleDetails,
    ShowHelp,
    ShowGenerator,
    SetTheme(ThemeChoice),
    SetTypesPaths(bool),
    /// To the dialog that is shown.
    Answer(Answer),
    DismissError(String),
    /// Takes back what the status bar reports.
    UndoNews,
    /// Asks first if anything unsaved is at stake.
    Leave(Leaving),
    File(FileAction),
    History(HistoryAction),
    Run(RunAction),
    Schedule(ScheduleAction),
    Inspect(InspectAction),
    Settings(SettingsAction),
    Program(ProgramAction),
    Tuning(TuningAction),
    Plugin(PluginAction),
    Experiment(ExperimentAction),
}

pub enum FileAction {
    /// Shows the system's dialog, or asks for a typed path if there is none.
    Choose(Purpose),
    ChooseByTyping(Purpose),
    /// Any mix of files, folders and archives.
    Open(Vec<PathBuf>),
    Generate {
        name: String,
        recipe: Recipe,
    },
    /// Brings an instance to the front, by fingerprint.
    Switch(String),
    Reload,
    Save(ScheduleId),
    SaveAll,
    ExportFigure(Arc<Figure>),
    ShowStore,
    AskToClearStore,
}

pub enum HistoryAction {
    /// Shows what Undo or Redo would do to the user's files, and asks.
    AskToUndo(Direction),
    Select(VersionId),
    CompareWith(VersionId),
    AskToName(VersionId),
    /// Adds a version's submissions to their instances' lists: all, or that for one fingerprint.
    Open(VersionId, Option<String>),
    AskToRestore(VersionId),
    /// Shows what a column of the scoreboard, by its index, has for an instance.
    ShowResult(usize, String),
}

pub enum RunAction {
    Solve,
    /// From the selected schedule.
    Continue,
    SolveAll,
    TogglePause,
    /// Ends this run, and lets Solve all go on to the next instance.
    Skip,
    Stop,
}

pub enum ScheduleAction {
    Select(ScheduleId),
    AskToRename(ScheduleId),
    Remove(ScheduleId),
    /// These are about the selected schedule.
    Edit(WhatIf),
    Undo,
    Redo,
    Repair,
}

pub enum InspectAction {
    ShowDetail(Detail),
    SelectLibrary(Option<LibraryId>),
    SelectBook(Option<BookId>),
    /// Closes the inspector.
    Deselect,
    Compare(Option<Against>),
    /// Adds a step of the explanation to the schedules.
    Adopt(Cause),
    StopExplaining,
    ExplainAgain,
}

pub enum SettingsAction {
    TogglePanel,
    Set(Box<Settings>),
    SetText(String),
    /// Replaces them all, in a way that can be undone.
    Replace(Box<Settings>),
    Reset,
    Paper,
    Undo,
    Save,
}

pub enum TuningAction {
    Show,
    Start(TuningForm),
    Stop,
    /// Makes its result the settings.
    Adopt,
}

pub enum ProgramAction {
    /// Shows the form.
    Edit,
    Try(Program),
    StopTrying,
    /// Makes it the solver.
    Use(Program),
}

pub enum PluginAction {
    /// Runs the compiler for a plugin's file.
    Build(PathBuf),
    Enable(PathBuf, bool),
    Forget(PathBuf),
    /// Calls an operator once, by name.
    Step(String),
    KeepStep,
    CloseStep,
    /// Sets up an experiment with and without an operator.
    Compare(String),
}

pub enum ExperimentAction {
    ShowResults(bool),
    SetUp(Box<Setup>),
    AddOpenInstances,
    AddConfiguration(Box<Settings>),
    Start,
    Cancel,
    SetBaseline(usize),
    /// Puts the study that is shown into the set-up, so that it can grow.
    Grow,
    /// Takes the files of scores out of the report.
    DropScores,
    OpenRun(RunFiles),
}

macro_rules! is_action {
    ($($variant:ident($kind:ty)),+) => {
        $(impl From<$kind> for Action {
            fn from(action: $kind) -> Self {
                Self::$variant(action)
            }
        })+
    };
}

is_action!(
    Answer(Answer),
    File(FileAction),
    History(HistoryAction),
    Run(RunAction),
    Schedule(ScheduleAction),
    Inspect(InspectAction),
    Settings(SettingsAction),
    Program(ProgramAction),
    Plugin(PluginAction),
    Experiment(ExperimentAction),
    Tuning(TuningAction)
);
