//! The paper's memetic genetic algorithm. Each thread evolves a population of its own.

use bookscan_model::LibraryId;
use rand::RngExt;

use crate::operators::Search;
use crate::task::{Random, StopReason, Task};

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
    let start = search.starting_point();
    let mut breeder = Breeder { search, largest_polish: None };

    task.run_state.set_phase("seeding the population");
    let mut population = Vec::new();
    while population.is_empty() || (population.len() < size && !task.run_state.should_stop()) {
        breeder.search.load(&start);
        population.push(breeder.raise(settings.climb_tries));
        show(task, worker, population.iter());
    }
    task.run_state.set_phase("genetic algorithm");
    loop {
        population.sort_by_key(|individual| std::cmp::Reverse(individual.score));
        let elites = (settings.elites as usize).min(population.len() - 1);
        let mut next = population[..elites].to_vec();
        while next.is_empty() || (next.len() < size && !task.run_state.should_stop()) {
            let random = breeder.search.random();
            let [first, second] =
                [(); 2].map(|()| tournament(&population, settings.tournament, random));
            let crosses = random.random_bool(settings.crossover_probability);
            let child = if crosses {
                let parents = [&first.order[..], &second.order];
                let birth = breeder.search.load_child(task.lineup.crossover, parents);
                let child = breeder.mutate(task);
                let better_parent = first.score.max(second.score);
                breeder.search.tell(
                    &birth,
                    better_parent,
                    child.score,
                    child.score >= better_parent,
                );
                child
            } else {
                breeder.search.load_order(&first.order);
                breeder.mutate(task)
            };
            next.push(child);
            show(task, worker, next.iter().chain(population.iter().skip(next.len())));
        }
        population = next;
        if let Some(reason) = breeder.search.end_iteration() {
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
        task.run_state.set_current(scores.max().unwrap_or(0), Some(mean as u64));
    }
}

struct Breeder<'a> {
    search: Search<'a>,
    /// The most that polishing has gained so far.
    largest_polish: Option<u64>,
}

impl Breeder<'_> {
    /// The paper's mutation is a short climb.
    fn mutate(&mut self, task: &Task) -> Individual {
        let settings = &task.settings.ga;
        let mutates = self.search.random().random_bool(settings.mutation_probability);
        self.raise(if mutates { settings.climb_tries } else { 0 })
    }

    /// Climbs from the loaded schedule. Polishing is slow, so it is kept for a possible new best,
    /// and fitness is the score without it.
    fn raise(&mut self, tries: u64) -> Individual {
        let search = &mut self.search;
        search.climb(u64::MAX, tries);
        search.return_to_peak();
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
fn tournament<'a>(population: &'a [Individual], size: u64, random: &mut Random) -> &'a Individual {
    let winner = (0..size).map(|_| random.random_range(0..population.len())).min();
    &population[winner.unwrap_or(0)]
}
