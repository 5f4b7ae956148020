//! What an experiment is to run.

use std::path::{Path, PathBuf};

use bookscan_engine::run::mix_of_moves;
use bookscan_engine::settings::Settings;
use bookscan_model::counted;
use bookscan_model::files::FileError;
use bookscan_plugin_api::host::MoveSource;
use serde::{Deserialize, Serialize};

/// More runs than this are surely a slip of the keyboard.
pub const MOST_RUNS: u128 = 1_000_000;

/// An algorithm with its settings and plugins.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Configuration {
    /// Its name in the tables.
    pub name: String,
    /// Its settings. Seeds count up from the one here.
    pub settings: Settings,
    /// Each plugin's name and a digest of its file, so that a rebuilt plugin is noticed.
    pub plugins: Vec<String>,
    /// The plugins' moves. Never stored: opening an experiment loads no code.
    #[serde(skip)]
    pub moves: Vec<MoveSource>,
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
        Self { name: name.into(), settings, plugins: Vec::new(), moves: Vec::new() }
    }

    /// One configuration for each value in a grid such as `alpha=0.5,1,2`.
    pub fn over_grid(&self, grid: &str) -> Result<Vec<Self>, String> {
        let (setting, values) =
            grid.split_once('=').ok_or(format!("a grid looks like alpha=0.5,1,2, not {grid}"))?;
        let vary = |value: &str| {
            let (mut varied, setting, value) = (self.clone(), setting.trim(), value.trim());
            varied.settings.set(setting, value)?;
            varied.name += &format!(" {}={value}", setting.trim_start_matches("plugin_moves."));
            Ok(varied)
        };
        values.split(',').map(vary).collect()
    }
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
    pub fn check(&self) -> Result<(), String> {
        let runs = self.instances.len() as u128
            * self.configurations.len() as u128
            * u128::from(self.seeds);
        if runs == 0 {
            return Err("an experiment needs an instance, a configuration and a seed".into());
        } else if runs > MOST_RUNS {
            return Err(format!("{runs} runs are over the limit of {MOST_RUNS}"));
        }
        for (index, Configuration { name, settings, moves, .. }) in
            self.configurations.iter().enumerate()
        {
            mix_of_moves(settings, moves).map_err(|cause| format!("{name}: {cause}"))?;
            let stop = &settings.stop;
            if stop.seconds == 0.0 && stop.iterations == 0 && stop.stagnation == 0 {
                return Err(format!("{name}: its runs would never end; give them a limit"));
            } else if self.configurations[..index].iter().any(|other| other.name == *name) {
                return Err(format!("two configurations are called {name}"));
            } else if let Some(absent) = absent_in_grid(name, settings, moves) {
                return Err(format!("{name}: no loaded plugin has a move called {absent}"));
            }
        }
        Ok(())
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
            let plain = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
            let numbered = (2..).map(|number| format!("{plain} ({number})"));
            let name = std::iter::once(plain.to_string())
                .chain(numbered)
                .find(|name| !names.contains(name));
            names.extend(name);
        }
        names
    }
}

/// Settings for an absent move are harmless, but a grid over one would compare a thing with itself.
fn absent_in_grid<'a>(
    name: &str,
    settings: &'a Settings,
    moves: &[MoveSource],
) -> Option<&'a String> {
    let mut varied = settings.plugin_moves.keys().filter(|key| name.contains(&format!(" {key}.")));
    varied.find(|&key| moves.iter().all(|one| one.name != *key))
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
    let is_results = path.join(crate::folder::MANIFEST).exists();
    !(is_note || is_results || (path.is_symlink() && path.is_dir()))
}
