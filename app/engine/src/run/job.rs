//! What to solve, and with what.

use std::path::PathBuf;
use std::sync::Arc;

use bookscan_model::{Instance, Submission};

use super::solver::Solver;

/// What to solve, and how. An algorithm sees only the instance, the start and its settings: no name,
/// and no known score.
#[derive(Debug, Clone)]
pub struct Job {
    /// The problem.
    pub instance: Arc<Instance>,
    /// What solves it.
    pub solver: Solver,
    /// A submission to improve on. An algorithm's result is never worse; a program is not given it.
    pub start: Option<Submission>,
    /// The instance's file. It is handed to the user's program, and to nothing else.
    pub file: Option<PathBuf>,
}

impl Job {
    /// A job with no start and no file.
    pub fn new(instance: Arc<Instance>, solver: impl Into<Solver>) -> Self {
        Self { instance, solver: solver.into(), start: None, file: None }
    }
}
