//! Gives workers their turns on the threads, in rounds. A round is one iteration of `auto`.
//!
//! In a run that must be repeatable, a round waits for all its workers. In any other it ends as soon as a
//! thread is free, so that no thread waits for a slow step on another.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use super::dual::DualSolution;
use super::elites::Elites;
use super::reduction::Reduction;
use super::shares::{Outcome, Prospects, Shares};
use super::worker::{Assignment, Budget, Halted, Knowledge, Report, Turn, Worker};
use crate::schedule::Solution;
use crate::task::{INTERIM, StopReason, Tally, Task, spawn};

/// Rounds grow from the first length to the longest, so that tiny instances end at once.
const FIRST_ROUND: Duration = Duration::from_micros(200);
const ROUND_GROWTH: f64 = 1.2;
const LONGEST_ROUND: Duration = Duration::from_millis(30);
/// How often it looks for a plugin that is stuck.
const POLL: Duration = Duration::from_millis(20);
/// A plugin's move that has not returned after this long is taken to be stuck.
const STUCK_AFTER: Duration = Duration::from_secs(1);
/// The seconds that a method may take to show a first result: so many, and more by size.
const WARM_UP: f64 = 0.05;
const WARM_UP_PER_HOLDING: f64 = 3e-7;

pub struct Method {
    pub name: &'static str,
    /// Its weight before there are results.
    pub prior: f64,
    pub run: fn(&mut Worker) -> Result<(), Halted>,
    /// The plugin's operator that it runs, by its index in the lineup.
    pub operator: Option<usize>,
}

impl Method {
    fn is_plugin(&self) -> bool {
        self.operator.is_some()
    }
}

/// The scheduler's end of a worker.
struct Link {
    method: Method,
    turns: Sender<Turn>,
    /// The length of the round in which its turn began, while that turn lasts.
    turn: Option<Duration>,
    /// Time that is yet to be shown: a method that has tried nothing gets no row in the table.
    untallied_seconds: f64,
    needs_dual: bool,
    /// The dual solution that it was last given.
    dual: Option<Arc<DualSolution>>,
    finished: bool,
}

struct Scheduler<'a> {
    task: &'a Task,
    reduction: Option<Arc<Reduction>>,
    links: Vec<Link>,
    shares: Shares,
    reports: Receiver<Report>,
    /// The run's best solution when it was last looked at, and the same as the methods know it.
    posted: Arc<Solution>,
    best: Arc<Solution>,
    dual: Option<Arc<DualSolution>>,
    elites: Elites,
    rounds: u64,
}

/// Runs methods until the task ends. With a reduction, all but plugins work on the reduced instance.
pub fn share_time(
    task: &Arc<Task>,
    reduction: Option<Arc<Reduction>>,
    methods: Vec<Method>,
) -> StopReason {
    let reduced_task = reduction.as_ref().map_or(Arc::clone(task), |reduction| {
        Arc::new(Task { tables: Arc::clone(&reduction.reduced), ..Task::clone(task) })
    });
    let holdings = reduced_task.tables.instance.holding_count();
    let shares = Shares::new(
        methods
            .iter()
            .map(|method| Prospects { prior: method.prior, is_plugin: method.is_plugin() }),
        WARM_UP + WARM_UP_PER_HOLDING * holdings as f64,
        Some(task.settings.auto.plugin_share).filter(|&share| share > 0.0),
    );
    let (report_sender, reports) = channel();
    let start_worker = |(index, method): (usize, Method)| {
        let (turns, turn_receiver) = channel();
        let is_plugin = method.is_plugin();
        let assignment = Assignment {
            task: Arc::clone(if is_plugin { task } else { &reduced_task }),
            reduction: reduction.clone().filter(|_| !is_plugin),
            index,
            operator: method.operator,
            turns: turn_receiver,
            reports: report_sender.clone(),
        };
        let run = method.run;
        let started = spawn(method.name, move || Worker::drive(assignment, run));
        let finished = started.map_err(|cause| task.run_state.notify(cause)).is_err();
        Link {
            method,
            turns,
            turn: None,
            untallied_seconds: 0.0,
            needs_dual: false,
            dual: None,
            finished,
        }
    };
    let links = methods.into_iter().enumerate().map(start_worker).collect();
    drop(report_sender);
    let mut scheduler = Scheduler {
        task,
        reduction,
        links,
        shares,
        reports,
        posted: Arc::default(),
        best: Arc::default(),
        dual: None,
        elites: Elites::default(),
        rounds: 0,
    };
    let reason = scheduler.play_rounds();
    // Workers end when their turns do. If one is stuck in a plugin, the supervisor ends the run.
    task.run_state.halt(reason);
    scheduler.links.clear();
    scheduler.reports.iter().for_each(drop);
    reason
}

