//! Lagrangian prices: an upper bound, and a guide to where the good schedules are.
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

use super::guide::Guide;
use super::lane::{Halted, Lane};
use super::shape::Shape;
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

pub fn run(lane: &mut Lane) -> Result<(), Halted> {
    let tables = Arc::clone(&lane.task.tables);
    let (horizon, head_end) = (tables.horizon, relaxation::head_end(&tables));
    let shape = Shape::new(&tables, &lane.known.best);
    let by_days = |head_end, lane: &mut Lane| {
        let mut pricing = ByDays::new(&tables, head_end, shape.library_value);
        if let Some(guide) = lane.known.guide.clone() {
            pricing.start_from(&guide, lane)?;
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
        make_passes(by_periods::PASSES.into_iter().take(passes), lane, |pass, lane| {
            pricing.cool(pass, lane)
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
            make_passes([pass].into_iter(), lane, |pass, lane| {
                by_days(horizon.last_ready_day - tail_days, lane)?.cool(pass, lane)
            })?;
            passes_done += 1;
        }
    }

    let mut pricing = by_days(head_end, lane)?;
    let passes =
        by_days::PASSES.into_iter().skip(passes_done).chain(std::iter::repeat(by_days::REHEAT));
    make_passes(passes, lane, |pass, lane| pricing.cool(pass, lane))
}

/// Shares the guide of each pass that is better than the last, until they gain too little. The first
/// is excused, because it may only be catching up with another descent.
fn make_passes(
    passes: impl Iterator<Item = Pass>,
    lane: &mut Lane,
    mut cool: impl FnMut(Pass, &mut Lane) -> Result<Guide, Halted>,
) -> Result<(), Halted> {
    for (index, pass) in passes.enumerate() {
        let shared =
            |lane: &Lane| lane.known.guide.as_ref().map_or(Ticks::MAX, |guide| guide.bound);
        let (before, guide) = (shared(lane), cool(pass, lane)?);
        let progress =
            guide.scale.points(before - guide.bound) / guide.gap_to(lane.best_score()).max(1.0);
        if guide.bound < shared(lane) {
            lane.share(guide);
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

    /// The tree trusts every part of a guide, so a wrong one shows as a wrong proof.
    fn proves_every_optimum(make_guide: impl Fn(&mut Lane, u64) -> Result<Guide, Halted>) {
        for seed in 0..1500 {
            let instance = tiny::instance(seed);
            let reached = run_alone(&instance, u64::MAX, |lane| {
                let guide = make_guide(lane, seed)?;
                lane.share(guide);
                proof::backwards(lane)
            });
            let optimum = tiny::optimum(&instance);
            assert_eq!((reached.score, reached.bound), (optimum, optimum), "seed {seed}");
        }
    }

    #[test]
    fn a_guide_by_periods_is_sound() {
        proves_every_optimum(|lane, _| {
            let tables = Arc::clone(&lane.task.tables);
            ByPeriods::new(&tables, Shape::new(&tables, &lane.known.best)).cool(SHORT_PASS, lane)
        });
    }

    #[test]
    fn a_guide_by_days_is_sound_wherever_the_tail_is_cut() {
        proves_every_optimum(|lane, seed| {
            let tables = Arc::clone(&lane.task.tables);
            let head_end = tables.horizon.last_ready_day.saturating_sub(seed as u32 % 12);
            let value = Shape::new(&tables, &lane.known.best).library_value;
            ByDays::new(&tables, head_end, value).cool(SHORT_PASS, lane)
        });
    }

    #[test]
    fn the_descent_comes_close_to_its_own_schedules_on_a_long_binding_horizon() {
        let recipe = Recipe { books: 30_000, libraries: 400, days: 300, ..Recipe::default() };
        let reached = run_alone(&Arc::new(recipe.generate().unwrap()), 400_000_000, run);
        assert!(reached.bound as f64 <= 1.01 * reached.score as f64, "{reached:?}");
    }
}
