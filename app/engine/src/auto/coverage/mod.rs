//! Searches on which libraries to sign, where slots rarely bind.
//!
//! The last libraries of a schedule, whose slots do bind, are held fixed as the `tail`. They enter
//! the search as lower weights on their books, and as a value that depends on the day on which they
//! start. The rest is weighted coverage under a day budget, which `head` states compactly. Three
//! searches work on a `cover` of it: the `annealer`, `swaps` and `weighting`. After each cycle,
//! `recombine` takes the best of each independent difference between its result and the best.

mod annealer;
mod cover;
mod head;
mod recombine;
mod swaps;
mod tail;
mod weighting;

use std::sync::Arc;

use annealer::Cooling;
pub use annealer::FEW_ITEMS;
use bookscan_model::LibraryId;
use cover::Cover;
use head::{Head, Part};
use rand::RngExt;
pub use swaps::MOST_PAIRS;
use tail::{Start, Tail};

use super::cycle::{Chances, Cycles, Origins};
use super::holders::neediest_first;
use super::shape::Shape;
use super::worker::{Halted, Worker};

const CYCLES: Cycles = Cycles::between(1e7, 1e9);
/// Weights take time to learn, and each cycle starts without any.
const WEIGHTING_CYCLES: Cycles = Cycles::between(5e7, 5e9);
const ORIGINS: Origins = Origins::with(Chances { prices: 0.1, alternative: 0.3, elite: 0.3 });
/// Drawn evenly.
const TAIL_STARTS: [Start; 8] = {
    use Start::{BeforeFull, Cautious, Never};
    [
        Cautious,
        Cautious,
        BeforeFull(0),
        BeforeFull(0),
        BeforeFull(1),
        BeforeFull(1),
        BeforeFull(2),
        Never,
    ]
};
/// As shares of a library's value: the range of first temperatures, and the last temperature.
const COOLEST_START: f64 = 6e-3;
const HOTTEST_START: f64 = 6e-2;
const COLDEST: f64 = 1e-3;

pub fn anneal(worker: &mut Worker) -> Result<(), Halted> {
    let (mut cycles, mut origins) = (CYCLES, ORIGINS);
    loop {
        let shape = Shape::new(&worker.task.tables, &worker.known.incumbent);
        // Among a handful of libraries every way to another cover passes a much worse one.
        let hottest = HOTTEST_START.max(1.0 / shape.signed.max(1) as f64);
        let heat = COOLEST_START * (hottest / COOLEST_START).powf(worker.random.random());
        let cooling = Cooling {
            hottest: shape.library_value * heat,
            coldest: shape.library_value * COLDEST,
            work: cycles.next_length(worker),
            day_price: worker.known.dual.as_ref().map(|dual| dual.scale.points(dual.day_price)),
            signup_days: shape.signup_days,
        };
        let ending = run_cycle(worker, &mut origins, cooling.hottest, |cover, worker| {
            annealer::anneal(cover, &cooling, worker)
        })?;
        cycles.note_ending(&ending);
    }
}

pub fn swap(worker: &mut Worker) -> Result<(), Halted> {
    search_by_steps(worker, CYCLES, swaps::swap)
}

pub fn weigh(worker: &mut Worker) -> Result<(), Halted> {
    search_by_steps(worker, WEIGHTING_CYCLES, weighting::weigh)
}

fn search_by_steps(
    worker: &mut Worker,
    mut cycles: Cycles,
    search: fn(Cover, f64, &mut Worker) -> Result<Vec<bool>, Halted>,
) -> Result<(), Halted> {
    let mut origins = ORIGINS;
    loop {
        let work = cycles.next_length(worker);
        let leeway =
            HOTTEST_START * Shape::new(&worker.task.tables, &worker.known.incumbent).library_value;
        run_cycle(worker, &mut origins, leeway, |cover, worker| search(cover, work, worker))?;
    }
}

