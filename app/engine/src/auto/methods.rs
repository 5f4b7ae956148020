//! Which methods suit an instance, and the weight that each starts with. Results soon outweigh that.

use bookscan_model::statistics::most_signups;

use super::lane::{Halted, Lane};
use super::matching::Matching;
use super::scheduler::Method;
use super::shape::{Shape, is_huge};
use super::shares::Role;
use super::{coverage, full_cover, local_search, ordering, plugins, prices, proof, ratio_order};
use crate::schedule::bounds::Bounds;
use crate::schedule::{Solution, Tables};
use crate::task::Task;

/// Priors, from a method that decides the instances which it suits to one that rarely helps.
/// A plugin has the last after its trial.
const DECISIVE: f64 = 4.0;
const STRONG: f64 = 1.5;
const USUAL: f64 = 1.0;
const MINOR: f64 = 0.3;
const SLIGHT: f64 = 0.1;
const UNTRIED: f64 = 0.01;

/// An instance is one of coverage if fewer than this share of the signed libraries bind.
const MOST_BINDING_FOR_COVERAGE: f64 = 0.5;
/// Book weighting needs a greedy schedule that scans this share of all that is held.
const LEAST_COVER_FOR_WEIGHTING: f64 = 0.95;
/// It is at its best with small libraries, and no more than so many signed.
const MOST_SIGNED_FOR_WEIGHTING: usize = 1000;
/// With more libraries signed, order matters in too small a part of a coverage instance.
const MOST_SIGNED_FOR_ORDER: usize = 300;
/// With fewer signed, the searches find good schedules sooner than the prices point to them.
const FEWEST_SIGNED_FOR_GUIDANCE: usize = 100;
/// The proofs' searches can hope to end with so many libraries signed, or left out.
const MOST_SIGNED_BACKWARDS: usize = 40;
const MOST_SIGNED_FORWARDS: usize = 12;
const MOST_OMITTED: usize = 24;
/// Copies of an annealer are limited so that their arrays, together, have about this many entries.
const ANNEALER_ENTRIES: usize = 20_000_000;

pub fn choose(task: &Task, tables: &Tables, greedy: &Solution) -> Vec<Method> {
    let (instance, shape) = (&*tables.instance, Shape::new(tables, greedy));
    let is_coverage = shape.binding_share < MOST_BINDING_FOR_COVERAGE;
    let libraries = tables.useful_libraries().len();
    let mut methods = Vec::new();
    let mut add = |name, role, prior, run: fn(&mut Lane) -> Result<(), Halted>| {
        methods.push(Method { name, role, prior, run, operator: None });
    };

    if shape.signed >= FEWEST_SIGNED_FOR_GUIDANCE {
        add("prices", Role::Bound, STRONG, prices::run);
    } else {
        add("prices", Role::Proof, USUAL, prices::run);
    }
    let prior = if shape.signed <= MOST_SIGNED_BACKWARDS { USUAL } else { MINOR };
    add("proof", Role::Proof, prior, proof::backwards);
    if most_signups(instance) <= MOST_SIGNED_FORWARDS {
        add("proof by gains", Role::Proof, USUAL, proof::few_signed);
    }
    if is_coverage && libraries.saturating_sub(shape.signed) <= MOST_OMITTED {
        add("proof by losses", Role::Proof, USUAL, proof::few_omitted);
    }
    if is_coverage {
        add("full cover", Role::Search, DECISIVE, full_cover::run);
        // The annealer does not see what two large libraries share, and best swaps do.
        let are_large = instance.holding_count() > coverage::FEW_ITEMS * libraries;
        if shape.signed * libraries <= coverage::MOST_PAIRS {
            let prior = if are_large { STRONG } else { MINOR };
            add("best swaps", Role::Search, prior, coverage::swap);
        }
        if greedy.score as f64 >= LEAST_COVER_FOR_WEIGHTING * Bounds::new(instance).all_books as f64
        {
            let is_suited = !are_large && shape.signed <= MOST_SIGNED_FOR_WEIGHTING;
            let prior = if is_suited { DECISIVE } else { MINOR };
            add("book weighting", Role::Search, prior, coverage::weigh);
        }
    } else {
        add("ratio order", Role::Bound, DECISIVE, ratio_order::run);
    }
    // On the largest instances exact assignment is too slow to be the only way forward.
    let is_needed = is_huge(instance) || Matching::seats_needed(tables).is_none();
    add("local search", Role::Search, if is_needed { STRONG } else { MINOR }, local_search::run);
    let affordable = ANNEALER_ENTRIES / (1 + instance.book_count() + instance.holding_count());
    for _ in 0..task.settings.thread_count().min(affordable).max(1) {
        let prior = match is_coverage {
            true if tables.horizon.tail_days() == 0 => SLIGHT,
            true if shape.signed > MOST_SIGNED_FOR_ORDER => MINOR,
            _ => USUAL,
        };
        add("order annealing", Role::Search, prior, ordering::run);
        if is_coverage {
            add("coverage annealing", Role::Search, USUAL, coverage::anneal);
        }
    }

    let operators = task.lineup.operators.iter().enumerate();
    let loaded = operators.filter(|(_, operator)| operator.source.plugin.is_some());
    methods.extend(loaded.map(|(index, _)| Method {
        name: "plugins",
        role: Role::Plugin,
        prior: UNTRIED,
        run: plugins::run,
        operator: Some(index),
    }));
    methods
}
