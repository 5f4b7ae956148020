//! Branch and bound: lowers the upper bound, step by step, until it meets the score.
//!
//! | Search | Builds a schedule | Bounds a node by | Ends where |
//! |---|---|---|---|
//! | `tree` | from the deadline | prices, and a `knapsack` with fresh ones | prices are nearly exact |
//! | `few_signed` | from day 0 | marginal gains, through an `assignment` to places | few libraries fit |
//! | `few_omitted` | by leaving libraries out | everything, less the smallest losses | nearly all fit |
//!
//! `docs/bounds.md` says why each rule is safe.

mod assignment;
mod few_omitted;
mod few_signed;
mod knapsack;
mod leaf;
mod packing;
mod passes;
mod placed;
mod tree;

use std::sync::Arc;

use few_omitted::FewOmitted;
use few_signed::FewSigned;
use leaf::LeafScorer;
use passes::lower_by_passes;
use tree::Tree;

use super::core::Core;
use super::lane::{Halted, Lane};
use super::shape::Shape;

/// The searches can hope to end with so many libraries of the core signed, or left out.
const MOST_SIGNED: usize = 12;
const MOST_OMITTED: usize = 24;

pub fn backwards(lane: &mut Lane) -> Result<(), Halted> {
    let tables = Arc::clone(&lane.task.tables);
    lane.guide()?;
    let Some(mut scorer) = LeafScorer::new(&tables) else { return Ok(()) };
    lower_by_passes(lane, |target, lane| {
        let guide = lane.guide()?;
        Tree::new(&tables, &guide, &mut scorer, target, lane).search().map(|()| target)
    })
}

pub fn few_signed(lane: &mut Lane) -> Result<(), Halted> {
    Core::await_one(lane, |core, lane| core.most_signed(lane) <= MOST_SIGNED)?;
    let tables = Arc::clone(&lane.task.tables);
    let Some(mut scorer) = LeafScorer::new(&tables) else { return Ok(()) };
    lower_by_passes(lane, |target, lane| {
        FewSigned::new(&tables, &mut scorer, target, lane).search()?;
        Ok(target)
    })
}

pub fn few_omitted(lane: &mut Lane) -> Result<(), Halted> {
    let tables = Arc::clone(&lane.task.tables);
    Core::await_one(lane, |core, lane| {
        core.libraries.len() <= Shape::new(&tables, &lane.known.best).signed + MOST_OMITTED
    })?;
    lower_by_passes(lane, |target, lane| Ok(FewOmitted::new(&tables, target, lane).search()?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::auto::testing::{run_alone, tiny};
    use crate::schedule::Horizon;

    #[test]
    fn the_search_from_day_0_proves_every_optimum() {
        let instances = (0..3000)
            .map(tiny::instance)
            .chain((0..40).map(tiny::few_of_many))
            .chain((0..1000).map(tiny::with_fillers));
        for (index, instance) in instances.enumerate() {
            let (reached, optimum) =
                (run_alone(&instance, u64::MAX, few_signed), tiny::optimum(&instance));
            assert_eq!((reached.score, reached.bound), (optimum, optimum), "{index}");
        }
    }

    #[test]
    fn leaving_libraries_out_is_sound_and_exact_where_no_slots_bind() {
        for seed in 0..3000 {
            let instance = tiny::instance(seed);
            let (reached, optimum) =
                (run_alone(&instance, u64::MAX, few_omitted), tiny::optimum(&instance));
            assert!(reached.bound >= optimum, "seed {seed}");
            let horizon = Horizon::new(&instance);
            if instance.libraries().all(|library| !horizon.can_bind(&instance, library)) {
                assert_eq!((reached.score, reached.bound), (optimum, optimum), "seed {seed}");
            }
        }
        for seed in 0..30 {
            let (instance, optimum) = tiny::plain_cover(seed);
            let reached = run_alone(&instance, u64::MAX, few_omitted);
            assert_eq!((reached.score, reached.bound), (optimum, optimum), "seed {seed}");
        }
    }
}