/// Searches among the libraries on which a schedule within `leeway` of the best could go either way.
/// Returns the head that the search ended with.
fn run_cycle(
    worker: &mut Worker,
    origins: &mut Origins,
    leeway: f64,
    search: impl FnOnce(Cover, &mut Worker) -> Result<Vec<bool>, Halted>,
) -> Result<Vec<LibraryId>, Halted> {
    let tables = Arc::clone(&worker.task.tables);
    let instance = &*tables.instance;
    let order = origins.draw(worker);
    let start = worker.assign(&order).ok_or(Halted)?;
    let begins = TAIL_STARTS[worker.random.random_range(0..TAIL_STARTS.len())];
    let tail = Tail::new(&tables, &start, begins);
    let gap = worker.known.dual.as_ref().map_or(0.0, |dual| dual.gap_to(worker.best_score()));
    let doubt = gap.min(Shape::new(&tables, &start).library_value) + leeway;
    let part = |library: LibraryId| match &worker.known.dual {
        Some(dual) if dual.cost_without(library) > doubt => Part::Fixed,
        Some(dual) if dual.cost_with(library) > doubt => Part::Out,
        None if tables.first_value(library) == 0 => Part::Out,
        _ => Part::Member,
    };
    let parts = instance.libraries().map(part).collect();
    let head = Head::new(instance, &start, &tail, parts, worker)?;
    let found = search(Cover::empty(&head, &tail), worker)?;
    // The best may have moved on while this cycle ran.
    let rival = head.membership(worker.best_order());
    let merged = recombine::recombine(&head, &tail, &rival, &found, worker)?;

    let ending = head.libraries_of(&found);
    // The tail's value is only an estimate, so a result that seems to have nothing to give is scored too.
    let signed = if merged == rival && !tail.libraries.is_empty() { found } else { merged };
    let mut order = head.libraries_of(&signed);
    if tables.horizon.tail_days() > 0 {
        order = neediest_first(instance, &order);
    }
    order.extend(&tail.libraries);
    let solution = worker.assign(&order).ok_or(Halted)?;
    worker.share_alternative(solution.submission.order(), solution.score);
    worker.offer(solution);
    worker.spend(instance.book_count())?;
    Ok(ending)
}

#[cfg(test)]
mod tests {
    use bookscan_model::{BookId, InstanceBuilder};

    use super::*;
    use crate::auto::testing::{run_alone, tiny};
    use crate::task::random_stream;

    fn optima_found(method: fn(&mut Worker) -> Result<(), Halted>) -> usize {
        let is_found = |&seed: &u64| {
            let (instance, optimum) = tiny::plain_cover(seed);
            run_alone(&instance, 30_000_000, method).score == optimum
        };
        (0..20).filter(is_found).count()
    }

    #[test]
    fn the_annealer_finds_the_best_cover() {
        assert!(optima_found(anneal) >= 18);
    }

    #[test]
    fn swaps_find_the_best_cover() {
        assert!(optima_found(swap) >= 18);
    }

    #[test]
    fn weighting_finds_a_full_cover_that_is_hidden_among_larger_libraries() {
        let (mut random, mut builder) =
            (random_stream(1, 0), InstanceBuilder::new(21, vec![1; 120]));
        for library in 0..220 {
            let books: Vec<BookId> = match library {
                0..200 => (0..7).map(|_| random.random_range(0..120)).collect(),
                _ => (6 * (library - 200)..).take(6).collect(),
            };
            builder.add(1, 7, &books);
        }
        assert_eq!(run_alone(&Arc::new(builder.finish()), 1_000_000_000, weigh).score, 120);
    }

    #[test]
    fn recombining_is_no_worse_than_either_parent() {
        for seed in 0..50 {
            let (instance, _) = tiny::plain_cover(seed);
            run_alone(&instance, u64::MAX, |worker| {
                let (start, everyone) = (
                    Arc::clone(&worker.known.incumbent),
                    vec![Part::Member; instance.library_count()],
                );
                let tail = Tail::new(&worker.task.tables, &start, Start::Never);
                let head = Head::new(&instance, &start, &tail, everyone, worker)?;
                let first = head.membership(start.submission.order());
                let second = weighting::weigh(Cover::empty(&head, &tail), 2e4, worker)?;
                let child = recombine::recombine(&head, &tail, &first, &second, worker)?;
                let [first, second, child] = [first, second, child]
                    .map(|signed| crate::best_books(&instance, &head.libraries_of(&signed)).score);
                assert!(child >= first.max(second), "seed {seed}");
                Ok(())
            });
        }
    }
}
