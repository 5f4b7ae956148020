//! Takes the instances in turn: loads each, runs the solver, judges the result and records it.

use std::sync::Arc;
use std::time::Duration;

use bookscan_engine::Solution;
use bookscan_engine::run::{Job, Progress, Run, StartError, StopReason};
use bookscan_files::FileError;
use bookscan_history::{History, InstanceSummary, RunVersion, VersionId};
use bookscan_model::{Instance, judge};

use super::control::Control;
use super::solver::Solver;
use crate::loading::{InstanceSource, ScheduleSource};

/// Often enough for a smooth plot and a prompt Stop.
const GLANCE: Duration = Duration::from_millis(40);
/// The best so far is recorded this often, since a plugin or a signal could kill the process.
const RECORD_EVERY_SECONDS: f64 = 2.0;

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
    #[error("{0}")]
    Failed(String),
    /// The result is not what the solver says.
    #[error("the judge disagrees with the solver, which is a bug")]
    Misjudged,
}

/// Solves until all is done or `control` stops it. `report` is given each step with the index of its
/// assignment. One that fails does not end the others. Returns the version that the history gained.
pub fn solve(
    job: &RoundJob,
    control: &Control,
    mut report: impl FnMut(usize, Step),
) -> Option<VersionId> {
    let source = job.solver.source();
    let is_continued = job.assignments.iter().any(|assignment| assignment.start.is_some());
    let note = job.solver.describe_run()
        + if is_continued { ", continuing from earlier schedules" } else { "" };
    let label = format!("{}, {}", job.origin, source.name);
    let mut driver =
        Driver { job, control, label, version: RunVersion::new(&job.history, source, note) };
    for (index, assignment) in job.assignments.iter().enumerate() {
        if control.is_stopped() {
            break;
        }
        let ending = driver.solve_one(assignment, &mut |step| report(index, step));
        report(index, Step::Ended(ending));
    }
    driver.version.id()
}

struct Driver<'a> {
    job: &'a RoundJob,
    control: &'a Control,
    /// That of a result that is the best of its instance.
    label: String,
    version: RunVersion,
}

impl Driver<'_> {
    fn solve_one(
        &mut self,
        assignment: &Assignment,
        report: &mut dyn FnMut(Step),
    ) -> Result<Finished, SolveError> {
        let (summary, instance) = (&assignment.instance.summary, assignment.instance.load()?);
        let start = assignment.start.as_ref().map(|start| start.load(&instance)).transpose()?;
        let optimum = start.as_ref().zip(assignment.known_bound).and_then(|(start, bound)| {
            Some(Solution::from_submission(&instance, start)).filter(|start| start.score >= bound)
        });
        let was_optimal = optimum.is_some();
        let progress = match optimum {
            Some(optimum) => Progress {
                best: Arc::new(optimum),
                bound: assignment.known_bound,
                stopped_by: Some(StopReason::Optimal),
                ..Progress::default()
            },
            None => {
                let Solver { settings, plugin_operators } = self.job.solver.clone();
                let start = start.map(Arc::unwrap_or_clone);
                let run = Run::start(Job {
                    instance: Arc::clone(&instance),
                    settings,
                    start,
                    plugin_operators,
                })?;
                report(Step::Began(Arc::clone(&instance)));
                self.follow(&run, summary, report)
            }
        };
        if progress.stopped_by == Some(StopReason::Failure) && progress.best.score == 0 {
            self.version.record(summary, None, &self.label);
            return Err(SolveError::Failed(progress.notices.join("; ")));
        }
        if judge(&instance, &progress.best.submission).score() != Some(progress.best.score) {
            return Err(SolveError::Misjudged);
        }
        self.record(summary, &progress);
        Ok(Finished { instance, progress, was_optimal })
    }

    fn follow(
        &mut self,
        run: &Run,
        summary: &InstanceSummary,
        report: &mut dyn FnMut(Step),
    ) -> Progress {
        let (mut recorded, mut next_record) = ((0, None), RECORD_EVERY_SECONDS);
        while !run.wait_for(GLANCE) {
            if self.control.take_skip() || self.control.is_stopped() {
                run.stop();
            }
            let progress = run.progress();
            if progress.paused != self.control.is_paused() {
                run.set_paused(self.control.is_paused());
            }
            let standing = (progress.best.score, progress.bound);
            if (progress.seconds >= next_record || progress.paused)
                && standing != recorded
                && standing.0 > 0
            {
                (recorded, next_record) = (standing, progress.seconds + RECORD_EVERY_SECONDS);
                self.record(summary, &progress);
            }
            report(Step::Progressed(progress));
        }
        run.progress()
    }

    fn record(&mut self, summary: &InstanceSummary, progress: &Progress) {
        let result = (&progress.best.submission, progress.best.score);
        self.version.record(summary, Some(result), &self.label);
        progress.bound.into_iter().for_each(|bound| self.job.history.tighten(summary, bound));
    }
}
