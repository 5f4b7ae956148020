//! Everything that the window shows.
//!
//! Each file here is one part, which knows nothing of the whole. `whole` puts them together, and
//! `apply` changes them in answer to an [`Action`] of the user or an event of a task.

mod action;
mod apply;
mod dialogs;
mod document;
mod editor;
mod examples;
mod experiment_setup;
mod experiments;
mod history_page;
mod inspection;
mod notices;
mod plugins;
mod preview;
mod program;
mod schedule;
mod solving;
#[cfg(test)]
mod tests;
mod tuning;
mod whole;
mod workspace;

pub use action::{
    Action, ExperimentAction, FileAction, HistoryAction, InspectAction, Page, PluginAction,
    ProgramAction, RunAction, ScheduleAction, SettingsAction, TuningAction,
};
pub use dialogs::{
    Answer, Deed, Dialog, Leaving, Overwrite, PlannedWrite, Purpose, Writes, typed_path,
};
pub use document::Document;
pub use examples::EXAMPLES;
pub use experiment_setup::Setup;
pub use inspection::{Against, Detail};
pub use preview::{MAP_ALPHAS, MAP_BETAS};
pub use program::ProgramTry;
pub use schedule::{Origin, Schedule, ScheduleId, Solved};
pub use tuning::TuningForm;
pub use whole::State;
