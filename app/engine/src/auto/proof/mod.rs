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
mod fillers;
mod knapsack;
mod leaf;
mod offers;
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
use super::shape::Shape;
use super::worker::{Halted, Worker};

/// The searches can hope to end with so many libraries of the core signed, or left out.
const MOST_SIGNED: usize = 12;
const MOST_OMITTED: usize = 24;

pub fn backwards(worker: &mut Worker) -> Result<(), Halted> {
    let tables = Arc::clone(&worker.task.tables);
    worker.dual()?;
    let Some(mut scorer) = LeafScorer::new(&tables) else { return Ok(()) };
    lower_by_passes(worker, |target, worker| {
        let dual = worker.dual()?;
        Tree::new(&tables, &dual, &mut scorer, target, worker).search().map(|()| target)
    })
}

pub fn few_signed(worker: &mut Worker) -> Result<(), Halted> {
    Core::await_one(worker, |core, worker| core.most_signed(worker) <= MOST_SIGNED)?;
    let tables = Arc::clone(&worker.task.tables);
    let Some(mut scorer) = LeafScorer::new(&tables) else { return Ok(()) };
    lower_by_passes(worker, |target, worker| {
        FewSigned::new(&tables, &mut scorer, target, worker).search()?;
        Ok(target)
    })
}

pub fn few_omitted(worker: &mut Worker) -> Result<(), Halted> {
    let tables = Arc::clone(&worker.task.tables);
    Core::await_one(worker, |core, worker| {
        core.libraries.len() <= Shape::new(&tables, &worker.known.incumbent).signed + MOST_OMITTED
    })?;
    lower_by_passes(worker, |target, worker| Ok(FewOmitted::new(&tables, target, worker).search()?))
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
