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
use super::shape::{Shape, is_huge};
use crate::schedule::Solution;
use crate::schedule::bounds::round_safely;

/// For each pass: its steps, and its first and last temperature as shares of a library's value.
const PASSES: [(usize, f64, f64); 4] =
    [(125, 4e-2, 6e-3), (450, 6e-3, 3e-4), (1000, 6e-4, 3e-5), (3000, 1e-4, 2e-6)];
/// Steps between two exact bounds, which also choose the arcs worth following.
const STEPS_PER_BOUND: usize = 25;
/// The fewest steps that give a useful first bound.
const FEWEST_STEPS: usize = 12;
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
    let relaxation = Relaxation::new(&tables);
    let mut pricing = Pricing { descent: Descent::new(&relaxation, value), relaxation, value };
    let mut shared = f64::INFINITY;
    for pass in PASSES {
        let guide = pricing.cool(pass, lane)?;
        let progress = (shared - guide.bound) / (guide.bound - lane.best_score() as f64);
        if guide.bound < shared {
            shared = guide.bound;
            lane.share(guide);
        }
        if progress < LEAST_PROGRESS {
            break;
        }
    }
    Ok(())
}

struct Pricing<'a> {
    relaxation: Relaxation<'a>,
    descent: Descent,
    /// What a signed library scores.
    value: f64,
}

impl Pricing<'_> {
    /// Makes one pass. Returns its best prices, with its best rounded order.
    fn cool(
        &mut self,
        (steps, hottest, coldest): (usize, f64, f64),
        lane: &mut Lane,
    ) -> Result<Guide, Halted> {
        let mut best = Guide::new(&mut self.relaxation, lane)?;
        self.focus(&best, hottest * self.value, lane)?;
        let mut rounded = Solution::default();
        let (mut step, mut repeated) = (0, 0);
        while step < steps {
            step += 1;
            let temperature =
                self.value * hottest * (coldest / hottest).powf(step as f64 / steps as f64);
            self.descent.step(&mut self.relaxation, temperature, lane)?;
            lane.count(1, 1);
            if 2 * step > steps && step % (steps / (2 * ROUNDINGS)) == 0 {
                let solution = lane.assign(&self.descent.round(&self.relaxation)).ok_or(Halted)?;
                rounded = std::cmp::max_by_key(rounded, solution, |solution| solution.score);
                lane.offer(rounded.clone());
            }
            let is_due = step % STEPS_PER_BOUND == 0;
            if is_due || (step == FEWEST_STEPS && self.is_awaited(lane)) {
                // Until the prices settle, these steps are taken again, up to a pass's worth.
                if is_due && !self.descent.is_settled() && repeated < steps {
                    (step, repeated) = (step - STEPS_PER_BOUND, repeated + STEPS_PER_BOUND);
                }
                let guide = self.take_bound(&best, lane)?;
                self.focus(&guide, temperature, lane)?;
                best = std::cmp::min_by(best, guide, |a, b| a.bound.total_cmp(&b.bound));
            }
        }
        best.order = rounded.submission.order().to_vec();
        Ok(best)
    }

    /// Proves the bound of the current prices. If they have run away, it goes back to the best.
    fn take_bound(&mut self, best: &Guide, lane: &mut Lane) -> Result<Guide, Halted> {
        let mut guide = Guide::new(&mut self.relaxation, lane)?;
        lane.prove(round_safely(guide.bound));
        let gap = |guide: &Guide| guide.bound - lane.best_score() as f64;
        if gap(&guide) > DIVERGED * gap(best) + self.value {
            self.descent.slow_down();
            best.restore(&mut self.relaxation);
            guide = Guide::new(&mut self.relaxation, lane)?;
        }
        if self.is_awaited(lane) {
            guide.order = lane.best_order().to_vec();
            lane.share(guide.clone());
        }
        Ok(guide)
    }

    /// On a huge instance even the first pass is too long for the user and other lanes to wait for.
    fn is_awaited(&self, lane: &Lane) -> bool {
        lane.known.guide.is_none() && is_huge(self.relaxation.instance)
    }

    fn focus(&mut self, guide: &Guide, temperature: f64, lane: &mut Lane) -> Result<(), Halted> {
        self.descent.focus(
            &self.relaxation,
            guide,
            MARGIN.0 * temperature + MARGIN.1 * self.value,
            lane,
        )
    }
}
