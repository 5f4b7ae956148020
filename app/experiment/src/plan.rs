//! What an experiment is to run.

use std::path::{Path, PathBuf};

use bookscan_engine::run::StartError;
use bookscan_engine::settings::Settings;
use bookscan_files::{self as files, FileError};
use bookscan_model::{counted, free_name, grouped};
use bookscan_plugin_api::host::OperatorSource;

use crate::configuration::Configuration;
use crate::manifest::MOST_RUNS;

/// What is wrong with a plan.
#[derive(Debug, thiserror::Error)]
pub enum PlanError {
    /// It has no runs.
    #[error("an experiment needs an instance, a configuration and a seed")]
    Empty,
    /// It has this many runs.
    #[error("{} runs are over the limit of {}", grouped(.0), grouped(MOST_RUNS))]
    TooLarge(u128),
    /// The engine refuses a configuration's settings.
    #[error("{configuration}: {cause}")]
    Refused {
        /// Its name.
        configuration: String,
        /// Why.
        cause: StartError,
    },
    /// This configuration has no limit.
    #[error("{0}: its runs would never end; give them a limit")]
    Endless(String),
    /// This name is used twice.
    #[error("two configurations are called {0}")]
    SameName(String),
    /// A grid varies a parameter of an operator that is not there.
    #[error("{configuration}: no loaded plugin has an operator called {operator}")]
    AbsentOperator {
        /// Its name.
        configuration: String,
        /// The operator's.
        operator: String,
    },
}

/// Every configuration on every instance under every seed.
#[derive(Debug, Clone)]
pub struct Plan {
    /// The instance files.
    pub instances: Vec<PathBuf>,
    /// The configurations. The first is the baseline for comparisons.
    pub configurations: Vec<Configuration>,
    /// How many seeds.
    pub seeds: u64,
}

impl Plan {
    /// Says what is wrong with the plan, before anything is run or written.
    pub fn check(&self) -> Result<(), PlanError> {
        let runs = self.instances.len() as u128
            * self.configurations.len() as u128
            * u128::from(self.seeds);
        if runs == 0 {
            return Err(PlanError::Empty);
        } else if runs > MOST_RUNS {
            return Err(PlanError::TooLarge(runs));
        }
        for (index, one) in self.configurations.iter().enumerate() {
            let (configuration, operators) = (one.name.clone(), one.operators());
            let stop = &one.settings.stop;
            if let Err(cause) = one.solver().check() {
                return Err(PlanError::Refused { configuration, cause });
            } else if one.command.is_none() && stop.is_endless() {
                return Err(PlanError::Endless(configuration));
            } else if self.configurations[..index].iter().any(|other| other.name == one.name) {
                return Err(PlanError::SameName(configuration));
            } else if let Some(absent) = absent_in_grid(&one.name, &one.settings, &operators) {
                return Err(PlanError::AbsentOperator { configuration, operator: absent.clone() });
            }
        }
        Ok(())
    }

    /// Its runs, and the seconds that they take at most on all cores, if each has a time limit.
    pub fn size(&self) -> (u64, Option<f64>) {
        let runs_of_each = self.instances.len() as u64 * self.seeds;
        let limits = self
            .configurations
            .iter()
            .map(|one| Some(one.settings.stop.seconds).filter(|&seconds| seconds > 0.0));
        let (runs, seconds) =
            (runs_of_each * self.configurations.len() as u64, limits.sum::<Option<f64>>());
        (
            runs,
            seconds.map(|seconds| {
                seconds * runs_of_each as f64 / (self.jobs() as u64).clamp(1, runs.max(1)) as f64
            }),
        )
    }

    /// How many of its runs fill the cores.
    pub(crate) fn jobs(&self) -> usize {
        self.configurations.iter().map(Configuration::jobs).min().unwrap_or(1)
    }

    /// A folder under `parent` that does not exist yet, named for what is compared and on what:
    /// `ils-vs-ga_on_6-instances`.
    pub fn new_folder_in(&self, parent: &Path) -> PathBuf {
        /// Each half of the name is cut to this many characters.
        const LONGEST_PART: usize = 48;
        let safe = |text: String| {
            let words = text
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .filter(|word| !word.is_empty());
            words.collect::<Vec<_>>().join("-").chars().take(LONGEST_PART).collect::<String>()
        };
        let compared = match &self.configurations[..] {
            [only] => only.name.clone(),
            [first, second] => format!("{} vs {}", first.name, second.name),
            all => counted(all.len(), "configuration"),
        };
        let on = match &self.instances[..] {
            [only] => only.file_stem().unwrap_or_default().to_string_lossy().into(),
            all => counted(all.len(), "instance"),
        };
        let name = format!("{}_on_{}", safe(compared), safe(on));
        let numbered = (2..).map(|number| parent.join(format!("{name}_{number}")));
        std::iter::once(parent.join(&name))
            .chain(numbered)
            .find(|folder| !folder.exists())
            .unwrap_or_default()
    }

    /// A name for each instance: its file's, with a number where two would be alike.
    pub(crate) fn instance_names(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for path in &self.instances {
            names.push(free_name(&files::name_of(path), |name| {
                names.iter().any(|taken| taken == name)
            }));
        }
        names
    }
}

/// Settings for an absent operator are harmless, but a grid over one would compare a thing with itself.
fn absent_in_grid<'a>(
    name: &str,
    settings: &'a Settings,
    operators: &[OperatorSource],
) -> Option<&'a String> {
    let mut varied = settings.plugin_moves.keys().filter(|key| name.contains(&format!(" {key}.")));
    varied.find(|&key| operators.iter().all(|one| one.name != *key))
}

/// Replaces each folder by the files in it and below it, sorted, leaving out notes and hidden files.
pub fn find_instances(paths: &[PathBuf]) -> Result<Vec<PathBuf>, FileError> {
    let mut found = Vec::new();
    for path in paths {
        if path.is_dir() {
            let entries =
                std::fs::read_dir(path).map_err(|error| FileError::io(path, "read", &error))?;
            let mut inside: Vec<PathBuf> = entries
                .flatten()
                .map(|entry| entry.path())
                .filter(|p| may_be_instance(p))
                .collect();
            inside.sort();
            found.extend(find_instances(&inside)?);
        } else {
            found.push(path.clone());
        }
    }
    let mut seen = std::collections::HashSet::new();
    found.retain(|path| seen.insert(path.clone()));
    Ok(found)
}

fn may_be_instance(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_note = name.starts_with('.') || name.starts_with("readme") || name.ends_with(".md");
    let is_results = bookscan_files::is_experiment(path);
    !(is_note || is_results || (path.is_symlink() && path.is_dir()))
}
