//! What the driver is asked to solve, and what it tells of that.

use std::sync::Arc;

use bookscan_engine::run::{Progress, Solver, StartError};
use bookscan_files::FileError;
use bookscan_history::History;
use bookscan_model::Instance;

use crate::loading::{InstanceSource, ScheduleSource};

/// One instance to solve.
#[derive(Debug, Clone)]
pub struct Assignment {
    /// The instance.
    pub instance: InstanceSource,
    /// A schedule to improve on.
    pub start: Option<ScheduleSource>,
    /// A start that meets this bound is the result, without a run. The solver never sees it.
    pub known_bound: Option<u64>,
}

/// What to solve, and with what.
#[derive(Debug, Clone)]
pub struct RoundJob {
    /// In the order in which they are solved.
    pub assignments: Vec<Assignment>,
    /// The same for all.
    pub solver: Solver,
    /// It gains one version of the solver. Nothing flows back, so a seed still repeats a run.
    pub history: History,
    /// Who asks, such as `bookscan solve`.
    pub origin: &'static str,
}

/// News of one assignment.
#[derive(Debug)]
pub enum Step {
    /// Its run has started.
    Began(Arc<Instance>),
    /// Where its run stands.
    Progressed(Progress),
    /// It is over. This comes once for each assignment that was taken up.
    Ended(Result<Finished, SolveError>),
}

/// An assignment that has a result.
#[derive(Debug)]
pub struct Finished {
    /// The instance.
    pub instance: Arc<Instance>,
    /// The end of its run, whose best the judge has confirmed. The run may yet have failed.
    pub progress: Progress,
    /// Whether the start was optimal, so that there was no run.
    pub was_optimal: bool,
}

/// Why an assignment has no result.
#[derive(Debug, thiserror::Error)]
pub enum SolveError {
    /// Its instance or its start cannot be read.
    #[error(transparent)]
    File(#[from] FileError),
    /// The solver cannot start.
    #[error(transparent)]
    Start(#[from] StartError),
    /// The solver failed before it found anything.
    #[error("{}", .0.notices.join("; "))]
    Failed(Box<Progress>),
    /// The result is not what the solver says.
    #[error("the judge disagrees with the solver, which is a bug")]
    Misjudged,
}
