//! Takes up the instances: loads each, runs the solver, judges the result and records it. An algorithm
//! has all threads for one instance, and the user's program runs on one instance for each thread.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bookscan_engine::Solution;
use bookscan_engine::run::{Job, Progress, Run, StopReason};
use bookscan_history::RunVersion;
use bookscan_model::{Instance, judge};

use super::control::Control;
use super::job::{Finished, RoundJob, SolveError, Step};
use super::provenance::{describe_run, source_of};
use super::recap::Recap;

/// Often enough for a smooth plot.
const GLANCE: Duration = Duration::from_millis(40);
/// How soon a Stop is noticed, or the end of a run while another is waited for.
const POLL: Duration = Duration::from_millis(4);
/// The best so far is recorded this often, since a plugin or a signal could kill the process.
const RECORD_EVERY_SECONDS: f64 = 2.0;

/// Solves until all is done or `control` stops it. `report` is given each step with the index of its
/// assignment. One that fails does not end the others. Returns how the results compare with the
/// solver's last on the same instances.
pub fn solve(job: &RoundJob, control: &Control, mut report: impl FnMut(usize, Step)) -> Recap {
    let source = source_of(&job.solver);
    let mut recap = Recap::before(job, &source);
    let label = format!("{}, {}", job.origin, source.name);
    let mut driver = Driver {
        job,
        control,
        label,
        version: RunVersion::new(&job.history, source, describe_run(job)),
    };
    let side_by_side = job.solver.program().map_or(1, |_| job.solver.settings.thread_count());
    let (mut waiting, mut active) = (0..job.assignments.len(), Vec::<Active>::new());
    let mut report = |index: usize, step: Step| {
        recap.note(index, &step, control.is_stopped());
        report(index, step);
    };
    loop {
        if active.len() < side_by_side
            && !control.is_stopped()
            && let Some(index) = waiting.next()
        {
            match driver.begin(index) {
                Ok(Begun::Running(run)) => {
                    report(index, Step::Began(Arc::clone(&run.instance)));
                    active.push(run);
                }
                Ok(Begun::Optimal(finished)) => {
                    report(index, Step::Ended(driver.end(index, *finished)))
                }
                Err(error) => report(index, Step::Ended(Err(error))),
            }
            continue;
        }
        let Some(oldest) = active.first() else { break };
        if control.take_skip() {
            oldest.run.stop();
        }
        oldest.run.wait_for(POLL);
        active.retain_mut(|run| {
            let Some(step) = driver.follow(run) else { return true };
            let goes_on = !matches!(step, Step::Ended(_));
            report(run.index, step);
            goes_on
        });
    }
    recap
}

/// A run in progress.
struct Active {
    /// Its assignment's.
    index: usize,
    instance: Arc<Instance>,
    run: Run,
    glanced_at: Instant,
    /// The score and the bound that the history has.
    recorded: (u64, Option<u64>),
    /// In the run's seconds.
    next_record: f64,
}

enum Begun {
    Running(Active),
    /// Its start needs no run.
    Optimal(Box<Finished>),
}

struct Driver<'a> {
    job: &'a RoundJob,
    control: &'a Control,
    /// That of a result that is the best of its instance.
    label: String,
    version: RunVersion,
}

impl Driver<'_> {
    fn begin(&self, index: usize) -> Result<Begun, SolveError> {
        let assignment = &self.job.assignments[index];
        let instance = assignment.instance.load()?;
        let start = assignment.start.as_ref().map(|start| start.load(&instance)).transpose()?;
        let optimum = start.as_ref().zip(assignment.known_bound).and_then(|(start, bound)| {
            Some(Solution::from_submission(&instance, start)).filter(|start| start.score >= bound)
        });
        if let Some(optimum) = optimum {
            let (best, bound) = (Arc::new(optimum), assignment.known_bound);
            let progress = Progress {
                best,
                bound,
                stopped_by: Some(StopReason::Optimal),
                ..Progress::default()
            };
            return Ok(Begun::Optimal(Box::new(Finished {
                instance,
                progress,
                was_optimal: true,
            })));
        }
        let run = Run::start(Job {
            instance: Arc::clone(&instance),
            solver: self.job.solver.clone(),
            start: start.map(Arc::unwrap_or_clone),
            file: assignment.instance.summary.path.clone(),
        })?;
        let (glanced_at, recorded) = (Instant::now(), (0, None));
        Ok(Begun::Running(Active {
            index,
            instance,
            run,
            glanced_at,
            recorded,
            next_record: RECORD_EVERY_SECONDS,
        }))
    }

    /// Steers a run, and returns its news if some is due.
    fn follow(&mut self, active: &mut Active) -> Option<Step> {
        let Active { index, ref run, .. } = *active;
        if run.wait_for(Duration::ZERO) {
            let finished = Finished {
                instance: Arc::clone(&active.instance),
                progress: run.progress(),
                was_optimal: false,
            };
            return Some(Step::Ended(self.end(index, finished)));
        }
        if self.control.is_stopped() {
            run.stop();
        }
        if active.glanced_at.elapsed() < GLANCE {
            return None;
        }
        active.glanced_at = Instant::now();
        let progress = run.progress();
        if progress.paused != self.control.is_paused() {
            run.set_paused(self.control.is_paused());
        }
        let standing = (progress.best.score, progress.bound);
        if (progress.seconds >= active.next_record || progress.paused)
            && standing != active.recorded
            && standing.0 > 0
        {
            (active.recorded, active.next_record) =
                (standing, progress.seconds + RECORD_EVERY_SECONDS);
            self.record(index, &progress);
        }
        Some(Step::Progressed(progress))
    }

    fn end(&mut self, index: usize, finished: Finished) -> Result<Finished, SolveError> {
        let Finished { instance, progress, .. } = &finished;
        if progress.has_no_result() {
            // What the user cut short is no failure of the solver's.
            if !self.control.is_stopped() {
                self.version.record(
                    &self.job.assignments[index].instance.summary,
                    None,
                    &self.label,
                );
            }
            return Err(SolveError::Failed(Box::new(finished.progress)));
        } else if judge(instance, &progress.best.submission).score() != Some(progress.best.score) {
            return Err(SolveError::Misjudged);
        }
        self.record(index, progress);
        Ok(finished)
    }

    fn record(&mut self, index: usize, progress: &Progress) {
        let summary = &self.job.assignments[index].instance.summary;
        let result = (&progress.best.submission, progress.best.score);
        self.version.record(summary, Some(result), &self.label);
        progress.bound.into_iter().for_each(|bound| self.job.history.tighten(summary, bound));
    }
}
