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

use books::BookPrices;
use by_days::ByDays;
use by_periods::ByPeriods;
use pass::Pass;

use super::guide::Guide;
use super::lane::{Halted, Lane};
use super::shape::Shape;

/// Periods are worth pricing if the tail has room for so many typical signups.
const FEWEST_SIGNUPS_FOR_PERIODS: f64 = 24.0;
/// No further pass follows one that closed less than this share of the gap.
const LEAST_PROGRESS: f64 = 0.03;
/// With no more arcs than this, the descent by days is quick enough to take over early.
const FEW_ARCS_BY_DAYS: usize = 500_000;
/// The periods make at least so many passes, and the descent by days skips as many.
const PASSES_DONE_BY_PERIODS: usize = 2;

pub fn run(lane: &mut Lane) -> Result<(), Halted> {
    let tables = Arc::clone(&lane.task.tables);
    let (shape, head_end) = (Shape::new(&tables, &lane.known.best), relaxation::head_end(&tables));
    if f64::from(tables.horizon.tail_days()) < FEWEST_SIGNUPS_FOR_PERIODS * shape.signup_days {
        let books = BookPrices::new(&tables.instance);
        let mut pricing = ByDays::new(&tables, head_end, books, shape.library_value);
        return make_passes(&by_days::PASSES, lane, |pass, lane| pricing.cool(pass, lane));
    }
    let mut rough = ByPeriods::new(&tables, shape);
    let arcs = tables.useful_libraries().len()
        * (tables.horizon.tail_days() / tables.horizon.step) as usize;
    let passes =
        if arcs <= FEW_ARCS_BY_DAYS { PASSES_DONE_BY_PERIODS } else { by_periods::PASSES.len() };
    make_passes(&by_periods::PASSES[..passes], lane, |pass, lane| rough.cool(pass, lane))?;
    // A path over a cut tail would be looser than the periods are.
    if head_end > tables.horizon.safe_day {
        return Ok(());
    }
    let mut fine = ByDays::new(&tables, head_end, rough.books, shape.library_value);
    fine.start_from(&*lane.guide()?, lane)?;
    make_passes(&by_days::PASSES[PASSES_DONE_BY_PERIODS..], lane, |pass, lane| {
        fine.cool(pass, lane)
    })
}

/// Shares the guide of each pass that is better than the last, until they gain too little.
fn make_passes(
    passes: &[Pass],
    lane: &mut Lane,
    mut cool: impl FnMut(Pass, &mut Lane) -> Result<Guide, Halted>,
) -> Result<(), Halted> {
    for &pass in passes {
        let guide = cool(pass, lane)?;
        let shared = lane.known.guide.as_ref().map_or(f64::INFINITY, |guide| guide.bound);
        let progress = (shared - guide.bound) / (guide.bound - lane.best_score() as f64);
        if guide.bound < shared {
            lane.share(guide);
        }
        if progress < LEAST_PROGRESS {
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
            ByDays::new(&tables, head_end, BookPrices::new(&tables.instance), value)
                .cool(SHORT_PASS, lane)
        });
    }

    #[test]
    fn the_descent_comes_close_to_its_own_schedules_on_a_long_binding_horizon() {
        let recipe = Recipe { books: 30_000, libraries: 400, days: 300, ..Recipe::default() };
        let reached = run_alone(&Arc::new(recipe.generate().unwrap()), 400_000_000, run);
        assert!(reached.bound as f64 <= 1.01 * reached.score as f64, "{reached:?}");
    }
}
