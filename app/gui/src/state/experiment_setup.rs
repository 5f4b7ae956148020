//! Puts an experiment's plan together.

use std::path::PathBuf;

use bookscan_engine::command::CommandSpec;
use bookscan_engine::settings::{Algorithm, MoveValue, Settings};
use bookscan_experiment::{
    Configuration, GridError, PAPER_SECONDS, PAPER_SEEDS, Plan, Results, algorithm_for,
    dismiss_plugins_but,
};
use bookscan_plugin_api::host::OperatorKind;
use bookscan_plugin_host::Plugin;

/// Fewer than four runs each can never differ significantly; this leaves room for noise.
const SEEDS_TO_COMPARE: u64 = 10;

/// The experiment that is being set up.
#[derive(Clone, PartialEq)]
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
    /// What a study has, apart from its plugins and programs, which only the user can bring in.
    pub fn of_study(Results { folder, manifest, .. }: &Results) -> Self {
        let mut limits = manifest.configurations.iter().map(|one| one.settings.stop.seconds);
        Self {
            instances: manifest.instances.iter().map(|one| one.path.clone().into()).collect(),
            configurations: manifest
                .configurations
                .iter()
                .filter(|one| one.is_at_hand())
                .cloned()
                .collect(),
            grids: String::new(),
            seeds: manifest.seeds,
            seconds: limits.find(|&seconds| seconds > 0.0).unwrap_or(Self::default().seconds),
            folder: folder.to_string_lossy().into(),
        }
    }

    /// Sets up the paper's own comparison on the instances that are there.
    pub fn use_papers(&mut self) {
        let configuration = |algorithm: Algorithm| {
            Configuration::new(algorithm.name(), Configuration::papers_settings(algorithm))
        };
        self.configurations = [Algorithm::Ils, Algorithm::Ga].map(configuration).into();
        (self.seeds, self.seconds, self.grids) = (PAPER_SEEDS, PAPER_SECONDS, String::new());
    }

    pub fn plan(&self) -> Result<Plan, GridError> {
        let mut configurations = self.configurations.clone();
        // Those of a study that is being grown keep their limits.
        configurations
            .iter_mut()
            .filter(|one| one.seeds.is_empty())
            .for_each(|one| one.settings.limit(Some(self.seconds), None));
        for grid in self.grids.split(';').filter(|grid| !grid.trim().is_empty()) {
            configurations = configurations
                .iter()
                .map(|one| one.over_grid(grid))
                .collect::<Result<Vec<_>, _>>()?
                .concat();
        }
        Ok(Plan { instances: self.instances.clone(), configurations, seeds: self.seeds })
    }

    pub fn add_instances(&mut self, paths: Vec<PathBuf>) {
        self.instances.retain(|path| !paths.contains(path));
        self.instances.extend(paths);
    }

    /// Adds the solver that some settings choose, under a name that is still free.
    pub fn add_configuration(
        &mut self,
        settings: Settings,
        plugins: &[&Plugin],
        program: Option<CommandSpec>,
    ) {
        let configuration = match program.filter(|_| settings.algorithm == Algorithm::Command) {
            Some(program) => Configuration::of_program(program, &settings),
            None => {
                let plugins =
                    plugins.iter().filter(|_| settings.use_plugins).copied().cloned().collect();
                Configuration::new(settings.algorithm_name().to_owned(), settings)
                    .with_plugins(plugins)
            }
        };
        self.configurations.push(configuration.named_apart_from(&self.configurations));
    }

    /// Sets up the paper's operators against the same with one of a plugin's, or against its algorithm.
    pub fn compare_with_and_without(&mut self, current: &Settings, plugin: &Plugin, name: &str) {
        let mut alone = plugin.clone();
        let Some(operator) = plugin.operators.iter().find(|one| one.name == name) else { return };
        // An algorithm may call the other operators of its plugin.
        alone.operators.retain(|one| {
            one.name == name
                || (operator.kind == OperatorKind::Algorithm && one.kind != operator.kind)
        });
        let algorithm = algorithm_for(operator.kind, current.algorithm);
        let mut settings = Settings { algorithm, use_plugins: true, ..current.clone() };
        dismiss_plugins_but(&mut settings, operator);
        let [without, mut with] =
            Configuration::new(algorithm.name(), settings).without_and_with(vec![alone], name);
        if let Some(values) = with.settings.plugin_moves.get_mut(name) {
            values.retain(|key, value| key != "weight" || *value != MoveValue::Number(0.0));
        }
        self.configurations = vec![without, with];
        self.seeds = self.seeds.max(SEEDS_TO_COMPARE);
        (self.grids, self.folder) = Default::default();
    }
}
