//! What a tuning is asked to do, and why it may not.

use std::path::PathBuf;

use bookscan_engine::run::StartError;
use bookscan_engine::settings::Settings;
use bookscan_files::FileError;
use bookscan_plugin_host::Plugin;

use super::space::RangeError;

/// What to tune, and with what means.
#[derive(Debug, Clone)]
pub struct Request {
    /// The instances' files.
    pub instances: Vec<PathBuf>,
    /// The settings to beat. They choose the algorithm.
    pub start: Settings,
    /// The loaded plugins.
    pub plugins: Vec<Plugin>,
    /// Ranges such as `alpha=0.5..2`, in place of the default ones.
    pub ranges: Vec<String>,
    /// Whether only the settings in `ranges` vary.
    pub only_ranges: bool,
    /// The seconds for all of it.
    pub budget: f64,
    /// The seconds for each run.
    pub seconds: Option<f64>,
}

/// Why a tuning cannot be done.
#[derive(Debug, thiserror::Error)]
pub enum TuningError {
    /// It has no instance.
    #[error("there is no instance to tune on")]
    NoInstance,
    /// An instance cannot be read.
    #[error(transparent)]
    File(#[from] FileError),
    /// A range is wrong.
    #[error(transparent)]
    Range(#[from] RangeError),
    /// The starting settings cannot run.
    #[error(transparent)]
    Start(#[from] StartError),
    /// The seconds of a run, and the least budget for those.
    #[error("runs of {0} s need a budget of at least {1} s; raise the budget, or shorten the runs")]
    SmallBudget(f64, f64),
    /// A run could not be made.
    #[error("{0}")]
    Run(String),
}