impl Scheduler<'_> {
    fn play_rounds(&mut self) -> StopReason {
        let task = self.task;
        let (mut length, mut improved_at) = (FIRST_ROUND, 0);
        loop {
            let before = task.run_state.best_score();
            if !self.play_round(length) {
                return StopReason::Stagnation;
            }
            task.run_state.count_iterations(1);
            self.rounds += 1;
            length = length.mul_f64(ROUND_GROWTH).min(LONGEST_ROUND);
            let score = task.run_state.best_score();
            improved_at = if score > before { self.rounds } else { improved_at };
            if let Some(reason) = task.stop_reason(score, self.rounds, self.rounds - improved_at) {
                return reason;
            }
        }
    }

    /// Says whether any worker had work left.
    fn play_round(&mut self, length: Duration) -> bool {
        self.fetch_best();
        let run_state = &self.task.run_state;
        let is_ready = |link: &Link| {
            let has_news =
                link.dual.as_ref().map(Arc::as_ptr) != self.dual.as_ref().map(Arc::as_ptr);
            !link.finished && link.turn.is_none() && (!link.needs_dual || has_news)
        };
        let ready: Vec<usize> =
            (0..self.links.len()).filter(|&worker| is_ready(&self.links[worker])).collect();
        let threads = self.task.settings.thread_count();
        let running: Vec<usize> =
            (0..self.links.len()).filter(|&worker| self.links[worker].turn.is_some()).collect();
        let chosen = self.shares.choose(&ready, &running, threads, length.as_secs_f64());

        let budget = match self.task.is_counted() {
            true => Budget::Work(length.as_nanos() as u64),
            false => Budget::Until(Instant::now() + length),
        };
        let (bound, unit) = (run_state.bound(), self.unit());
        for &worker in &chosen {
            let link = &mut self.links[worker];
            let is_plugin = link.method.is_plugin();
            let known = Knowledge {
                incumbent: Arc::clone(if is_plugin { &self.posted } else { &self.best }),
                bound: if is_plugin { bound } else { bound / unit },
                rounds: self.rounds,
                stall: self.shares.stall(),
                dual: self.dual.clone(),
                elites: self.elites.clone(),
            };
            link.dual.clone_from(&self.dual);
            link.turn = link.turns.send(Turn { known, budget }).ok().map(|()| length);
            link.finished |= link.turn.is_none();
        }
        let mut names: Vec<&str> = self.running().map(|link| link.method.name).collect();
        names.sort_unstable();
        names.dedup();
        run_state.set_phase(&names.join(", "));
        self.collect_reports(length);
        !names.is_empty()
    }

    fn fetch_best(&mut self) {
        let posted = self.task.run_state.best();
        if Arc::ptr_eq(&posted, &self.posted) {
            return;
        }
        (self.best, self.posted) = (Arc::clone(&posted), posted);
        if let Some(reduction) = &self.reduction {
            self.best = Arc::new(reduction.shrink(&self.posted));
            if reduction.unit * self.best.score > self.posted.score {
                self.posted = Arc::new(reduction.expand(&self.best));
                self.task.run_state.offer(&self.posted, INTERIM);
            }
        }
    }

    /// The user's points in one of the reduced instance's.
    fn unit(&self) -> u64 {
        self.reduction.as_ref().map_or(1, |reduction| reduction.unit)
    }

    fn running(&self) -> impl Iterator<Item = &Link> {
        self.links.iter().filter(|link| link.turn.is_some())
    }

    fn free_threads(&self) -> usize {
        self.task.settings.thread_count().saturating_sub(self.running().count())
    }

    /// Waits for the round to end.
    fn collect_reports(&mut self, length: Duration) {
        let (task, began) = (self.task, Instant::now());
        let mut reports = Vec::new();
        loop {
            match self.reports.recv_timeout(POLL) {
                Ok(report) => reports.push((self.links[report.worker].turn.take(), report)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            let is_complete = self.running().next().is_none();

            let is_stuck = || {
                began.elapsed() > STUCK_AFTER && !task.run_state.busy_plugin_operators().is_empty()
            };
            let has_freed_thread = !reports.is_empty() && self.free_threads() > 0;
            let may_leave = !task.is_counted() || task.run_state.should_stop();
            if is_complete || (may_leave && (has_freed_thread || is_stuck())) {
                break;
            }
        }
        // In the workers' order, so that nothing depends on which thread was quicker.
        reports.sort_by_key(|(_, report)| report.worker);
        for (turn, report) in reports {
            self.take(report, turn.unwrap_or(length));
        }
    }

    fn take(&mut self, report: Report, length: Duration) {
        let gap = self.task.run_state.bound().saturating_sub(self.task.run_state.best_score())
            / self.unit();
        let (run_state, link) = (&self.task.run_state, &mut self.links[report.worker]);
        let measured = if self.task.is_counted() { 0.0 } else { report.tally.seconds };
        let outcome = Outcome {
            seconds: length.as_secs_f64().max(measured),
            gain: report.tally.gain,
            tightening: report.tightening,
            ends_trial: report.ends_trial,
        };
        self.shares.record(report.worker, &outcome, gap);
        (link.needs_dual, link.finished) = (report.needs_dual, report.finished);
        self.dual = report.dual.or(self.dual.take());
        report.alternatives.into_iter().for_each(|alternative| self.elites.add(alternative));
        link.untallied_seconds += report.tally.seconds;
        let has_done_something = report.tally.tried + report.tally.gain + report.tightening > 0;
        if !link.method.is_plugin() && has_done_something {
            let seconds = std::mem::take(&mut link.untallied_seconds);
            run_state.add_method_tally(link.method.name, Tally { seconds, ..report.tally });
        }
    }
}
