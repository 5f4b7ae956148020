//! One of the things that an experiment compares.

use bookscan_engine::command::CommandSpec;
use bookscan_engine::run::Solver;
use bookscan_engine::settings::{Algorithm, Settings, SettingsError};
use bookscan_plugin_api::host::OperatorSource;
use bookscan_plugin_host::{Build, Plugin};
use serde::{Deserialize, Serialize};

/// A solver: an algorithm with its settings and plugins, or the user's program.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Configuration {
    /// Its name in the tables.
    pub name: String,
    /// Its settings. Seeds count up from the one here.
    pub settings: Settings,
    /// Each plugin's name and a digest of its file, so that a rebuilt plugin is noticed.
    plugins: Vec<String>,
    /// Never stored: opening an experiment loads no code.
    #[serde(skip)]
    pub(crate) loaded: Vec<Plugin>,
    /// The user's program in words, for the record. Nothing ever runs this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub command: Option<RecordedCommand>,
    /// Never stored: a program runs only when the user names it.
    #[serde(skip)]
    program: Option<CommandSpec>,
}

/// What tells one program from another, and from itself after an edit.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct RecordedCommand {
    /// As it could be typed.
    pub line: String,
    /// That of its script or program, if that is a file.
    digest: Option<String>,
}

/// Why a grid cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum GridError {
    /// It has no `=`.
    #[error("a grid looks like alpha=0.5,1,2, not {0}")]
    Shape(String),
    /// The settings refuse its name or one of its values.
    #[error(transparent)]
    Refused(#[from] SettingsError),
}

impl PartialEq for Configuration {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.settings, &self.plugins, &self.command)
            == (&other.name, &other.settings, &other.plugins, &other.command)
    }
}

impl Configuration {
    /// A configuration without plugins. Runs go side by side, so "all cores" becomes one thread.
    pub fn new(name: impl Into<String>, mut settings: Settings) -> Self {
        settings.threads = settings.threads.max(1);
        Self {
            name: name.into(),
            settings,
            plugins: Vec::new(),
            loaded: Vec::new(),
            command: None,
            program: None,
        }
    }

    /// The user's program, with the limits and the seed of some settings.
    pub fn of_program(program: CommandSpec, like: &Settings) -> Self {
        let mut settings = Settings {
            algorithm: Algorithm::Command,
            seed: like.seed,
            threads: like.threads,
            ..Settings::default()
        };
        settings.stop.seconds = like.stop.seconds;
        let mut configuration = Self::new(&program.name, settings);
        configuration.program = Some(program);
        configuration.note_program();
        configuration
    }

    /// Puts on record what its program is now, if it has one.
    pub fn note_program(&mut self) {
        self.command = self.program.as_ref().map(|program| {
            let content = program.own_file().and_then(|file| std::fs::read(file).ok());
            let digest = content
                .map(|bytes| Build { path: Default::default(), bytes: bytes.into() }.digest());
            RecordedCommand { line: program.line(), digest }
        });
    }

    /// Adds a number to its name if one of `others` has that.
    pub fn named_apart_from(mut self, others: &[Self]) -> Self {
        let numbered = (2..).map(|number| format!("{} {number}", self.name));
        let mut names = std::iter::once(self.name.clone()).chain(numbered);
        self.name =
            names.find(|name| others.iter().all(|other| other.name != *name)).unwrap_or_default();
        self
    }

    /// What makes its runs.
    pub fn solver(&self) -> Solver {
        Solver {
            settings: self.settings.clone(),
            plugin_operators: self.operators(),
            command: self.program.clone(),
        }
    }

    /// The same with these plugins. Only the operators that each still lists take part.
    pub fn with_plugins(self, loaded: Vec<Plugin>) -> Self {
        Self { plugins: loaded.iter().map(Plugin::identity).collect(), loaded, ..self }
    }

    /// The operators of its plugins.
    pub fn operators(&self) -> Vec<OperatorSource> {
        self.loaded.iter().flat_map(|plugin| plugin.operators.clone()).collect()
    }

    /// Whether one of its plugins has this operator, and the settings give it a part.
    pub fn uses(&self, operator: &OperatorSource) -> bool {
        self.operators().iter().any(|own| own.name == operator.name) && self.settings.uses(operator)
    }

    /// Whether its runs may call a plugin.
    pub(crate) fn runs_plugins(&self) -> bool {
        self.operators().iter().any(|operator| self.settings.uses(operator))
    }

    /// One configuration for each value in a grid such as `alpha=0.5,1,2`. A program has no settings to vary.
    pub fn over_grid(&self, grid: &str) -> Result<Vec<Self>, GridError> {
        if self.program.is_some() {
            return Ok(vec![self.clone()]);
        }
        let (setting, values) = grid.split_once('=').ok_or(GridError::Shape(grid.into()))?;
        let vary = |value: &str| {
            let (mut varied, setting, value) = (self.clone(), setting.trim(), value.trim());
            varied.settings.set_among(setting, value, &self.operators())?;
            varied.name += &format!(" {}={value}", setting.trim_start_matches("plugin_moves."));
            Ok(varied)
        };
        values.split(',').map(vary).collect()
    }
}
