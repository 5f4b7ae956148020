//! One try at one run: in this process, or in one of its own if plugins take part.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_engine::run::{Job, Run};
use bookscan_model::Instance;

use crate::configuration::Configuration;
use crate::ending::{Ending, GLANCE, RunError};
use crate::isolated::{Request, run_in_child};

/// An instance, with the file that another process can read it from.
pub struct Subject {
    pub path: PathBuf,
    pub fingerprint: String,
    pub instance: Arc<Instance>,
}

/// `program` is the bookscan binary.
pub fn attempt(
    program: &Path,
    configuration: &Configuration,
    subject: &Subject,
    seed: u64,
    is_cancelled: impl Fn() -> bool,
) -> Result<Ending, RunError> {
    let (Subject { path, fingerprint, instance }, mut solver) = (subject, configuration.solver());
    solver.settings.seed = seed;
    if configuration.runs_plugins() {
        let request = Request {
            instance: path.into(),
            fingerprint: fingerprint.clone(),
            settings: solver.settings,
        };
        run_in_child(program, &request, &configuration.loaded, instance, is_cancelled)
    } else {
        run_here(
            Job { file: Some(path.clone()), ..Job::new(Arc::clone(instance), solver) },
            is_cancelled,
        )
    }
}

fn run_here(job: Job, is_cancelled: impl Fn() -> bool) -> Result<Ending, RunError> {
    let settings = job.solver.settings.clone();
    let run = Run::start(job)?;
    while !run.wait_for(GLANCE) {
        if is_cancelled() {
            run.stop();
            // A program that is cut short would look as if it had failed.
            run.wait();
            return Ok(Ending::Cancelled);
        }
    }
    Ending::of(settings, &run.progress())
}
