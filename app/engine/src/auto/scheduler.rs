//! Shares the threads between lanes, in rounds. A round is one iteration of `auto`.
//!
//! Each round goes to the lanes that have had the least time for their weight. A lane that has just
//! raised the score or lowered the bound weighs more for a while.
//!
//! On a huge instance one step can outlast many rounds. Unless the run must be repeatable, the other
//! threads then go on without that lane, and it pays for the time with later turns.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use bookscan_model::LibraryId;

use super::lane::{Budget, Halted, Known, Lane, Report, Turn};
use super::prices::Guide;
use crate::task::{StopReason, Tally, Task, spawn};

/// Rounds grow from the first length to the last, so that tiny instances end at once.
const FIRST_ROUND: Duration = Duration::from_micros(200);
const LONGEST_ROUND: Duration = Duration::from_millis(60);
/// A lane that pays off in every turn weighs this many times more.
const PAYOFF_BOOST: f64 = 3.0;
/// The share of a lane's payoff that is remembered from turn to turn.
const PAYOFF_MEMORY: f64 = 0.9;
/// A turn that goes on this long after its round is late.
const GRACE: Duration = Duration::from_millis(20);
/// A plugin's move that has not returned after this long is taken to be stuck.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Method {
    pub name: &'static str,
    pub weight: f64,
    pub run: fn(&mut Lane) -> Result<(), Halted>,
    pub operator: Option<usize>,
}

const TRIAL_WEIGHT: f64 = 4.0;
const PLUGIN_WEIGHT: f64 = 0.03;
const PLUGIN_BOOST: f64 = 100.0;

impl Method {
    pub fn new(name: &'static str, weight: f64, run: fn(&mut Lane) -> Result<(), Halted>) -> Self {
        Self { name, weight, run, operator: None }
    }

    pub fn of_plugin(operator: usize, run: fn(&mut Lane) -> Result<(), Halted>) -> Self {
        Self { name: "plugins", weight: TRIAL_WEIGHT, run, operator: Some(operator) }
    }
}

struct Seat {
    method: Method,
    turns: Sender<Turn>,
    /// Turns had, each divided by the weight at the time.
    clock: f64,
    payoff: f64,
    /// Time that is yet to be shown: a method that has tried nothing gets no row in the table.
    untallied_seconds: f64,
    needs_guide: bool,
    in_turn: bool,
    finished: bool,
}

impl Seat {
    /// Advances its clock by a number of turns.
    fn charge(&mut self, turns: f64) {
        let boost = if self.method.weight == PLUGIN_WEIGHT { PLUGIN_BOOST } else { PAYOFF_BOOST };
        self.clock += turns / (self.method.weight * (1.0 + boost * self.payoff));
    }
}

struct Scheduler<'a> {
    task: &'a Task,
    seats: Vec<Seat>,
    reports: Receiver<Report>,
    guide: Option<Arc<Guide>>,
    detour: Option<Arc<[LibraryId]>>,
    rounds: u64,
}

pub fn share_time(task: &Arc<Task>, methods: Vec<Method>) -> StopReason {
    let (report_sender, reports) = channel();
    let seats = methods.into_iter().enumerate().map(|(index, method)| {
        let (turns, turn_receiver) = channel();
        let (shared, reports, run) = (Arc::clone(task), report_sender.clone(), method.run);
        let operator = method.operator;
        let started = spawn(method.name, move || {
            Lane::drive(shared, index, operator, turn_receiver, reports, run)
        });
        let finished = started.map_err(|cause| task.board.notify(cause)).is_err();
        Seat {
            method,
            turns,
            clock: 0.0,
            payoff: 0.0,
            untallied_seconds: 0.0,
            needs_guide: false,
            in_turn: false,
            finished,
        }
    });
    let mut scheduler =
        Scheduler { task, seats: seats.collect(), reports, guide: None, detour: None, rounds: 0 };
    drop(report_sender);
    let reason = play_rounds(&mut scheduler);
    // Lanes end when their turns do. If one is stuck in a plugin, the supervisor ends the run.
    task.board.halt(reason);
    scheduler.seats.clear();
    scheduler.reports.iter().for_each(drop);
    reason
}

fn play_rounds(scheduler: &mut Scheduler) -> StopReason {
    let task = scheduler.task;
    let (mut length, mut rounds, mut improved_at) = (FIRST_ROUND, 0, 0);
    loop {
        let before = task.board.best_score();
        if !scheduler.play_round(length) {
            return StopReason::Stagnation;
        }
        task.board.count_iteration();
        rounds += 1;
        scheduler.rounds = rounds;
        length = length.mul_f64(1.25).min(LONGEST_ROUND);
        let score = task.board.best_score();
        improved_at = if score > before { rounds } else { improved_at };
        if let Some(reason) = task.stop_reason(score, rounds, rounds - improved_at) {
            return reason;
        }
    }
}

