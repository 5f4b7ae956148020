//! The paper's iterated local search. Each thread runs one, from a random stream of its own.

use rand::RngExt;

use crate::construct::{self, Draft};
use crate::run::{StopReason, Task};
use crate::search::Search;
use crate::{Random, Solution};

/// The strongest bias of a perturbation towards inefficient libraries.
const MOST_DRAWS: usize = 200;

/// A walk that has fallen short of the best so many times goes back to it. On large instances a
/// worse home base rarely recovers by itself.
const RETURN_AFTER: u64 = 15;

/// A long climb is also polished on the way, so that its true score shows before it ends.
const PATIENCES_PER_POLISH: u64 = 4;

pub fn run(task: &Task, worker: usize) -> StopReason {
    let settings = &task.settings.ils;
    let mut search = Search::new(task, worker);
    let mut candidate = construct::starting_point(task, search.random());
    let mut home = Solution::default();
    let mut failures = 0;
    task.board.set_phase("iterated local search");
    loop {
        let record = search.best.score;
        search.schedule().load(&candidate);
        let mut is_climbing = true;
        while is_climbing {
            is_climbing = search.climb(settings.patience, settings.patience * PATIENCES_PER_POLISH);
            search.record();
            search.polish();
            search.record();
        }
        if let Some(reason) = search.end_iteration() {
            return reason;
        }

        let is_better = search.schedule().score() > home.score;
        failures = if search.best.score > record { 0 } else { failures + 1 };
        if is_better || search.random().random_bool(settings.accept_worse) {
            home = search.schedule().solution();
        }
        if failures > 0 && failures % RETURN_AFTER == 0 {
            home.clone_from(&search.best);
        }
        candidate = if settings.restart_after > 0 && failures >= settings.restart_after {
            (failures, home) = (0, Solution::default());
            construct::grasp(task, search.random())
        } else {
            perturb(task, &home, search.random())
        };
    }
}

/// Removes a random subset of the libraries, and refills greedily. The refill ranks by value for
/// each signup day, which is average book score times books shipped over signup time.
fn perturb(task: &Task, home: &Solution, random: &mut Random) -> Solution {
    let (instance, order) = (&task.tables.instance, home.submission.order());
    let most = (task.settings.ils.perturbation * order.len() as f64).ceil() as usize;
    // Sizes of every magnitude are equally likely. So are degrees of bias: each removed library is
    // the least efficient of a few random ones, and with one that is no bias at all.
    let count = log_uniform(most, random);
    let draws = log_uniform(MOST_DRAWS.min(order.len() / 2), random);
    let efficiency = |position: usize| {
        let score = instance.total(home.submission.books(position));
        score as f64 / f64::from(instance.signup_days(order[position]))
    };
    let mut removed = vec![false; order.len()];
    for _ in 0..count.min(order.len()) {
        let drawn = (0..draws).map(|_| random.random_range(0..order.len()));
        let least = drawn.map(|at| (efficiency(at), at)).min_by(|a, b| a.0.total_cmp(&b.0));
        removed[least.map_or(0, |least| least.1)] = true;
    }
    let mut draft = Draft::new(task);
    for (&library, removed) in order.iter().zip(removed) {
        // Half of the removed stay out, or the refill would often just put them back.
        match removed {
            false => draft.sign(library),
            true if random.random_bool(0.5) => draft.bar(library),
            true => {}
        }
    }
    construct::fill_by_efficiency(draft)
}

/// A number from 1 to `most`, or 1 if that is 0, whose count of binary digits is uniform.
fn log_uniform(most: usize, random: &mut Random) -> usize {
    let least = 1 << random.random_range(0..=most.max(1).ilog2());
    random.random_range(least..=most.clamp(least, 2 * least - 1))
}
