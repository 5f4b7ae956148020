//! What to solve, and whether a run could start on it.

use std::sync::Arc;

use bookscan_model::{Instance, Submission};
use bookscan_plugin_api::host::OperatorSource;

use crate::milp::{MilpError, Solver};
use crate::operators::line_up;
use crate::task::settings::{Algorithm, Settings, SettingsError};
use crate::task::{Lineup, NoThread};

/// What to solve, and how. A solver sees nothing else: no name, and no known score.
#[derive(Debug, Clone)]
pub struct Job {
    /// The problem.
    pub instance: Arc<Instance>,
    /// The settings.
    pub settings: Settings,
    /// A submission to improve on. The result is never worse.
    pub start: Option<Submission>,
    /// The operators of loaded plugins.
    pub plugin_operators: Vec<OperatorSource>,
}

impl Job {
    /// A job with no start and no plugins.
    pub fn new(instance: Arc<Instance>, settings: Settings) -> Self {
        Self { instance, settings, start: None, plugin_operators: Vec::new() }
    }
}

/// Why a run cannot start.
#[derive(Debug, thiserror::Error)]
pub enum StartError {
    /// A setting cannot be used.
    #[error(transparent)]
    Settings(#[from] SettingsError),
    /// No MILP solver was found.
    #[error(transparent)]
    Milp(#[from] MilpError),
    /// The system is out of threads.
    #[error(transparent)]
    Thread(#[from] NoThread),
}

/// Says why no run could start with these settings and loaded operators, if that is so.
pub fn check_start(settings: &Settings, loaded: &[OperatorSource]) -> Result<(), StartError> {
    prepare(settings, loaded).map(drop)
}

pub(super) fn prepare(
    settings: &Settings,
    loaded: &[OperatorSource],
) -> Result<Lineup, StartError> {
    let lineup = line_up(settings, loaded)?;
    if settings.algorithm == Algorithm::Milp {
        Solver::find(settings)?;
    }
    Ok(lineup)
}
