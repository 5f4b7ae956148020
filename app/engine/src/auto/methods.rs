//! Which methods suit an instance, and the weight that each starts with. Results soon outweigh that.

use super::matching::Matching;
use super::scheduler::Method;
use super::shape::{Shape, is_huge};
use super::worker::{Halted, Worker};
use super::{
    coverage, full_cover, local_search, ordering, plugins, prices, proof, ratio_order, semidefinite,
};
use crate::schedule::bounds::Bounds;
use crate::schedule::{Solution, Tables};
use crate::task::Task;

/// Priors, from a method that decides the instances which it suits to one that rarely helps.
const DECISIVE: f64 = 10.0;
const STRONG: f64 = 3.0;
const USUAL: f64 = 1.0;
const MINOR: f64 = 0.1;
const SLIGHT: f64 = 0.01;

/// An instance is one of coverage if fewer than this share of the signed libraries bind.
const MOST_BINDING_FOR_COVERAGE: f64 = 0.25;
/// Below this share, slots can all but be ignored.
const MOST_BINDING_FOR_PLAIN_COVER: f64 = 0.04;
/// Overlap is heavy enough for best swaps, and for book weighting, if the greedy schedule scans these
/// shares of all that is held.
const LEAST_COVER_FOR_SWAPS: f64 = 0.8;
const LEAST_COVER_FOR_WEIGHTING: f64 = 0.95;
/// It is at its best with small libraries, and no more than so many signed.
const MOST_SIGNED_FOR_WEIGHTING: usize = 1000;
/// With more libraries signed, order matters in too small a part of a coverage instance.
const MOST_SIGNED_FOR_ORDER: usize = 300;
/// With fewer signed, the searches find good schedules sooner than the prices point to them.
const FEWEST_SIGNED_FOR_GUIDANCE: usize = 100;
/// The search from the deadline can hope to end with so many libraries signed.
const MOST_SIGNED_BACKWARDS: usize = 40;
/// Copies of an annealer are limited so that their arrays, together, have about this many entries.
const ANNEALER_ENTRIES: usize = 20_000_000;

pub fn choose(task: &Task, tables: &Tables, greedy: &Solution) -> Vec<Method> {
    let (instance, shape) = (&*tables.instance, Shape::new(tables, greedy));
    let is_coverage = shape.binding_share < MOST_BINDING_FOR_COVERAGE;
    let libraries = tables.useful_libraries().len();
    let are_large = instance.holding_count() > coverage::FEW_ITEMS * libraries;
    let cover_share = greedy.score as f64 / Bounds::new(instance).all_books.max(1) as f64;
    let mut methods = Vec::new();
    let mut add = |name, prior, run: fn(&mut Worker) -> Result<(), Halted>| {
        methods.push(Method { name, prior, run, operator: None });
    };

    // Where slots bind, or many small libraries are signed, no search does well without multipliers.
    let is_plain_cover = shape.binding_share < MOST_BINDING_FOR_PLAIN_COVER;
    let signs_many = shape.signed >= FEWEST_SIGNED_FOR_GUIDANCE;
    let needs_guidance = !is_coverage || (signs_many && !(are_large && is_plain_cover));
    let can_prove = shape.signed <= MOST_SIGNED_BACKWARDS;
    let prior = if can_prove { STRONG } else { USUAL };
    add("prices", if needs_guidance { DECISIVE } else { prior }, prices::run);
    add("proof", if can_prove { STRONG } else { MINOR }, proof::backwards);
    // The other proofs sleep until the core of the instance suits them.
    add("proof by gains", STRONG, proof::few_signed);
    if is_coverage {
        add("proof by losses", USUAL, proof::few_omitted);
        add(
            "semidefinite bound",
            if is_plain_cover && !can_prove { STRONG } else { MINOR },
            semidefinite::run,
        );
        // It ends at once unless libraries come in forced groups, and then nothing else matters.
        add("full cover", DECISIVE * DECISIVE, full_cover::run);
        // The annealer does not see what two large libraries share, and best swaps do.
        if shape.signed * libraries <= coverage::MOST_PAIRS {
            let prior = match are_large {
                true if cover_share >= LEAST_COVER_FOR_SWAPS => STRONG,
                true => USUAL,
                false => MINOR,
            };
            add("best swaps", prior, coverage::swap);
        }
    } else {
        add("ratio order", DECISIVE, ratio_order::run);
    }
    // On the largest instances exact assignment is too slow to be the only way forward.
    let is_needed = is_huge(instance) || Matching::seats_needed(tables).is_none();
    // Where slots bind, it also makes the quickest gains before there are multipliers.
    let prior = if is_coverage { SLIGHT } else { USUAL };
    add("local search", if is_needed { STRONG } else { prior }, local_search::run);

    // Each thread gets a copy of the main searches, so that any of them can have all threads.
    let affordable = ANNEALER_ENTRIES / (1 + instance.book_count() + instance.holding_count());
    for _ in 0..task.settings.thread_count().min(affordable).max(1) {
        let prior = match is_coverage {
            false => STRONG,
            true if tables.horizon.tail_days() == 0 => SLIGHT,
            true if shape.signed > MOST_SIGNED_FOR_ORDER => MINOR,
            true => USUAL,
        };
        add("order annealing", prior, ordering::run);
        if is_coverage {
            add("coverage annealing", STRONG, coverage::anneal);
        }
        if is_coverage && cover_share >= LEAST_COVER_FOR_WEIGHTING {
            let is_suited = !are_large && shape.signed <= MOST_SIGNED_FOR_WEIGHTING;
            add(
                "book weighting",
                if is_suited { STRONG * DECISIVE } else { MINOR },
                coverage::weigh,
            );
        }
    }
    let operators = task.lineup.operators.iter().enumerate();
    let loaded = operators.filter(|(_, operator)| operator.source.plugin.is_some());
    methods.extend(loaded.map(|(index, _)| Method {
        name: "plugins",
        // So its trial comes early. Little is left of this afterwards.
        prior: USUAL,
        run: plugins::run,
        operator: Some(index),
    }));
    methods
}
