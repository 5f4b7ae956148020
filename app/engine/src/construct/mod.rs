//! The paper's four constructions. Each signs libraries one after another on a [`Draft`].

mod draft;
mod efficiency;
mod grasp;
mod sorted;

use std::sync::Arc;

pub use draft::Draft;
pub use efficiency::fill_by_efficiency;
pub use grasp::grasp;
pub use sorted::sorted;

use crate::run::Task;
use crate::run::board::INTERIM;
use crate::{Random, Solution};

/// The grid that `construction.tune` searches.
const ALPHAS: [f64; 4] = [0.5, 1.0, 1.5, 2.0];
const BETAS: [f64; 4] = [0.0, 0.05, 0.1, 0.2];

/// The submission that the run was given, or else the best of the four constructions.
pub fn starting_point(task: &Task, random: &mut Random) -> Solution {
    if let Some(start) = &task.start {
        return Solution::clone(start);
    }
    let settings = &task.settings.construction;
    let mut weights = vec![(settings.alpha, settings.beta)];
    if settings.tune {
        weights.extend(ALPHAS.iter().flat_map(|&alpha| BETAS.map(|beta| (alpha, beta))));
    }
    let mut best = Arc::new(Solution::default());
    let mut consider = |build: &mut dyn FnMut() -> Solution| {
        if best.score == 0 || !task.board.should_stop() {
            let solution = build();
            if solution.score > best.score {
                best = Arc::new(solution);
                task.board.offer(&best, INTERIM);
            }
        }
    };
    consider(&mut || sorted(task));
    consider(&mut || fill_by_efficiency(Draft::new(task)));
    for (alpha, beta) in weights {
        consider(&mut || efficiency::fill_by_weighted_efficiency(Draft::new(task), alpha, beta));
    }
    consider(&mut || grasp(task, random));
    Arc::unwrap_or_clone(best)
}
