//! Lagrangian prices: an upper bound, and a guide to where the good schedules are.
//!
//! Put a price on each book and each library, and drop "at most once" for both. The best schedule
//! is then a longest path over days (`relaxation`), and its length plus all prices is a bound
//! (`guide`). `descent` lowers it by following the gradient of a smoothed path while it cools.
//! Each pass is longer than the one before, so rough prices come early and fine ones later.

mod descent;
mod guide;
mod relaxation;

use std::sync::Arc;

use descent::Descent;
pub use guide::Guide;
use relaxation::Relaxation;

use super::lane::{Halted, Lane};
use super::shape::Shape;
use crate::Solution;
use crate::bounds::round_safely;

/// For each pass: its steps, and its first and last temperature as shares of a library's value.
const PASSES: [(usize, f64, f64); 4] =
    [(125, 4e-2, 6e-3), (450, 6e-3, 3e-4), (1000, 6e-4, 3e-5), (3000, 1e-4, 2e-6)];
/// Steps between two exact bounds, which also choose the arcs worth following.
const STEPS_PER_BOUND: usize = 25;
/// Schedules rounded from the smoothed path in the second half of a pass.
const ROUNDINGS: usize = 5;
/// Arcs stay in play within this many temperatures, plus this share of a library's value.
const MARGIN: (f64, f64) = (22.0, 0.004);
/// No further pass follows one that closed less than this share of the gap.
const LEAST_PROGRESS: f64 = 0.03;
/// The steps are too long if the gap grows to this many times its least.
const DIVERGED: f64 = 4.0;

pub fn run(lane: &mut Lane) -> Result<(), Halted> {
    let tables = Arc::clone(&lane.task.tables);
    let value = Shape::new(&tables, &lane.known.best).library_value;
    let mut relaxation = Relaxation::new(&tables);
    let mut descent = Descent::new(&relaxation, value);
    let mut shared = f64::INFINITY;
    for (steps, hottest, coldest) in PASSES {
        let mut best = Guide::new(&mut relaxation, lane)?;
        descent.focus(&relaxation, &best, (MARGIN.0 * hottest + MARGIN.1) * value, lane)?;
        let mut rounded = Solution::default();
        let (mut cooled, mut repeats) = (0, 0);
        while cooled < steps {
            cooled += 1;
            let step = cooled;
            let temperature =
                value * hottest * (coldest / hottest).powf(step as f64 / steps as f64);
            descent.step(&mut relaxation, temperature, lane)?;
            // The steps between two bounds are taken again, up to a pass's worth, until it settles.
            if step % STEPS_PER_BOUND == 0 && !descent.is_settled() && repeats < steps {
                repeats += STEPS_PER_BOUND;
                cooled -= STEPS_PER_BOUND;
            }
            lane.count(1, 1);
            if 2 * step > steps && step % (steps / (2 * ROUNDINGS)) == 0 {
                let solution = lane.assign(&descent.round(&relaxation)).ok_or(Halted)?;
                rounded = std::cmp::max_by_key(rounded, solution, |solution| solution.score);
                lane.offer(rounded.clone());
            }
            if step % STEPS_PER_BOUND == 0 {
                let mut guide = Guide::new(&mut relaxation, lane)?;
                lane.prove(round_safely(guide.bound));
                let gap = |guide: &Guide| guide.bound - lane.best_score() as f64;
                if gap(&guide) > DIVERGED * gap(&best) + value {
                    descent.slow_down();
                    best.restore(&mut relaxation);
                    guide = Guide::new(&mut relaxation, lane)?;
                }
                descent.focus(
                    &relaxation,
                    &guide,
                    MARGIN.0 * temperature + MARGIN.1 * value,
                    lane,
                )?;
                best = std::cmp::min_by(best, guide, |a, b| a.bound.total_cmp(&b.bound));
            }
        }
        let progress = (shared - best.bound) / (best.bound - lane.best_score() as f64);
        if best.bound < shared {
            shared = best.bound;
            best.order = rounded.submission.order().to_vec();
            lane.share(best);
        }
        if progress < LEAST_PROGRESS {
            break;
        }
    }
    Ok(())
}
