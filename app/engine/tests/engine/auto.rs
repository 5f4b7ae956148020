use std::sync::Arc;

use bookscan_engine::bounds::Bounds;
use bookscan_engine::run::StopReason;
use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_model::Instance;
use bookscan_model::generator::Recipe;

use crate::{counted, solve, tiny};

/// With one thread for even seeds, and three for odd ones.
fn assert_proves(instance: &Arc<Instance>, optimum: u64, seed: u64) {
    assert!(Bounds::new(instance).tightest() >= optimum, "seed {seed}");
    let threads = 1 + 2 * (seed % 2);
    let result = solve(instance, &Settings { seed, threads, ..counted(Algorithm::Auto, 1000) });
    // The bound only ever falls, so it was never below the optimum.
    assert_eq!((result.best.score, result.bound), (optimum, Some(optimum)), "seed {seed}");
    assert_eq!(
        (result.stopped_by, result.notices),
        (Some(StopReason::Optimal), vec![]),
        "seed {seed}"
    );
}

/// `BOOKSCAN_SOUNDNESS=50` makes a search for counterexamples that is fifty times as long.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("BOOKSCAN_SOUNDNESS").map_or(1, |times| times.parse().unwrap())
}

#[test]
fn proves_the_brute_force_optimum_on_tiny_instances_of_every_shape() {
    for seed in seeds(3000) {
        let instance = tiny::instance(seed);
        assert_proves(&instance, tiny::optimum(&instance), seed);
    }
}

#[test]
fn proves_the_optimum_with_scores_and_days_at_their_limits() {
    for seed in seeds(150) {
        let instance = tiny::at_the_limits(seed);
        assert_proves(&instance, tiny::optimum(&instance), seed);
    }
}

#[test]
fn proves_the_optimum_with_libraries_that_only_fill_the_last_days() {
    for seed in seeds(300) {
        let instance = tiny::with_fillers(seed);
        assert_proves(&instance, tiny::optimum(&instance), seed);
    }
}

#[test]
fn proves_the_optimum_where_few_of_many_libraries_fit() {
    for seed in seeds(30) {
        let instance = tiny::few_of_many(seed);
        assert_proves(&instance, tiny::optimum(&instance), seed);
    }
}

#[test]
fn proves_the_optimum_where_no_slots_bind() {
    for seed in seeds(40) {
        let (instance, optimum) = tiny::plain_cover(seed);
        assert_proves(&instance, optimum, seed);
    }
}

#[test]
fn proves_the_optimum_on_a_long_binding_tail() {
    for seed in seeds(20) {
        let (instance, optimum) = tiny::long_tail(seed);
        assert_proves(&instance, optimum, seed);
    }
}

/// So many libraries on so long a horizon make the prices cut the tail short.
#[test]
fn proves_the_optimum_when_the_tail_is_cut() {
    for seed in seeds(4) {
        let (instance, optimum) = tiny::among_decoys(seed);
        assert_proves(&instance, optimum, seed);
    }
}

#[test]
fn no_other_search_beats_a_proof_on_larger_instances() {
    for seed in 0..12 {
        let (signup_days, books_per_day, days) =
            [([1, 5], [1, 3], 14), ([20, 90], [2, 9], 300)][seed as usize % 2];
        let recipe = Recipe {
            books: 300,
            libraries: 16,
            days,
            library_size: [5, 70],
            signup_days,
            books_per_day,
            seed,
            ..Recipe::default()
        };
        let instance = Arc::new(recipe.generate().unwrap());
        let proved = solve(&instance, &counted(Algorithm::Auto, 2000));
        assert!(proved.is_optimal(), "seed {seed}");
        assert!(
            solve(&instance, &counted(Algorithm::Ils, 150)).best.score <= proved.best.score,
            "seed {seed}"
        );
    }
}

#[test]
fn covers_every_book_when_pairs_of_libraries_fill_the_days() {
    let recipe = Recipe {
        books: 2300,
        libraries: 1000,
        days: 1001,
        books_per_day: [9, 9],
        ..Recipe::preset("d").unwrap()
    };
    let result = solve(&Arc::new(recipe.generate().unwrap()), &counted(Algorithm::Auto, 200));
    assert_eq!(result.best.score, 2300 * 65);
}

#[test]
fn proves_instances_that_share_no_book_and_never_run_out() {
    let recipe = Recipe {
        books: 12_000,
        libraries: 60,
        days: 200,
        library_size: [200, 200],
        ..Recipe::preset("b").unwrap()
    };
    assert!(
        solve(&Arc::new(recipe.generate().unwrap()), &counted(Algorithm::Auto, 20)).is_optimal()
    );
}
