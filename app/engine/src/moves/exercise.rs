//! Puts a move through seeded instances, edge cases among them, for `bookscan plugin check`.

use std::sync::Arc;

use bookscan_model::generator::Recipe;
use bookscan_model::{Instance, InstanceBuilder};
use bookscan_plugin_api::host::{MoveSource, ParameterInfo};

use super::Configured;
use super::trial::{describe, walk};
use crate::{Solution, best_books};

/// One instance to try a move on.
pub struct Case {
    /// What is special about it.
    pub name: &'static str,
    /// The seed of the instance and of the move's random numbers.
    pub seed: u64,
    instance: Arc<Instance>,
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
    /// Walks with the move from an empty and a full schedule, with its parameters at their defaults
    /// and their limits. Returns how many proposals it made, or the first fault.
    pub fn exercise(
        &self,
        source: &MoveSource,
        tries: usize,
        at_limits: bool,
    ) -> Result<usize, String> {
        let choices: [fn(&ParameterInfo) -> f64; 3] =
            [|one| one.default, |one| one.min, |one| one.max];
        let choices = &choices[..if at_limits && !source.parameters.is_empty() { 3 } else { 1 }];
        let full = best_books(&self.instance, &self.instance.libraries().collect::<Vec<_>>());
        let mut proposals = 0;
        for (start, choose) in [&full, &Solution::default()]
            .into_iter()
            .flat_map(|start| choices.iter().map(move |c| (start, c)))
        {
            let values: Vec<f64> = source.parameters.iter().map(choose).collect();
            let with =
                if values.is_empty() { String::new() } else { format!(" (parameters {values:?})") };
            let the_move = Configured { source: source.clone(), weight: 1.0, values };
            let go = || {
                walk(&self.instance, start, &the_move, self.seed, tries)
                    .map_err(|cause| cause + &with)
            };
            let (steps, _) = go()?;
            if let Some(step) = steps.iter().find(|step| step.change.is_none()) {
                let edits: Vec<String> =
                    step.edits.iter().take(6).map(|&edit| describe(edit)).collect();
                return Err(format!("proposed an invalid edit: {}{with}", edits.join(", ")));
            }
            if go()?.0 != steps {
                return Err(format!("is not reproducible: the same seed gave other edits{with}"));
            }
            proposals += steps.iter().filter(|step| !step.edits.is_empty()).count();
        }
        Ok(proposals)
    }
}
