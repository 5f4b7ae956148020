//! One of the things that an experiment compares.

use std::collections::BTreeSet;

use bookscan_engine::command::CommandSpec;
use bookscan_engine::run::Solver;
use bookscan_engine::settings::{Algorithm, FIELDS, Settings, SettingsError, Stop};
use bookscan_model::counted;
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
    /// The seeds that a study has of it. Until it is in one, there are none.
    #[serde(default)]
    pub seeds: BTreeSet<u64>,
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
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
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

/// The runs that the paper gives each of its algorithms.
pub const PAPER_SEEDS: u64 = 5;
/// The length of each.
pub const PAPER_SECONDS: f64 = 600.0;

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
            seeds: BTreeSet::new(),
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
        settings.stop = Stop { iterations: 0, stagnation: 0, ..like.stop };
        let mut configuration = Self::new(&program.name, settings);
        configuration.program = Some(program);
        configuration.note_program();
        configuration
    }

    /// The settings of the paper's own comparison, for its ILS or its GA.
    pub fn papers_settings(algorithm: Algorithm) -> Settings {
        let mut settings = Settings::paper(algorithm);
        settings.limit(Some(PAPER_SECONDS), None);
        settings
    }

    /// How many of its runs fill the cores.
    pub(crate) fn jobs(&self) -> usize {
        (bookscan_system::machine::cores() / self.settings.thread_count()).max(1)
    }

    /// Gives it so many seeds, counted up from that of its settings.
    pub(crate) fn count_seeds(&mut self, count: u64) {
        self.seeds = (0..count).map(|turn| self.settings.seed.wrapping_add(turn)).collect();
    }

    /// Whether it can be run: one that was read from a study has neither its plugins nor its program.
    pub fn is_at_hand(&self) -> bool {
        self.plugins.len() <= self.loaded.len() && self.command.is_some() == self.program.is_some()
    }

    /// Takes up the latest build of each of its plugins.
    pub fn renew_plugins(&mut self, latest: &[&Plugin]) {
        for own in &mut self.loaded {
            if let Some(&new) = latest.iter().find(|new| new.build.path == own.build.path) {
                let old = std::mem::replace(own, new.clone());
                own.operators
                    .retain(|operator| old.operators.iter().any(|one| one.name == operator.name));
            }
        }
    }

    /// As a study stores it: with its seeds, its program as that is now, and only the plugins that take part.
    pub(crate) fn recorded(&self, seeds: u64) -> Self {
        let takes_part =
            |plugin: &&Plugin| plugin.operators.iter().any(|operator| self.settings.uses(operator));
        let mut recorded = Self {
            plugins: self.loaded.iter().filter(takes_part).map(Plugin::identity).collect(),
            ..self.clone()
        };
        recorded.count_seeds(seeds);
        recorded.note_program();
        recorded
    }

    /// How `other` differs from this stored one, in words, if it would make other runs.
    pub(crate) fn difference(&self, other: &Self) -> Option<String> {
        let ([mut there, mut here], mut differences) =
            ([self, other].map(|one| one.settings.clone()), Vec::new());
        let mut compare = |name: &str, there: String, here: String| {
            let [there, here] = [there, here].map(|value| {
                if value.is_empty() {
                    "none".into()
                } else {
                    value.trim_end_matches(".0").to_owned()
                }
            });
            differences.extend(
                (there != here).then(|| format!("{name} is {there} there and {here} here")),
            );
        };
        let algorithm = there.algorithm;
        // Whether plugins were allowed shows in which took part.
        for field in FIELDS.iter().filter(|field| {
            field.is_used_by(algorithm) && !["seed", "use_plugins"].contains(&field.path)
        }) {
            compare(
                field.path,
                (field.slot)(&mut there).to_ron(),
                (field.slot)(&mut here).to_ron(),
            );
        }
        // Before version 3, a study listed every plugin that was loaded.
        let is_as_loaded = !other.loaded.is_empty()
            && self.plugins.iter().cloned().eq(other.loaded.iter().map(Plugin::identity));
        if !is_as_loaded {
            let sorted = |one: &Self| {
                Vec::from_iter(one.plugins.iter().cloned().collect::<BTreeSet<_>>()).join(" ")
            };
            compare("the build of its plugins", sorted(self), sorted(other));
        }
        if !self.plugins.is_empty() {
            compare("its algorithm", there.algorithm_name().into(), here.algorithm_name().into());
            let values =
                |settings: &Settings| settings.plugin_departures().collect::<Vec<_>>().join(" ");
            compare("what is set for plugins", values(&there), values(&here));
        }
        let [there, here] = [self, other].map(|one| one.command.clone().unwrap_or_default());
        compare("its command", there.line, here.line);
        compare(
            "the digest of its program",
            there.digest.unwrap_or_default(),
            here.digest.unwrap_or_default(),
        );
        (!differences.is_empty()).then(|| differences.join("; "))
    }

    /// Its command, or its settings and plugins, in words.
    pub(crate) fn describe(&self) -> String {
        let subject =
            self.command.as_ref().map_or(self.settings.algorithm_label(), |command| &command.line);
        let plugins = self.plugins.iter().map(|plugin| format!("plugin {plugin}"));
        let seeds = self.seeds.first().zip(self.seeds.last()).map(|(first, last)| {
            format!("{} from {first} to {last}", counted(self.seeds.len(), "seed"))
        });
        let details: Vec<String> =
            self.settings.departures().into_iter().chain(plugins).chain(seeds).collect();
        format!("{subject}, with {}", details.join(", "))
    }

    /// What each of its runs is given, in words.
    pub(crate) fn describe_limit(&self) -> String {
        let limits =
            Some(self.settings.stop.describe().join(" or ")).filter(|limits| !limits.is_empty());
        format!(
            "{} on {}",
            limits.unwrap_or("no limit".into()),
            counted(self.settings.threads, "thread")
        )
    }

    fn note_program(&mut self) {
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
