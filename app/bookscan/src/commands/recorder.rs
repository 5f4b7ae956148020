//! Tells the store what a run has found. Nothing flows back, so a seed still repeats the run.

use bookscan_engine::run::Progress;
use bookscan_engine::settings::Algorithm;
use bookscan_model::Submission;
use bookscan_model::files::FileError;
use bookscan_plugin_host::folders::home;
use bookscan_round::{InstanceSummary, Store};

use crate::terminal;

/// The store in the user's folder, if they have one.
pub fn user_store() -> Option<Store> {
    home().map(|home| Store::new(&home))
}

/// Records one run.
pub struct Recorder {
    /// `None` once it has failed.
    store: Option<Store>,
    instance: InstanceSummary,
    algorithm: Algorithm,
    recorded_score: u64,
}

impl Recorder {
    pub fn new(instance: InstanceSummary, algorithm: Algorithm) -> Self {
        Self { store: user_store(), instance, algorithm, recorded_score: 0 }
    }

    /// The run's bound, if it is worth remembering.
    pub fn lasting_bound(&self, progress: &Progress) -> Option<u64> {
        progress.bound.filter(|&bound| bound < self.instance.crude_bound)
    }

    pub fn record(&mut self, progress: &Progress) {
        let label = format!("bookscan solve, {}", self.algorithm.label());
        self.offer(&progress.best.submission, progress.best.score, &label);
        if let Some(bound) = self.lasting_bound(progress) {
            self.change(|store, instance| store.tighten(instance, bound));
        }
    }

    fn offer(&mut self, submission: &Submission, score: u64, label: &str) {
        if score > self.recorded_score {
            self.recorded_score = score;
            self.change(|store, instance| store.offer(instance, submission, score, label));
        }
    }

    fn change(&mut self, change: impl FnOnce(&Store, &InstanceSummary) -> Result<(), FileError>) {
        if let Some(Err(error)) = self.store.as_ref().map(|store| change(store, &self.instance)) {
            terminal::note(format!("warning: the result is not remembered: {error}"));
            self.store = None;
        }
    }
}
