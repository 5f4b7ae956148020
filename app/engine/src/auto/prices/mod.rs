//! Lagrangian prices: an upper bound, and a dual solution to where the good schedules are.
//!
//! Put a price on each book, and drop "at most once" for books. Each library then has a value for each
//! ready day, whatever the others do. There are two ways on from there, which `docs/bounds.md` derives:
//!
//! - `by_periods` prices the days too, as a curve through a few `periods`. Its bound (`price_curve`) is
//!   close wherever many libraries share the tail.
//! - `by_days` prices the libraries, and takes the longest path over days (`relaxation`, `exact_path`).
//!   It is tighter, but its `descent` is slow and unsteady on a long tail, so it starts from the other.
//!
//! Both smooth their maxima at a temperature, and follow the gradient while it falls, `pass` by pass.

mod books;
mod by_days;
mod by_periods;
mod descent;
mod exact_path;
mod pass;
mod periods;
mod price_curve;
mod relaxation;

use std::sync::Arc;

use by_days::ByDays;
use by_periods::ByPeriods;
use pass::Pass;

use super::dual::DualSolution;
use super::shape::Shape;
use super::worker::{Halted, Worker};
use crate::schedule::Ticks;

/// Periods are worth pricing if the tail has room for so many typical signups.
const FEWEST_SIGNUPS_FOR_PERIODS: f64 = 24.0;
/// And if it is at least this share of the horizon. With less, the descent by days is the quicker.
const LEAST_TAIL_FOR_PERIODS: f64 = 0.02;
/// No further pass follows one that closed less than this share of the gap.
const LEAST_PROGRESS: f64 = 0.03;
/// With no more arcs than this, the descent by days is quick enough to take over early.
const FEW_ARCS_BY_DAYS: usize = 500_000;
/// The periods then make so many passes. The descent by days begins by doing their last again.
const FEWEST_PASSES_BY_PERIODS: usize = 2;
/// A tail is short below this share of the horizon. An arc in it costs as much as so many holdings.
const SHORT_TAIL: f64 = 0.05;
const ARC_COST: usize = 5;
/// A short tail can still be most of the work, so the first passes take only
/// these shares of it. Its last days matter most.
const TAIL_BY_PASS: [f64; 3] = [0.0, 0.0, 0.3];

pub fn run(worker: &mut Worker) -> Result<(), Halted> {
    let tables = Arc::clone(&worker.task.tables);
    let (horizon, head_end) = (tables.horizon, relaxation::head_end(&tables));
    let shape = Shape::new(&tables, &worker.known.incumbent);
    let by_days = |head_end, worker: &mut Worker| {
        let mut pricing = ByDays::new(&tables, head_end, shape.library_value);
        if let Some(dual) = worker.known.dual.clone() {
            pricing.start_from(&dual, worker)?;
        }
        Ok(pricing)
    };
    let arcs = tables.useful_libraries().len() * (horizon.tail_days() / horizon.step) as usize;

    // The last passes are by days. Where that is slow, quicker ones stand in for the first.
    let mut passes_done = 0;
    let long_tail = (FEWEST_SIGNUPS_FOR_PERIODS * shape.signup_days)
        .max(LEAST_TAIL_FOR_PERIODS * f64::from(horizon.last_ready_day));
    if f64::from(horizon.tail_days()) >= long_tail {
        let passes = if arcs <= FEW_ARCS_BY_DAYS {
            FEWEST_PASSES_BY_PERIODS
        } else {
            by_periods::PASSES.len()
        };
        let mut pricing = ByPeriods::new(&tables, shape);
        make_passes(by_periods::PASSES.into_iter().take(passes), worker, |pass, worker| {
            pricing.cool(pass, worker)
        })?;
        // A path over a cut tail would be looser than the periods are.
        if head_end > horizon.safe_day {
            return Ok(());
        }
        passes_done = passes - 1;
    } else if f64::from(horizon.tail_days()) < SHORT_TAIL * f64::from(horizon.last_ready_day)
        && ARC_COST * arcs > tables.instance.holding_count()
    {
        for (pass, share) in by_days::PASSES.into_iter().zip(TAIL_BY_PASS) {
            let tail_days = (share * f64::from(horizon.last_ready_day - head_end)).ceil() as u32;
            make_passes([pass].into_iter(), worker, |pass, worker| {
                by_days(horizon.last_ready_day - tail_days, worker)?.cool(pass, worker)
            })?;
            passes_done += 1;
        }
    }

    let mut pricing = by_days(head_end, worker)?;
    let passes =
        by_days::PASSES.into_iter().skip(passes_done).chain(std::iter::repeat(by_days::REHEAT));
    make_passes(passes, worker, |pass, worker| pricing.cool(pass, worker))
}

