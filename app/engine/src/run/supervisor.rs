//! Starts a run's workers, keeps its time and history, and ends it.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use super::claim::check_claim;
use super::job::Job;
use super::stall::StallWatch;
use crate::operators::run_plugin_algorithm;
use crate::paper::{ga, ils};
use crate::schedule::bounds::Bounds;
use crate::schedule::{Solution, Tables};
use crate::task::settings::Algorithm;
use crate::task::{GRACE, INTERIM, Lineup, RunState, StopReason, Task, spawn, stopping};
use crate::{auto, command, milp};

/// Why an operator is disabled that was still in a call when its run ended.
pub const DID_NOT_RETURN: &str = "did not return when the run stopped";
const TICK: Duration = Duration::from_millis(5);

pub fn supervise(mut job: Job, lineup: Lineup, run_state: &Arc<RunState>) {
    if let Some(program) = job.solver.program() {
        run_state.tighten(Bounds::new(&job.instance).tightest());
        // It keeps its own time, since it cannot be abandoned as a worker can.
        return run_state.finish(command::run(
            program,
            &job.instance,
            job.file.as_deref(),
            &job.solver.settings,
            run_state,
        ));
    }
    // The start and a bound are posted before anything can end the run.
    let start =
        job.start.take().map(|start| Arc::new(Solution::from_submission(&job.instance, &start)));
    if let Some(start) = &start {
        run_state.offer(start, INTERIM);
    }
    run_state.tighten(Bounds::new(&job.instance).tightest());

    let mut stop = job.solver.settings.stop.clone();
    if job.solver.settings.algorithm == Algorithm::Milp {
        // Its gains show only in its log, so whoever reads that watches for a stall.
        stop.stall = 0.0;
    }
    let (ended, endings) = channel();
    let shared = Arc::clone(run_state);
    let launch = move || {
        let tables = Tables::new(job.instance);
        launch_workers(
            Task { tables, settings: job.solver.settings, start, lineup, run_state: shared },
            &ended,
        );
    };
    if let Err(cause) = spawn("search", launch) {
        run_state.notify(cause);
    }

    let (mut reason, mut stall_watch) = (None, StallWatch::default());
    loop {
        match endings.recv_timeout(TICK) {
            // The reasons are listed by precedence, so the result does not depend on timing.
            Ok(ending) => {
                reason = [reason, Some(ending)].into_iter().flatten().min_by_key(|&r| r as u8)
            }
            Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) => {}
        }
        run_state.sample();
        stall_watch.look(run_state, stop.seconds > 0.0);
        stopping::enforce(&stop, run_state);
        // With an iteration limit every worker finishes by itself, for the sake of repeatability.
        if stop.iterations == 0 && run_state.best_score() >= run_state.bound() {
            run_state.halt(StopReason::Optimal);
        }
        if run_state.halted().is_some_and(|(_, since)| since.elapsed() > GRACE) {
            for index in run_state.busy_plugin_operators() {
                run_state.disable_operator(index, DID_NOT_RETURN);
            }
            break;
        }
    }
    let reason = run_state.halted().map(|halted| halted.0).or(reason);
    if reason.is_none() {
        run_state.notify("the solver ended unexpectedly; its best schedule is kept");
    }
    run_state.finish(reason.unwrap_or(StopReason::Failure));
}

/// Each worker holds a sender, so the channel closes when the last has ended.
fn launch_workers(task: Task, ended: &Sender<StopReason>) {
    let task = Arc::new(task);
    let work: fn(&Task, usize) -> StopReason = match task.settings.algorithm {
        Algorithm::Ils => ils::run,
        Algorithm::Ga => ga::run,
        Algorithm::Plugin => run_plugin_algorithm,
        Algorithm::Command => return,
        Algorithm::Auto => return report(ended, auto::run(&task)),
        Algorithm::Milp => {
            let reason = milp::run(&task);
            check_claim(&task);
            return report(ended, reason);
        }
    };
    for worker in 1..task.settings.thread_count() {
        let (shared, ended) = (Arc::clone(&task), ended.clone());
        if let Err(cause) = spawn("search", move || report(&ended, work(&shared, worker))) {
            task.run_state.notify(cause);
            break;
        }
    }
    report(ended, work(&task, 0));
}

fn report(ended: &Sender<StopReason>, reason: StopReason) {
    // Nobody listens any more if this worker was abandoned.
    ended.send(reason).ok();
}
