//! Sets up, runs and opens experiments.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use bookscan_engine::settings::{Algorithm, MoveValue, Settings};
use bookscan_experiment::{Configuration, Execution, Plan, Results, Shard, Status, find_instances};
use bookscan_model::files::{self, FileError};

use super::opening::read_document;
use super::{FileMode, FileRequest, State, Tab, typed_path};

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

#[derive(Default)]
pub struct Experiments {
    pub setup: Setup,
    pub results: Option<Arc<Results>>,
    /// Whether the results are in front, or the set-up.
    pub shows_results: bool,
    pub status: Option<Status>,
    execution: Option<(Execution, PathBuf)>,
    is_starting: bool,
}

impl Experiments {
    pub fn is_running(&self) -> bool {
        self.execution.is_some() || self.is_starting
    }

    pub fn cancel(&self) {
        self.execution.iter().for_each(|(execution, _)| execution.cancel());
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

    pub fn start_experiment(&mut self) {
        let plan = match self.experiments.setup.plan() {
            Ok(plan) => plan,
            Err(cause) => return self.notices.error(cause),
        };
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
        let folder = match self.experiments.setup.folder.trim() {
            "" => self.home_or_temporary().join("experiments").join(now.to_string()),
            typed => typed_path(typed),
        };
        self.experiments.is_starting = true;
        self.with_plugins_marked(
            plan.configurations.iter().any(|one| !one.moves.is_empty()),
            |state| {
                let start = move || {
                    Execution::start(&plan, &folder, Shard::WHOLE, 0)
                        .map(|execution| (execution, folder))
                };
                state.background.spawn(start, |state, started| {
                    let experiments = &mut state.experiments;
                    experiments.is_starting = false;
                    match started {
                        Ok(execution) => {
                            (
                                experiments.execution,
                                experiments.results,
                                experiments.status,
                                experiments.shows_results,
                            ) = (Some(execution), None, None, true)
                        }
                        Err(cause) => {
                            state.notices.error(format!("Cannot run the experiment: {cause}"));
                            state.release_plugins();
                        }
                    }
                });
            },
        );
    }

    pub(super) fn follow_experiment(&mut self) {
        let Some((status, folder)) =
            self.experiments.execution.as_ref().map(|(one, folder)| (one.status(), folder.clone()))
        else {
            return;
        };
        let before = self.experiments.status.replace(status.clone());
        if status.finished {
            self.experiments.execution = None;
            self.notices.info(format!(
                "The experiment has {} of its {} runs, in {}.",
                status.done,
                status.total,
                folder.display()
            ));
            status.failures.into_iter().for_each(|failure| self.notices.error(failure));
            if status.done < status.total {
                // So that Start resumes it.
                self.experiments.setup.folder = folder.to_string_lossy().into();
            }
            self.release_plugins();
        } else {
            self.background.context.request_repaint_after(Duration::from_millis(250));
        }
        if status.finished || before.is_none_or(|before| before.done != status.done) {
            self.read_results(folder);
        }
    }

    pub fn choose_experiment(&mut self) {
        self.ask_for_file(FileRequest::new(
            "Open an experiment's folder",
            FileMode::Folder,
            Self::open_experiment,
        ));
    }

    pub(super) fn open_experiment(&mut self, folder: PathBuf) {
        (self.tab, self.experiments.shows_results) = (Tab::Experiments, true);
        self.read_results(folder);
    }

    fn read_results(&mut self, folder: PathBuf) {
        self.background.attempt(
            "Reading results",
            move || Results::open(&folder),
            |state, results| {
                results.damaged.iter().for_each(|error| state.notices.error(error.to_string()));
                let is_stale = |shown: &Arc<Results>| {
                    state.experiments.status.is_some()
                        && shown.folder == results.folder
                        && shown.counts() > results.counts()
                };
                if !state.experiments.results.as_ref().is_some_and(is_stale) {
                    state.experiments.results = Some(Arc::new(results));
                }
            },
        );
    }

    /// Shows one of the experiment's runs in the Solution view.
    pub fn open_experiment_run(&mut self, instance: usize, submission: PathBuf) {
        let Some(entry) = self
            .experiments
            .results
            .as_ref()
            .map(|results| results.manifest.instances[instance].clone())
        else {
            return;
        };
        if self
            .document
            .as_ref()
            .is_some_and(|document| Some(&document.fingerprint) == entry.fingerprint.as_ref())
        {
            return self.open_submission(submission, Tab::Solution);
        }
        let read = move || match read_document(entry.path.as_ref()) {
            Ok(document) if Some(&document.fingerprint) == entry.fingerprint.as_ref() => {
                Ok(document)
            }
            Ok(_) => {
                Err(FileError::new(entry.path.as_ref(), "it has changed since the experiment"))
            }
            Err(error) => {
                Err(FileError { cause: error.cause + ". If it has moved, open it first.", ..error })
            }
        };
        self.background.attempt("Reading", read, |state, document| {
            state.replace_document(document, |state| {
                state.open_submission(submission, Tab::Solution)
            });
        });
    }

    fn home_or_temporary(&self) -> PathBuf {
        self.environment.home.clone().unwrap_or_else(|| std::env::temp_dir().join("bookscan"))
    }
}
