//! What turns an instance into a schedule, and what the history calls it.

use bookscan_engine::settings::Settings;
use bookscan_history::{Source, SourceKind};
use bookscan_model::counted;
use bookscan_plugin_api::host::OperatorSource;

/// Settings that make another run of the same solver, and not another solver.
const OF_A_RUN: [&str; 5] = ["seed=", "threads=", "seconds=", "iterations=", "stagnation="];

/// An algorithm with its settings and plugins.
#[derive(Debug, Clone)]
pub struct Solver {
    /// The algorithm, its limits and its seed.
    pub settings: Settings,
    /// The operators of loaded plugins.
    pub plugin_operators: Vec<OperatorSource>,
}

impl Solver {
    /// Such as `Auto`, `ILS with alpha=2` or `ILS + my_move`.
    pub fn source(&self) -> Source {
        let mut departures = self.settings.departures();
        departures.retain(|departure| !OF_A_RUN.iter().any(|name| departure.starts_with(name)));
        let used = self.plugin_operators.iter().filter(|operator| self.settings.uses(operator));
        let mut name = self.settings.algorithm.label().to_owned();
        name.extend(used.map(|operator| format!(" + {}", operator.name)));
        if !departures.is_empty() {
            name += &format!(" with {}", departures.join(", "));
        }
        Source::of_solver(SourceKind::Algorithm, name)
    }

    /// The limits and the seed of its runs.
    pub(super) fn describe_run(&self) -> String {
        let stop = &self.settings.stop;
        let seconds = (stop.seconds > 0.0).then(|| format!("{} s", stop.seconds));
        let iterations = (stop.iterations > 0).then(|| counted(stop.iterations, "iteration"));
        let seed = Some(format!("seed {}", self.settings.seed));
        [seconds, iterations, seed].into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}
