//! The engine, tested through its public surface.

#![allow(clippy::unwrap_used, reason = "helpers fail a test by panicking, as tests do")]

mod auto;
mod draft;
mod invariance;
mod milp;
mod moves;
mod operators;
mod paper;
mod runs;
mod schedule;
mod settings;
mod tiny;

use std::sync::Arc;

use bookscan_engine::run::{Job, Progress, Run};
use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_model::generator::Recipe;
use bookscan_model::{Instance, judge};

/// One thread, with an iteration limit and no time limit.
fn counted(algorithm: Algorithm, iterations: u64) -> Settings {
    let mut settings = Settings { algorithm, threads: 1, ..Settings::default() };
    settings.limit(None, Some(iterations));
    (settings.ils.patience, settings.ga.population, settings.ga.climb_tries) = (200, 8, 40);
    settings
}

/// Runs a job, and has the judge confirm its score.
fn finish(job: Job) -> Progress {
    let instance = Arc::clone(&job.instance);
    let progress = Run::start(job).expect("the job is sound").wait();
    let report = judge(&instance, &progress.best.submission);
    assert_eq!((report.score(), report.findings), (Some(progress.best.score), vec![]));
    progress
}

fn solve(instance: &Arc<Instance>, settings: &Settings) -> Progress {
    finish(Job::new(Arc::clone(instance), settings.clone()))
}

/// Too hard to prove at once, with binding slots and shared books.
fn medium(seed: u64) -> Arc<Instance> {
    let recipe = Recipe {
        books: 3000,
        libraries: 120,
        days: 70,
        library_size: [1, 150],
        seed,
        ..Recipe::default()
    };
    Arc::new(recipe.generate().expect("the recipe is sound"))
}
