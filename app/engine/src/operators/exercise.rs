//! Puts an operator through seeded instances, edge cases among them, for `bookscan plugin check`.

use std::sync::Arc;

use bookscan_model::generator::Recipe;
use bookscan_model::{Instance, InstanceBuilder};
use bookscan_plugin_api::host::{OperatorKind, OperatorSource, ParameterInfo};

pub use super::fault::Fault;
use super::rehearsal::Rehearsal;
use super::start::greedy_for;
use super::step::{Step, Stepper};
use crate::schedule::{Solution, best_books};
use crate::task::Configured;

/// An iteration of an algorithm does as much as many tries of an operator.
const TRIES_PER_ITERATION: usize = 5;

/// One instance to try an operator on.
pub struct Case {
    /// What is special about it.
    pub name: &'static str,
    /// The seed of the instance and of the operator's random numbers.
    pub seed: u64,
    /// The instance.
    pub instance: Arc<Instance>,
}

/// Every kind of instance, under each of so many seeds.
pub fn cases(seeds: u64) -> Vec<Case> {
    let by_hand = |days, scores: &[u32], libraries: &[(u32, u32, &[u32])]| {
        let mut builder = InstanceBuilder::new(days, scores.to_vec());
        for &(signup_days, books_per_day, books) in libraries {
            builder.add(signup_days, books_per_day, books);
        }
        builder.finish()
    };
    let mut cases = Vec::new();
    for seed in 1..=seeds {
        let small = Recipe {
            books: 200,
            libraries: 30,
            days: 25,
            library_size: [1, 30],
            seed,
            ..Recipe::default()
        };
        let generated = [
            ("slots bind", small.clone()),
            ("slots never bind", Recipe { books_per_day: [50, 50], ..small.clone() }),
            ("every library fits", Recipe { days: 1000, ..small.clone() }),
            ("no book is shared", Recipe { books: 900, overlap: 0, ..small.clone() }),
            ("every score is 0", Recipe { score: [0, 0], ..small.clone() }),
            ("one library", Recipe { libraries: 1, ..small }),
        ];
        let generated = generated
            .into_iter()
            .filter_map(|(name, recipe)| Some((name, recipe.generate().ok()?)));
        let odd = [
            ("no library can sign up", by_hand(2, &[3, 4], &[(5, 1, &[0]), (2, 1, &[1])])),
            ("no libraries", by_hand(3, &[1], &[])),
            (
                "empty, instant and idle libraries",
                by_hand(4, &[5, 6, 7], &[(1, 1, &[]), (0, 1, &[0, 1]), (1, 0, &[1]), (1, 2, &[1])]),
            ),
        ];
        cases.extend(generated.chain(odd).map(|(name, instance)| Case {
            name,
            seed,
            instance: Arc::new(instance),
        }));
    }
    cases
}

impl Case {
    /// A case of the author's own.
    pub fn of(name: &'static str, instance: Arc<Instance>, seed: u64) -> Self {
        Self { name, seed, instance }
    }

    /// A stepper from a greedy schedule, with the operator's default parameters.
    pub fn stepper(&self, source: &OperatorSource) -> Stepper {
        let operator =
            Configured { source: source.clone(), weight: 1.0, values: source.defaults() };
        Stepper::new(&self.instance, &greedy_for(&self.instance), &operator, self.seed)
    }

    /// Steps an operator from a full and an empty schedule, with its parameters at their defaults
    /// and their limits. `after_call` is told of each call's return, and ends that walk early by
    /// saying `false`. An algorithm is run instead, with the `loaded` operators at its call. Returns how many proposals it made, or the first fault.
    pub fn exercise(
        &self,
        source: &OperatorSource,
        loaded: &[OperatorSource],
        tries: usize,
        at_limits: bool,
        after_call: &mut dyn FnMut() -> bool,
    ) -> Result<usize, Fault> {
        let choices: [fn(&ParameterInfo) -> f64; 3] =
            [|one| one.default, |one| one.min, |one| one.max];
        let choices = &choices[..if at_limits && !source.parameters.is_empty() { 3 } else { 1 }];
        let full = best_books(&self.instance, &self.instance.libraries().collect::<Vec<_>>());
        let mut proposals = 0;
        for start in [&full, &Solution::default()] {
            for choose in choices {
                let values = source.parameters.iter().map(choose).collect();
                let operator = Configured { source: source.clone(), weight: 1.0, values };
                let acts = if source.kind == OperatorKind::Algorithm {
                    let rehearsal = Rehearsal {
                        source,
                        loaded,
                        values: &operator.values,
                        iterations: tries.div_ceil(TRIES_PER_ITERATION) as u64,
                    };
                    let progress = rehearsal.run_twice(
                        &self.instance,
                        self.seed,
                        Some(start).filter(|start| start.score > 0),
                    );
                    after_call();
                    progress.map(|progress| usize::from(progress.best.score > start.score))
                } else {
                    let steps = self.walk_twice(start, &operator, tries, after_call);
                    steps.map(|steps| steps.iter().filter(|step| step.has_acted()).count())
                };
                proposals += acts.map_err(|fault| match operator.values.is_empty() {
                    true => fault,
                    false => {
                        let named = source
                            .parameters
                            .iter()
                            .map(|one| format!("{}={}", one.name, choose(one)));
                        Fault::WithValues(Box::new(fault), named.collect::<Vec<_>>().join(", "))
                    }
                })?;
            }
        }
        Ok(proposals)
    }

    fn walk_twice(
        &self,
        start: &Solution,
        operator: &Configured,
        tries: usize,
        after_call: &mut dyn FnMut() -> bool,
    ) -> Result<Vec<Step>, Fault> {
        let mut walk = || {
            let mut stepper = Stepper::new(&self.instance, start, operator, self.seed);
            let mut steps = Vec::new();
            for done in 0..tries {
                let step = stepper.step(done as f64 / (tries - 1).max(1) as f64)?;
                if let Some(invalid) = step.invalid {
                    return Err(Fault::Invalid(invalid));
                }
                steps.push(step);
                if !after_call() {
                    break;
                }
            }
            Ok(steps)
        };
        let (steps, again) = (walk()?, walk()?);
        if steps.iter().zip(&again).any(|(first, second)| first != second) {
            return Err(Fault::NotReproducible);
        }
        Ok(steps)
    }
}
