//! The paper's iterated local search. Each thread runs one, from a random stream of its own.

use crate::operators::{Offspring, Search};
use crate::schedule::{Solution, Solutions};
use crate::task::{StopReason, Task};

/// A walk that has fallen short of the best so many times goes back to it. On large instances a
/// worse home base rarely recovers by itself.
const RETURN_AFTER: u64 = 15;

/// A long climb is also polished on the way, so that its true score shows before it ends.
const PATIENCES_PER_POLISH: u64 = 4;

/// An acceptance that takes worse moves can wander for ever. Unless the clock will end the run, its
/// climb ends after so many polishes without a new peak.
const MOST_IDLE_POLISHES: u64 = 25;

pub fn run(task: &Task, worker: usize) -> StopReason {
    let settings = &task.settings.ils;
    let mut search = Search::new(task, worker);
    let start = search.starting_point();
    search.load(&start);
    let mut home = Solution::default();
    let mut offspring: Option<Offspring> = None;
    let mut failures = 0;
    task.run_state.set_phase("iterated local search");
    loop {
        let record = search.best.score;
        climb(task, &mut search);
        let score = search.schedule().score();
        let becomes_home = search.accepts_as_home_base(home.score);
        if let Some(offspring) = &offspring {
            search.tell(&offspring.birth, home.score, score, becomes_home);
        }
        if let Some(reason) = search.end_iteration() {
            return reason;
        }

        failures = if search.best.score > record { 0 } else { failures + 1 };
        if becomes_home {
            home = search.schedule().solution();
        }
        if failures > 0 && failures % RETURN_AFTER == 0 {
            home.clone_from(&search.best);
        }
        let next = if settings.restart_after > 0 && failures >= settings.restart_after {
            (failures, home) = (0, Solution::default());
            search.construct(task.lineup.restart)
        } else {
            search.perturb(task.lineup.perturbation, &home)
        };
        search.load(&offspring.insert(next).solution);
    }
}

/// Climbs to a local optimum.
fn climb(task: &Task, search: &mut Search) {
    let patience = task.settings.ils.patience;
    let ends_by_clock = !task.is_counted() && task.settings.stop.seconds > 0.0;
    let (mut is_climbing, mut idle_polishes) = (true, 0);
    while is_climbing {
        let peak = search.highest_score();
        is_climbing = search.climb(patience, patience * PATIENCES_PER_POLISH);
        idle_polishes = if search.highest_score() > peak { 0 } else { idle_polishes + 1 };
        is_climbing &= ends_by_clock || idle_polishes < MOST_IDLE_POLISHES;
        if !is_climbing {
            search.return_to_peak();
        }
        search.record();
        search.polish();
        search.record();
    }
}
