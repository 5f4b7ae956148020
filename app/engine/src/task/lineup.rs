//! The operators of a run, and the part that each plays. Parts name operators by their index.

use bookscan_plugin_api::host::OperatorSource;

/// An operator with the user's weight and parameters.
#[derive(Debug, Clone)]
pub struct Configured {
    /// The operator.
    pub source: OperatorSource,
    /// A move's weight.
    pub weight: f64,
    /// One value for each of its parameters.
    pub values: Vec<f64>,
}

/// The operator for one part, and the paper's, which stands in if that one fails.
#[derive(Debug, Clone, Copy, Default)]
pub struct Choice {
    pub chosen: usize,
    pub fallback: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Lineup {
    pub operators: Vec<Configured>,
    /// The moves of a climb.
    pub moves: Vec<usize>,
    /// The construction that runs alone, if one was chosen.
    pub construction: Option<usize>,
    /// The paper's four constructions, in its order.
    pub paper_constructions: Vec<usize>,
    /// The construction that ILS restarts from.
    pub restart: Choice,
    pub perturbation: Choice,
    pub acceptance: Choice,
    pub home_acceptance: Choice,
    pub crossover: Choice,
    /// The plugin's algorithm, if the run is one's.
    pub algorithm: Option<usize>,
}