impl Scheduler<'_> {
    /// Says whether any lane had work left.
    fn play_round(&mut self, length: Duration) -> bool {
        let board = &self.task.board;
        let can_run = |seat: &Seat| {
            !seat.finished && !seat.in_turn && (!seat.needs_guide || self.guide.is_some())
        };
        let mut chosen: Vec<usize> =
            (0..self.seats.len()).filter(|&lane| can_run(&self.seats[lane])).collect();
        chosen.sort_by(|&a, &b| self.seats[a].clock.total_cmp(&self.seats[b].clock));
        // A lane that slept must not catch up on all the turns that it missed.
        let awake = chosen.iter().map(|&lane| &self.seats[lane]).filter(|seat| !seat.needs_guide);
        let now = awake.map(|seat| seat.clock).next().unwrap_or(0.0);
        chosen.truncate(self.free_threads().max(1));

        let budget = match self.task.is_counted() {
            true => Budget::Work(length.as_nanos() as u64),
            false => Budget::Until(Instant::now() + length),
        };
        let detour = self.detour.clone();
        let known = Known {
            best: board.best(),
            bound: board.bound(),
            rounds: self.rounds,
            guide: self.guide.clone(),
            detour,
        };
        for &lane in &chosen {
            let seat = &mut self.seats[lane];
            seat.clock = seat.clock.max(now);
            seat.charge(1.0);
            seat.in_turn = seat.turns.send(Turn { known: known.clone(), budget }).is_ok();
            seat.finished |= !seat.in_turn;
        }
        let mut names: Vec<&str> = self.running().map(|seat| seat.method.name).collect();
        names.sort_unstable();
        names.dedup();
        board.set_phase(&names.join(", "));
        self.collect_reports(&chosen, length);
        !names.is_empty()
    }

    fn running(&self) -> impl Iterator<Item = &Seat> {
        self.seats.iter().filter(|seat| seat.in_turn)
    }

    fn free_threads(&self) -> usize {
        self.task.settings.thread_count().saturating_sub(self.running().count())
    }

    /// Waits for the round to end.
    fn collect_reports(&mut self, chosen: &[usize], length: Duration) {
        let (task, began) = (self.task, Instant::now());
        let mut detour_lane = None;
        loop {
            match self.reports.recv_timeout(GRACE) {
                Ok(mut report) => {
                    // Of two detours in one round the later lane's wins, whichever came first.
                    if report.detour.is_some() && detour_lane < Some(report.lane) {
                        (self.detour, detour_lane) = (report.detour.take(), Some(report.lane));
                    }
                    self.take(report, length);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            let is_complete = chosen.iter().all(|&lane| !self.seats[lane].in_turn);
            let is_late = began.elapsed() > length + GRACE;
            let is_stuck =
                || began.elapsed() > PATIENCE && !task.board.busy_plugin_operators().is_empty();
            let may_leave = !task.is_counted() || task.board.should_stop();
            if is_complete || (may_leave && is_late && (self.free_threads() > 0 || is_stuck())) {
                return;
            }
        }
    }

    fn take(&mut self, report: Report, length: Duration) {
        let seat = &mut self.seats[report.lane];
        if !self.task.is_counted() {
            let overtime = report.tally.seconds - (length + GRACE).as_secs_f64();
            seat.charge(overtime.max(0.0) / LONGEST_ROUND.as_secs_f64());
        }
        if report.ends_trial {
            seat.method.weight = PLUGIN_WEIGHT;
        }
        let paid_off = report.tally.improved > 0 || report.tightened;
        seat.payoff = PAYOFF_MEMORY * seat.payoff + (1.0 - PAYOFF_MEMORY) * f64::from(paid_off);
        (seat.in_turn, seat.needs_guide, seat.finished) =
            (false, report.needs_guide, report.finished);
        self.guide = report.guide.or(self.guide.take());
        seat.untallied_seconds += report.tally.seconds;
        if seat.method.operator.is_none() && (report.tally.tried > 0 || paid_off) {
            let seconds = std::mem::take(&mut seat.untallied_seconds);
            self.task.board.add_method_tally(seat.method.name, Tally { seconds, ..report.tally });
        }
    }
}
