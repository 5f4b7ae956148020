//! Scores with their analysis.

use crate::analysis::Analysis;
use crate::scores::Scores;

/// All that can be said of some scores.
#[derive(Debug, Clone)]
pub struct Report {
    /// The runs.
    pub scores: Scores,
    /// What they show.
    pub analysis: Analysis,
}

impl Report {
    /// Analyses some scores.
    pub fn new(scores: Scores) -> Self {
        Self { analysis: Analysis::new(&scores), scores }
    }

    pub(crate) fn solver_name(&self, solver: usize) -> &str {
        &self.scores.solvers[solver].name
    }

    pub(crate) fn instance_name(&self, instance: usize) -> &str {
        &self.scores.instances[instance].name
    }

    pub(crate) fn solvers(&self) -> std::ops::Range<usize> {
        0..self.scores.solvers.len()
    }

    pub(crate) fn instances(&self) -> std::ops::Range<usize> {
        0..self.scores.instances.len()
    }

    /// Each instance that is not compared, with the solvers that have no score on it.
    pub fn left_out(&self) -> Vec<(&str, Vec<&str>)> {
        let summaries = &self.analysis.summaries;
        let active: Vec<usize> = self
            .solvers()
            .filter(|&solver| summaries.iter().any(|row| row[solver].is_some()))
            .collect();
        let lacking = |instance: usize| {
            let solvers = active.iter().filter(|&&solver| summaries[instance][solver].is_none());
            (
                self.instance_name(instance),
                solvers.map(|&solver| self.solver_name(solver)).collect::<Vec<_>>(),
            )
        };
        self.instances().map(lacking).filter(|(_, solvers)| !solvers.is_empty()).collect()
    }
}
