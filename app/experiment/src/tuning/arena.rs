//! Makes a tuner's runs, side by side, and remembers their scores.

use std::collections::HashMap;
use std::path::Path;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use bookscan_engine::settings::Settings;
use parking_lot::Mutex;

use super::status::Shared;
use crate::attempt::{Subject, attempt};
use crate::configuration::Configuration;
use crate::ending::{Ending, RunError};

/// An index into the arena's candidates.
pub type Candidate = usize;

/// What candidates are compared on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Trial {
    pub instance: usize,
    pub seed: u64,
}

pub struct Arena<'a> {
    pub candidates: Vec<Settings>,
    program: &'a Path,
    /// It has the plugins, and the limits of a run.
    template: Configuration,
    subjects: &'a [Subject],
    shared: &'a Shared,
    scores: HashMap<(Candidate, Trial), f64>,
    /// The time that all runs took, one after another.
    busy_seconds: f64,
}

impl<'a> Arena<'a> {
    pub fn new(
        program: &'a Path,
        template: Configuration,
        subjects: &'a [Subject],
        shared: &'a Shared,
    ) -> Self {
        Self {
            candidates: Vec::new(),
            program,
            template,
            subjects,
            shared,
            scores: HashMap::new(),
            busy_seconds: 0.0,
        }
    }

    /// The candidate with these settings, unless no run of them could start.
    pub fn enter(&mut self, settings: Settings) -> Option<Candidate> {
        self.configure(&settings).solver().check().ok()?;
        Some(self.candidates.iter().position(|known| *known == settings).unwrap_or_else(|| {
            self.candidates.push(settings);
            self.candidates.len() - 1
        }))
    }

    pub fn score(&self, candidate: Candidate, trial: Trial) -> Option<f64> {
        self.scores.get(&(candidate, trial)).copied()
    }

    /// What a run takes of the budget, as far as is known.
    pub fn seconds_per_run(&self) -> f64 {
        let each = if self.scores.is_empty() {
            self.template.settings.stop.seconds
        } else {
            self.busy_seconds / self.scores.len() as f64
        };
        each / self.template.jobs() as f64
    }

    /// Makes those of the runs that are not known yet, and starts none after the `deadline`. One that
    /// fails scores 0. Says whether all are known now.
    pub fn run(
        &mut self,
        wanted: &[(Candidate, Trial)],
        deadline: Option<Instant>,
    ) -> Result<bool, RunError> {
        let missing: Vec<_> = wanted.iter().filter(|run| !self.scores.contains_key(run)).collect();
        let (next, made) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
        let work = || {
            while !self.shared.is_stopped()
                && deadline.is_none_or(|deadline| Instant::now() < deadline)
                && let Some(&&(candidate, trial)) = missing.get(next.fetch_add(1, Relaxed))
            {
                let began = Instant::now();
                let score = self.make_run(candidate, trial);
                made.lock().push(((candidate, trial), score, began.elapsed().as_secs_f64()));
            }
        };
        std::thread::scope(|scope| (0..self.template.jobs()).for_each(|_| drop(scope.spawn(work))));
        for (run, score, seconds) in made.into_inner() {
            self.scores.extend(score?.map(|score| (run, score)));
            self.busy_seconds += seconds;
        }
        Ok(wanted.iter().all(|run| self.scores.contains_key(run)))
    }

    /// `None` if it was stopped.
    fn make_run(&self, candidate: Candidate, trial: Trial) -> Result<Option<f64>, RunError> {
        let configuration = self.configure(&self.candidates[candidate]);
        let (score, failure) = match attempt(
            self.program,
            &configuration,
            &self.subjects[trial.instance],
            trial.seed,
            || self.shared.is_stopped(),
        )? {
            Ending::Finished(record, _) => {
                record.disablements().map_or((record.score, None), |cause| (0, Some(cause)))
            }
            Ending::Failed(cause) => (0, Some(cause)),
            Ending::Cancelled => return Ok(None),
        };
        self.shared.count_run(failure);
        Ok(Some(score as f64))
    }

    fn configure(&self, settings: &Settings) -> Configuration {
        let mut configuration = self.template.clone();
        let Settings { stop, threads, .. } = configuration.settings;
        configuration.settings = Settings { stop, threads, ..settings.clone() };
        configuration
    }
}
