//! Puts an experiment's plan together.

use std::path::PathBuf;
use std::sync::Arc;

use bookscan_engine::settings::{Algorithm, MoveValue, Settings};
use bookscan_experiment::{Configuration, Plan, find_instances};
use bookscan_model::files;

use super::{FileMode, FileRequest, State, Tab};

/// The experiment that is being set up.
pub struct Setup {
    pub instances: Vec<PathBuf>,
    pub configurations: Vec<Configuration>,
    /// Grids such as `alpha=0.5,1`, separated by semicolons.
    pub grids: String,
    pub seeds: u64,
    pub seconds: f64,
    /// Empty for a new folder among the user's.
    pub folder: String,
}

impl Default for Setup {
    fn default() -> Self {
        let (instances, configurations, grids, folder) = Default::default();
        Self { instances, configurations, grids, seeds: 5, seconds: 2.0, folder }
    }
}

impl Setup {
    pub fn plan(&self) -> Result<Plan, String> {
        let mut configurations = self.configurations.clone();
        configurations.iter_mut().for_each(|one| one.settings.limit(Some(self.seconds), None));
        for grid in self.grids.split(';').filter(|grid| !grid.trim().is_empty()) {
            configurations = configurations
                .iter()
                .map(|one| one.over_grid(grid))
                .collect::<Result<Vec<_>, _>>()?
                .concat();
        }
        Ok(Plan { instances: self.instances.clone(), configurations, seeds: self.seeds })
    }
}

impl State {
    pub fn choose_experiment_instances(&mut self, mode: FileMode) {
        self.ask_for_file(FileRequest::new("Add instances", mode, |state, path| {
            state.background.attempt(
                "Looking for instances",
                || find_instances(&[path]),
                Self::add_experiment_instances,
            );
        }));
    }

    fn add_experiment_instances(&mut self, paths: Vec<PathBuf>) {
        let instances = &mut self.experiments.setup.instances;
        instances.retain(|path| !paths.contains(path));
        instances.extend(paths);
    }

    /// An instance that has no file gets one, among the user's.
    pub fn add_open_instance_to_experiment(&mut self) {
        let Some(document) = &self.document else { return };
        if let Some(path) = document.path.clone() {
            return self.add_experiment_instances(vec![path]);
        }
        let folder = self.home_or_temporary().join("instances").join(&document.fingerprint);
        let (path, instance) =
            (folder.join(format!("{}.txt", document.stem())), Arc::clone(&document.instance));
        let write = move || {
            files::create_folder(&folder)
                .and_then(|()| files::write_atomically(&path, |out| instance.write(out)))
                .map(|()| vec![path])
        };
        self.background.attempt("Saving the instance", write, Self::add_experiment_instances);
    }

    /// The current settings and the loaded plugins, with an algorithm.
    fn configuration(&self, algorithm: Algorithm) -> Configuration {
        let settings = Settings { algorithm, ..self.editor.settings().clone() };
        let mut configuration = Configuration::new(algorithm.name(), settings);
        if configuration.settings.use_plugins {
            configuration.plugins = self.plugins.loaded().map(|plugin| plugin.identity()).collect();
            configuration.moves = self.plugins.moves();
        }
        configuration
    }

    pub fn add_configuration(&mut self, algorithm: Algorithm) {
        let mut configuration = self.configuration(algorithm);
        let configurations = &mut self.experiments.setup.configurations;
        let names = (2..).map(|number| format!("{} {number}", algorithm.name()));
        let free = [configuration.name]
            .into_iter()
            .chain(names)
            .find(|name| configurations.iter().all(|one| one.name != *name));
        configuration.name = free.unwrap_or_default();
        configurations.push(configuration);
    }

    /// Sets up the paper's moves against the same with one plugin move added.
    pub fn compare_with_and_without(&mut self, name: &str) {
        let Some(plugin) =
            self.plugins.loaded().find(|plugin| plugin.moves.iter().any(|one| one.name == name))
        else {
            return;
        };
        let current = self.editor.settings();
        let algorithm =
            if current.algorithm == Algorithm::Ga { Algorithm::Ga } else { Algorithm::Ils };
        let without = Configuration::new(
            algorithm.name(),
            Settings { algorithm, use_plugins: true, ..current.clone() },
        );
        let moves = plugin.moves.iter().filter(|one| one.name == name).cloned().collect();
        let mut with = Configuration {
            name: format!("{} + {name}", without.name),
            plugins: vec![plugin.identity()],
            moves,
            ..without.clone()
        };
        if let Some(values) = with.settings.plugin_moves.get_mut(name) {
            values.retain(|key, value| key != "weight" || *value != MoveValue::Number(0.0));
        }
        let setup = &mut self.experiments.setup;
        // Fewer than six pairs can never be significant.
        (setup.configurations, setup.seeds) = (vec![without, with], setup.seeds.max(10));
        (setup.grids, setup.folder) = Default::default();
        if setup.instances.is_empty() {
            self.add_open_instance_to_experiment();
        }
        (self.tab, self.experiments.shows_results) = (Tab::Experiments, false);
    }
}
