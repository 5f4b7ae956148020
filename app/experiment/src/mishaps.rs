//! What went wrong in some runs. Their scores must not pass for what a plugin can do.

use bookscan_engine::run::RARELY_CALLED;
use bookscan_model::{counted, grouped};

use crate::record::{FailedRun, RunRecord};

/// With fewer tries a run, a perturbation or a crossover has had no chance to show anything.
const FEWEST_TRIES: u64 = 10;

/// The failed runs, disabled operators and invalid edits among some runs.
#[derive(Debug, Default)]
pub struct Mishaps {
    runs: usize,
    /// Why, for each run that failed.
    pub failed: Vec<String>,
    /// Which and why, for each run in which an operator was disabled.
    pub disabled: Vec<String>,
    invalid_edits: u64,
    /// For each loaded perturbation or crossover in each run, its tries.
    rare_tries: Vec<u64>,
}

impl Mishaps {
    pub fn among<'a>(
        finished: impl Iterator<Item = &'a RunRecord>,
        failed: impl Iterator<Item = &'a FailedRun>,
    ) -> Self {
        let failed: Vec<String> = failed.map(|run| run.cause.clone()).collect();
        let mut mishaps = Self { runs: failed.len(), failed, ..Self::default() };
        for run in finished {
            mishaps.runs += 1;
            mishaps.disabled.extend(run.disablements());
            let loaded = run.operators.iter().filter(|operator| operator.plugin.is_some());
            let between_climbs = loaded.clone().filter(|one| {
                one.failure.is_none() && ["perturbation", "crossover"].contains(&one.kind.as_str())
            });
            mishaps.rare_tries.extend(between_climbs.map(|operator| operator.tally.tried));
            mishaps.invalid_edits += loaded.map(|operator| operator.tally.rejected).sum::<u64>();
        }
        mishaps
    }

    /// A sentence for each kind of mishap, with its first cause.
    pub fn in_words(&self, configuration: &str) -> Vec<String> {
        let sentence = |what: &str, causes: &[String]| {
            let first = causes.first()?.trim_end_matches('.');
            let others = match causes.iter().all(|cause| *cause == causes[0]) {
                true => "",
                false => " The table of runs has the other causes.",
            };
            let (count, runs) = (causes.len(), counted(self.runs, "run"));
            Some(format!("{configuration} {what} in {count} of {runs}: {first}.{others}"))
        };
        let invalid = (self.invalid_edits > 0).then(|| {
            let count = grouped(self.invalid_edits);
            format!("{configuration} had invalid edits from a plugin, which were rejected: {count} in all.")
        });
        let tries: u64 = self.rare_tries.iter().sum();
        let rare = (tries < FEWEST_TRIES * self.rare_tries.len() as u64).then(|| {
            let (times, runs) = (counted(tries as usize, "time"), counted(self.runs, "run"));
            format!("{configuration} tried its plugin only {times} in {runs}, which says little: {RARELY_CALLED}.")
        });
        [
            sentence("failed", &self.failed),
            sentence("lost an operator", &self.disabled),
            invalid,
            rare,
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}