/// Shares the dual solution of each pass that is better than the last, until they gain too little. The first
/// is excused, because it may only be catching up with another descent.
fn make_passes(
    passes: impl Iterator<Item = Pass>,
    worker: &mut Worker,
    mut cool: impl FnMut(Pass, &mut Worker) -> Result<DualSolution, Halted>,
) -> Result<(), Halted> {
    for (index, pass) in passes.enumerate() {
        let shared =
            |worker: &Worker| worker.known.dual.as_ref().map_or(Ticks::MAX, |dual| dual.bound);
        let (before, dual) = (shared(worker), cool(pass, worker)?);
        let progress =
            dual.scale.points(before - dual.bound) / dual.gap_to(worker.best_score()).max(1.0);
        if dual.bound < shared(worker) {
            worker.share(dual);
        }
        if progress < LEAST_PROGRESS && index > 0 {
            break;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use bookscan_model::generator::Recipe;

    use super::*;
    use crate::auto::proof;
    use crate::auto::testing::{run_alone, tiny};

    const SHORT_PASS: Pass = Pass { steps: 50, hottest: 4e-2, coldest: 4e-3, roundings: 1 };

    /// The tree trusts every part of a dual solution, so a wrong one shows as a wrong proof.
    fn proves_every_optimum(make_dual: impl Fn(&mut Worker, u64) -> Result<DualSolution, Halted>) {
        let instances = (0..1500).map(tiny::instance).chain((0..1000).map(tiny::with_fillers));
        for (seed, instance) in (0..).zip(instances) {
            let reached = run_alone(&instance, u64::MAX, |worker| {
                let dual = make_dual(worker, seed)?;
                worker.share(dual);
                proof::backwards(worker)
            });
            let optimum = tiny::optimum(&instance);
            assert_eq!((reached.score, reached.bound), (optimum, optimum), "seed {seed}");
        }
    }

    #[test]
    fn a_dual_by_periods_is_sound() {
        proves_every_optimum(|worker, _| {
            let tables = Arc::clone(&worker.task.tables);
            ByPeriods::new(&tables, Shape::new(&tables, &worker.known.incumbent))
                .cool(SHORT_PASS, worker)
        });
    }

    #[test]
    fn a_dual_by_days_is_sound_wherever_the_tail_is_cut() {
        proves_every_optimum(|worker, seed| {
            let tables = Arc::clone(&worker.task.tables);
            let head_end = tables.horizon.last_ready_day.saturating_sub(seed as u32 % 12);
            let value = Shape::new(&tables, &worker.known.incumbent).library_value;
            ByDays::new(&tables, head_end, value).cool(SHORT_PASS, worker)
        });
    }

    #[test]
    fn the_descent_comes_close_to_its_own_schedules_on_a_long_binding_horizon() {
        let recipe = Recipe { books: 30_000, libraries: 400, days: 300, ..Recipe::default() };
        let reached = run_alone(&Arc::new(recipe.generate().unwrap()), 400_000_000, run);
        assert!(reached.bound as f64 <= 1.01 * reached.score as f64, "{reached:?}");
    }
}
