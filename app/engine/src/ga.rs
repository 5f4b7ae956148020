//! The paper's memetic genetic algorithm. Each thread evolves a population of its own.

use bookscan_model::LibraryId;
use rand::RngExt;

use crate::Random;
use crate::construct::{self, Draft};
use crate::run::{StopReason, Task};
use crate::search::Search;

/// Only the order is inherited, which keeps a population small; books are assigned anew.
#[derive(Clone)]
struct Individual {
    order: Vec<LibraryId>,
    score: u64,
}

pub fn run(task: &Task, worker: usize) -> StopReason {
    let settings = &task.settings.ga;
    let size = settings.population as usize;
    let mut search = Search::new(task, worker);
    let start = construct::starting_point(task, search.random());
    let mut nursery = Nursery { search, largest_polish: None };

    task.board.set_phase("seeding the population");
    let mut population = Vec::new();
    while population.is_empty() || (population.len() < size && !task.board.should_stop()) {
        nursery.search.schedule().load(&start);
        population.push(nursery.raise(settings.climb_tries));
        show(task, worker, population.iter());
    }
    task.board.set_phase("genetic algorithm");
    loop {
        population.sort_by_key(|individual| std::cmp::Reverse(individual.score));
        let elites = (settings.elites as usize).min(population.len() - 1);
        let mut next = population[..elites].to_vec();
        while next.is_empty() || (next.len() < size && !task.board.should_stop()) {
            let random = nursery.search.random();
            let [first, second] =
                [(); 2].map(|()| tournament(&population, settings.tournament, random));
            let order = match random.random_bool(settings.crossover_probability) {
                true => crossover(first, second, task.tables.instance.library_count(), random),
                false => first.to_vec(),
            };
            let mutates = random.random_bool(settings.mutation_probability);
            nursery.search.schedule().load(&Draft::new(task).sign_all(order));
            next.push(nursery.raise(if mutates { settings.climb_tries } else { 0 }));
            show(task, worker, next.iter().chain(population.iter().skip(next.len())));
        }
        population = next;
        if let Some(reason) = nursery.search.end_iteration() {
            return reason;
        }
    }
}

/// Posts the first thread's best and mean. Children stand in for parents as they are born, so that
/// the curves move within a generation.
fn show<'a>(task: &Task, worker: usize, individuals: impl Iterator<Item = &'a Individual> + Clone) {
    if worker == 0 {
        let scores = individuals.map(|one| one.score);
        let mean = scores.clone().map(u128::from).sum::<u128>() / scores.clone().count() as u128;
        task.board.set_current(scores.max().unwrap_or(0), Some(mean as u64));
    }
}

struct Nursery<'a> {
    search: Search<'a>,
    /// The most that polishing has gained so far.
    largest_polish: Option<u64>,
}

impl Nursery<'_> {
    /// Climbs from the loaded schedule. Polishing is slow, so it is kept for a possible new best,
    /// and fitness is the score without it.
    fn raise(&mut self, tries: u64) -> Individual {
        let search = &mut self.search;
        search.climb(u64::MAX, tries);
        search.record();
        let (order, score) = (search.schedule().order().to_vec(), search.schedule().score());
        if self.largest_polish.is_none_or(|gain| score + gain >= search.best.score) {
            search.polish();
            search.record();
            self.largest_polish = self.largest_polish.max(Some(search.schedule().score() - score));
        }
        Individual { order, score }
    }
}

/// The best of `size` random individuals, in a population sorted best first.
fn tournament<'a>(population: &'a [Individual], size: u64, random: &mut Random) -> &'a [LibraryId] {
    let winner = (0..size).map(|_| random.random_range(0..population.len())).min();
    &population[winner.unwrap_or(0)].order
}

/// Keeps a random half of the first parent's positions, fills the others in the second parent's
/// order, and appends whatever is still missing from either.
fn crossover(
    first: &[LibraryId],
    second: &[LibraryId],
    libraries: usize,
    random: &mut Random,
) -> Vec<LibraryId> {
    let mut taken = vec![false; libraries];
    let mut kept = vec![None; first.len()];
    for position in rand::seq::index::sample(random, first.len(), first.len() / 2) {
        kept[position] = Some(first[position]);
        taken[first[position] as usize] = true;
    }
    let is_new = |library: &LibraryId| !std::mem::replace(&mut taken[*library as usize], true);
    let mut others = second.iter().chain(first).copied().filter(is_new);
    let mut child: Vec<LibraryId> =
        kept.into_iter().filter_map(|kept| kept.or_else(|| others.next())).collect();
    child.extend(others);
    child
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crossover_keeps_half_in_place_and_loses_nothing() {
        let (first, second) = ([0, 1, 2, 3, 4, 5], [7, 5, 6, 0]);
        for seed in 0..50 {
            let mut child = crossover(&first, &second, 8, &mut crate::random_stream(seed, 0));
            assert!(first.iter().zip(&child).filter(|(a, b)| a == b).count() >= 3);
            child.sort_unstable();
            assert_eq!(child, [0, 1, 2, 3, 4, 5, 6, 7]);
        }
    }
}
