//! Changes that leave the problem what it was must not change `auto`'s proof, or by much its work.

use std::sync::Arc;

use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_model::generator::Recipe;
use bookscan_model::{Instance, InstanceBuilder};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use crate::{counted, solve};

/// Rounds grow by a fifth each, so that twelve more are at most nine times the work.
const MORE_ROUNDS: u64 = 12;
const EXTRA_LIBRARIES: u32 = 30;

/// Shapes that need different proofs: few of many that overlap, nearly all, scarce days, and scarce slots.
fn shape(seed: u64) -> Instance {
    let base = Recipe { books: 1500, seed, ..Recipe::default() };
    let recipe = match seed % 4 {
        0 => Recipe {
            libraries: 60,
            days: 95,
            library_size: [300, 300],
            signup_days: [30, 30],
            books_per_day: [6, 6],
            ..base
        },
        1 => Recipe {
            libraries: 24,
            days: 200,
            library_size: [100, 200],
            signup_days: [9, 11],
            books_per_day: [200, 200],
            ..base
        },
        2 => Recipe {
            libraries: 50,
            days: 500,
            library_size: [1, 120],
            signup_days: [30, 120],
            books_per_day: [5, 10],
            ..base
        },
        _ => Recipe {
            libraries: 16,
            days: 30,
            library_size: [5, 70],
            signup_days: [1, 5],
            books_per_day: [1, 2],
            ..base
        },
    };
    recipe.generate().unwrap()
}

/// A copy with scores times `factor`, ids shuffled if there is a seed, and room for one more book for each extra library.
fn copy(
    instance: &Instance,
    factor: u32,
    shuffle: Option<u64>,
    extra_score: u32,
) -> InstanceBuilder {
    let (mut places, mut libraries): (Vec<u32>, Vec<u32>) =
        ((0..instance.book_count() as u32).collect(), instance.libraries().collect());
    if let Some(mut random) = shuffle.map(Xoshiro256PlusPlus::seed_from_u64) {
        places.shuffle(&mut random);
        libraries.shuffle(&mut random);
    }
    let mut scores = vec![extra_score; places.len() + EXTRA_LIBRARIES as usize];
    places
        .iter()
        .zip(instance.scores())
        .for_each(|(&place, score)| scores[place as usize] = factor * score);
    let mut builder = InstanceBuilder::new(instance.days(), scores);
    for library in libraries {
        let books: Vec<u32> =
            instance.books(library).iter().map(|&book| places[book as usize]).collect();
        builder.add(instance.signup_days(library), instance.books_per_day(library), &books);
    }
    builder
}

/// With libraries that each hold one more book, and take so many days.
fn with_extras(instance: &Instance, score: u32, signup_days: u32) -> Instance {
    let mut builder = copy(instance, 1, None, score);
    for extra in 0..EXTRA_LIBRARIES {
        builder.add(signup_days, 1, &[instance.book_count() as u32 + extra]);
    }
    builder.finish()
}

/// The optimum, and the rounds that its proof took.
fn prove(instance: Instance) -> (u64, u64) {
    let result =
        solve(&Arc::new(instance), &Settings { threads: 2, ..counted(Algorithm::Auto, 400) });
    assert!(result.is_optimal(), "{} of {:?}", result.best.score, result.bound);
    (result.best.score, result.iterations)
}

#[test]
fn useless_libraries_other_numbers_and_larger_scores_change_neither_the_proof_nor_much_its_work() {
    for seed in 0..12 {
        let instance = shape(seed);
        let (optimum, rounds) = prove(instance.clone());
        let variants = [
            ("worthless", with_extras(&instance, 0, 1), optimum..=optimum),
            ("too slow", with_extras(&instance, 1, instance.days() - 1), optimum..=optimum),
            (
                "a point each",
                with_extras(&instance, 1, 1),
                optimum..=optimum + u64::from(EXTRA_LIBRARIES),
            ),
            ("renumbered", copy(&instance, 1, Some(seed), 0).finish(), optimum..=optimum),
            (
                "multiplied",
                copy(&instance, 1000, None, 0).finish(),
                1000 * optimum..=1000 * optimum,
            ),
        ];
        for (name, variant, expected) in variants {
            let (score, own_rounds) = prove(variant);
            assert!(expected.contains(&score), "seed {seed}, {name}: {score}");
            assert!(
                own_rounds <= (rounds + MORE_ROUNDS).max(2 * rounds),
                "seed {seed}, {name}: {own_rounds} rounds, not {rounds}"
            );
        }
    }
}
