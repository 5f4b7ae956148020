//! Whatever turns an instance, a seed and a limit into a schedule.

use bookscan_plugin_api::host::{OperatorKind, OperatorSource};

use crate::command::CommandSpec;
use crate::milp::{self, MilpError};
use crate::operators::line_up;
use crate::task::settings::{Algorithm, Settings, SettingsError};
use crate::task::{Lineup, NoThread};

/// Settings that make another run of the same solver, and not another solver.
const OF_A_RUN: [&str; 7] =
    ["seed=", "threads=", "seconds=", "iterations=", "stagnation=", "stall=", "target="];

/// A built-in algorithm, a plugin's, or the user's program. The settings say which.
#[derive(Debug, Clone, Default)]
pub struct Solver {
    /// The algorithm, its limits and its seed.
    pub settings: Settings,
    /// The operators and algorithms of loaded plugins.
    pub plugin_operators: Vec<OperatorSource>,
    /// The program that [`Algorithm::Command`] stands for. Only the user can name one.
    pub command: Option<CommandSpec>,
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
    /// The settings ask for a program, and none was named.
    #[error("the settings choose a program of yours, but none is named; settings never name one")]
    NoCommand,
    /// The system is out of threads.
    #[error(transparent)]
    Thread(#[from] NoThread),
}

impl From<Settings> for Solver {
    fn from(settings: Settings) -> Self {
        Self { settings, ..Self::default() }
    }
}

impl Solver {
    /// The user's program, if that is what runs.
    pub fn program(&self) -> Option<&CommandSpec> {
        self.command.as_ref().filter(|_| self.settings.algorithm == Algorithm::Command)
    }

    /// Whether it is the user's own work: a program, or a plugin's algorithm.
    pub fn is_users(&self) -> bool {
        self.settings.algorithm.is_users()
    }

    /// Whether it continues from a schedule. A program cannot, and in a round a plugin's algorithm
    /// starts from nothing too, so that its results are its own.
    pub fn takes_start(&self, is_in_round: bool) -> bool {
        self.program().is_none() && !(is_in_round && self.is_users())
    }

    /// Its short name, such as `ILS`.
    pub fn label(&self) -> &str {
        self.program().map_or(self.settings.algorithm_label(), |program| &program.name)
    }

    /// Tells it from other solvers, whatever its limits and seed: `ILS + my_move with alpha=2`.
    pub fn name(&self) -> String {
        if let Some(program) = self.program() {
            return program.name.clone();
        }
        let used: Vec<&OperatorSource> =
            self.plugin_operators.iter().filter(|one| self.settings.uses(one)).collect();
        let mut settings = self.settings.clone();
        settings.plugin_moves.retain(|name, _| used.iter().any(|operator| operator.name == *name));
        let mut departures = settings.departures();
        departures.retain(|departure| !OF_A_RUN.iter().any(|name| departure.starts_with(name)));
        let additions = used.iter().filter(|operator| operator.kind != OperatorKind::Algorithm);
        let mut name = self.label().to_owned();
        name.extend(additions.map(|operator| format!(" + {}", operator.name)));
        if !departures.is_empty() {
            name += &format!(" with {}", departures.join(", "));
        }
        name
    }

    /// Says why no run of it could start, if that is so.
    pub fn check(&self) -> Result<(), StartError> {
        self.prepare().map(drop)
    }

    pub(super) fn prepare(&self) -> Result<Lineup, StartError> {
        let lineup = line_up(&self.settings, &self.plugin_operators)?;
        match self.settings.algorithm {
            Algorithm::Milp => drop(milp::Solver::find(&self.settings)?),
            Algorithm::Command if self.command.is_none() => return Err(StartError::NoCommand),
            _ => {}
        }
        Ok(lineup)
    }
}
