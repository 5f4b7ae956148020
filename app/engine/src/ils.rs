//! The paper's iterated local search. Each thread runs one, from a random stream of its own.

use bookscan_model::LibraryId;
use rand::RngExt;

use crate::construct::{self, Draft};
use crate::run::{StopReason, Task};
use crate::search::Search;
use crate::{Random, Solution};

pub fn run(task: &Task, worker: usize) -> StopReason {
    let settings = &task.settings.ils;
    let mut search = Search::new(task, worker);
    let mut candidate = construct::starting_point(task, search.random());
    let mut home = Solution::default();
    let mut failures = 0;
    task.board.set_phase("iterated local search");
    loop {
        search.schedule().load(&candidate);
        search.climb(settings.patience, u64::MAX);
        search.record();
        search.polish();
        search.record();
        if let Some(reason) = search.end_iteration() {
            return reason;
        }

        let is_better = search.schedule().score() > home.score;
        failures = if is_better && search.schedule().score() >= search.best.score {
            0
        } else {
            failures + 1
        };
        if is_better || search.random().random_bool(settings.accept_worse) {
            home = search.schedule().solution();
        }
        candidate = if settings.restart_after > 0 && failures >= settings.restart_after {
            (failures, home) = (0, Solution::default());
            construct::grasp(task, search.random())
        } else {
            perturb(task, home.submission.order(), search.random())
        };
    }
}

/// Removes a random subset of the libraries, and refills greedily. The refill ranks by value for
/// each signup day, which is average book score times books shipped over signup time.
fn perturb(task: &Task, order: &[LibraryId], random: &mut Random) -> Solution {
    let most = (task.settings.ils.perturbation * order.len() as f64).ceil() as usize;
    // Nested draws favour small subsets, which the climb can mend, and still try large ones.
    let limit = random.random_range(1..=most.max(1));
    let count = random.random_range(1..=limit).min(order.len());
    let mut removed = vec![false; order.len()];
    for position in rand::seq::index::sample(random, order.len(), count) {
        removed[position] = true;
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
