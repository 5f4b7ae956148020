//! One of the things that an experiment compares.

use bookscan_engine::settings::{Settings, SettingsError};
use bookscan_plugin_api::host::OperatorSource;
use bookscan_plugin_host::Plugin;
use serde::{Deserialize, Serialize};

/// An algorithm with its settings and plugins.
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
        (&self.name, &self.settings, &self.plugins)
            == (&other.name, &other.settings, &other.plugins)
    }
}

impl Configuration {
    /// A configuration without plugins. Runs go side by side, so "all cores" becomes one thread.
    pub fn new(name: impl Into<String>, mut settings: Settings) -> Self {
        settings.threads = settings.threads.max(1);
        Self { name: name.into(), settings, plugins: Vec::new(), loaded: Vec::new() }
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

    /// One configuration for each value in a grid such as `alpha=0.5,1,2`.
    pub fn over_grid(&self, grid: &str) -> Result<Vec<Self>, GridError> {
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
