//! Says which settings make no difference under the other choices.

use super::values::{ALL_CONSTRUCTIONS, Algorithm, Settings};

/// The one construction that heeds alpha and beta.
pub const WEIGHTED: &str = "weighted_efficiency";
/// The one that heeds the RCL size.
pub const GRASP: &str = "grasp";

impl Settings {
    /// Whether the algorithm may use the paper's constructions.
    pub fn constructs(&self) -> bool {
        matches!(self.algorithm, Algorithm::Ils | Algorithm::Ga | Algorithm::Plugin)
    }

    /// Why a setting has no effect, if the others see to that.
    pub fn why_idle(&self, path: &str) -> Option<String> {
        let (operators, moves, ga) = (&self.operators, &self.moves, &self.ga);
        let constructs_with =
            |name: &str| [ALL_CONSTRUCTIONS, name].contains(&operators.construction.as_str());
        let chosen = || format!("the construction is {}", operators.construction);
        Some(match path {
            "moves.shuffle_length" if moves.shuffle_all => "Shuffle all is on".into(),
            // It may call any operator.
            _ if self.algorithm == Algorithm::Plugin => return None,
            "moves.shuffle_length" | "moves.shuffle_all" if moves.shuffle_segment == 0.0 => {
                "Shuffle segment has weight 0".into()
            }
            "construction.alpha" | "construction.beta" | "construction.tune"
                if !constructs_with(WEIGHTED) =>
            {
                chosen()
            }
            "construction.rcl_size"
                if self.algorithm == Algorithm::Ils
                    && self.ils.restart_after == 0
                    && !constructs_with(GRASP) =>
            {
                chosen() + ", and ILS never restarts"
            }
            "ils.accept_worse"
                if ![&operators.acceptance, &operators.home_acceptance]
                    .iter()
                    .any(|name| *name == "sometimes_worse") =>
            {
                "no acceptance is sometimes_worse".into()
            }
            "ils.perturbation" if operators.perturbation != "remove_and_refill" => {
                format!("the perturbation is {}", operators.perturbation)
            }
            "operators.crossover" if ga.crossover_probability == 0.0 => {
                "Crossover chance is 0".into()
            }
            "ga.climb_tries" if ga.mutation_probability == 0.0 => "Mutation chance is 0".into(),
            _ => return None,
        })
    }
}
