//! Shares the threads between lanes, in rounds. A round is one iteration of `auto`.
//!
//! Each round goes to the lanes that have had the least time for their weight. A lane that has just
//! raised the score or lowered the bound weighs more for a while.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use bookscan_model::LibraryId;

use super::lane::{Budget, Halted, Known, Lane, Report, Turn};
use super::prices::Guide;
use crate::run::{StopReason, Task, spawn};

/// Rounds grow from the first length to the last, so that tiny instances end at once.
const FIRST_ROUND: Duration = Duration::from_micros(200);
const LONGEST_ROUND: Duration = Duration::from_millis(60);
/// A lane that pays off in every turn weighs this many times more.
const PAYOFF_BOOST: f64 = 3.0;
/// The share of a lane's payoff that is remembered from turn to turn.
const PAYOFF_MEMORY: f64 = 0.9;

pub struct Method {
    pub name: &'static str,
    pub weight: f64,
    pub run: fn(&mut Lane) -> Result<(), Halted>,
}

struct Seat {
    method: Method,
    turns: Sender<Turn>,
    /// Turns had, each divided by the weight at the time.
    clock: f64,
    payoff: f64,
    needs_guide: bool,
    in_turn: bool,
    finished: bool,
}

struct Scheduler<'a> {
    task: &'a Task,
    seats: Vec<Seat>,
    reports: Receiver<Report>,
    guide: Option<Arc<Guide>>,
    detour: Option<Arc<[LibraryId]>>,
}

pub fn share_time(task: &Arc<Task>, methods: Vec<Method>) -> StopReason {
    let (report_sender, reports) = channel();
    let seats = methods.into_iter().enumerate().map(|(index, method)| {
        let (turns, turn_receiver) = channel();
        let (shared, reports, run) = (Arc::clone(task), report_sender.clone(), method.run);
        let started =
            spawn(method.name, move || Lane::drive(shared, index, turn_receiver, reports, run));
        let finished = started.map_err(|cause| task.board.notify(cause)).is_err();
        Seat {
            method,
            turns,
            clock: 0.0,
            payoff: 0.0,
            needs_guide: false,
            in_turn: false,
            finished,
        }
    });
    let mut scheduler =
        Scheduler { task, seats: seats.collect(), reports, guide: None, detour: None };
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
        chosen.truncate(self.task.settings.thread_count());

        let budget = match self.task.is_counted() {
            true => Budget::Work(length.as_nanos() as u64),
            false => Budget::Until(Instant::now() + length),
        };
        let detour = self.detour.clone();
        let known =
            Known { best: board.best(), bound: board.bound(), guide: self.guide.clone(), detour };
        let mut names = Vec::new();
        for &lane in &chosen {
            let seat = &mut self.seats[lane];
            seat.clock = seat.clock.max(now)
                + 1.0 / (seat.method.weight * (1.0 + PAYOFF_BOOST * seat.payoff));
            seat.in_turn = seat.turns.send(Turn { known: known.clone(), budget }).is_ok();
            seat.finished |= !seat.in_turn;
            names.push(seat.method.name);
        }
        names.sort_unstable();
        names.dedup();
        board.set_phase(&names.join(", "));
        self.collect_reports(&chosen);
        !chosen.is_empty()
    }

    fn collect_reports(&mut self, chosen: &[usize]) {
        const PATIENCE: Duration = Duration::from_secs(1);
        let mut detour_lane = None;
        while chosen.iter().any(|&lane| self.seats[lane].in_turn) {
            let report = match self.reports.recv_timeout(PATIENCE) {
                Ok(report) => report,
                // A plugin that is stuck must not keep the other lanes waiting.
                Err(RecvTimeoutError::Timeout)
                    if !self.task.board.busy_plugin_moves().is_empty() =>
                {
                    if !self.task.is_counted() || self.task.board.should_stop() {
                        return;
                    }
                    continue;
                }
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => return,
            };
            let seat = &mut self.seats[report.lane];
            let paid_off = report.tally.improved > 0 || report.tightened;
            seat.payoff = PAYOFF_MEMORY * seat.payoff + (1.0 - PAYOFF_MEMORY) * f64::from(paid_off);
            (seat.in_turn, seat.needs_guide, seat.finished) =
                (false, report.needs_guide, report.finished);
            self.guide = report.guide.or(self.guide.take());
            // Of two detours in one round the later lane's wins, whichever came first.
            if report.detour.is_some() && detour_lane < Some(report.lane) {
                (self.detour, detour_lane) = (report.detour, Some(report.lane));
            }
            if report.tally.tried > 0 || paid_off {
                self.task.board.add_method_tally(seat.method.name, report.tally);
            }
        }
    }
}
