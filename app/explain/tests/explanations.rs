//! Explanations and rankings of random schedules for tiny instances, against brute force.

#![allow(clippy::unwrap_used, reason = "helpers fail a test by panicking, as tests do")]

use std::sync::Arc;
use std::time::Duration;

use bookscan_engine::best_books;
use bookscan_engine::bounds::Bounds;
use bookscan_explain::left_out::LeftOut;
use bookscan_explain::{Cause, Explainer, Explanation, Request};
use bookscan_model::breakdown::Breakdown;
use bookscan_model::comparison::{ChangeKind, compare};
use bookscan_model::generator::Recipe;
use bookscan_model::{Instance, LibraryId, Submission, judge};

/// A careless schedule: some libraries in a scrambled order, each with its worst books first.
fn case(seed: u64) -> (Arc<Instance>, Submission) {
    let recipe = Recipe {
        books: 24,
        libraries: 6,
        days: 9,
        library_size: [2, 12],
        signup_days: [1, 4],
        books_per_day: [1, 2],
        seed,
        ..Recipe::default()
    };
    let instance = recipe.generate().unwrap();
    let mut submission = Submission::default();
    for library in (0..=seed % 5).map(|index| ((seed + 5 * index) % 6) as LibraryId) {
        submission.push(library, instance.books(library).iter().rev().copied());
    }
    (Arc::new(instance), submission)
}

fn explain(instance: &Arc<Instance>, submission: &Submission, seconds: f64) -> Arc<Explanation> {
    let (report, bound) = (Arc::new(judge(instance, submission)), Bounds::new(instance).tightest());
    let request = Request {
        instance: Arc::clone(instance),
        report,
        seconds,
        threads: 1,
        seed: 1,
        bound,
        best_known: None,
    };
    let explainer = Explainer::start(request);
    while !explainer.explanation().is_finished {
        std::thread::sleep(Duration::from_millis(1));
    }
    explainer.explanation()
}

fn by_matching(instance: &Instance, order: &[LibraryId]) -> u64 {
    best_books(instance, order).score
}

fn best_of(
    instance: &Instance,
    order: &mut Vec<LibraryId>,
    allowed: &[LibraryId],
    score: fn(&Instance, &[LibraryId]) -> u64,
) -> u64 {
    let mut best = score(instance, order);
    for &library in allowed {
        if !order.contains(&library) {
            order.push(library);
            best = best.max(best_of(instance, order, allowed, score));
            order.pop();
        }
    }
    best
}

#[test]
fn each_step_is_a_real_schedule_and_the_best_of_its_kind() {
    for seed in 0..120 {
        let (instance, submission) = case(seed);
        let explanation = explain(&instance, &submission, 600.0);
        let mut reached = judge(&instance, &submission).usable_score;
        for step in &explanation.steps {
            reached += step.gain;
            assert_eq!(
                judge(&instance, &step.solution.submission).score(),
                Some(reached),
                "seed {seed}"
            );
        }
        let [_, books, order, libraries] =
            Cause::ALL.map(|cause| &explanation.step(cause).unwrap().solution);
        assert_eq!(
            books.score,
            best_books(&instance, books.submission.order()).score,
            "seed {seed}"
        );
        assert_eq!(
            order.score,
            best_of(&instance, &mut Vec::new(), submission.order(), by_matching),
            "seed {seed}"
        );
        let optimum = best_of(
            &instance,
            &mut Vec::new(),
            &instance.libraries().collect::<Vec<_>>(),
            by_matching,
        );
        assert_eq!((libraries.score, explanation.bound), (optimum, optimum), "seed {seed}");
        assert_eq!(
            explanation.sentence.contains("For example"),
            optimum > explanation.score,
            "seed {seed}: {}",
            explanation.sentence
        );
    }
}

#[test]
fn without_time_only_the_exact_steps_are_made() {
    let (instance, submission) = case(3);
    let steps = explain(&instance, &submission, 0.0)
        .steps
        .iter()
        .map(|step| (step.cause, step.is_exact))
        .collect::<Vec<_>>();
    assert_eq!(steps, [(Cause::Waste, true), (Cause::Books, true)]);
}

#[test]
fn trying_something_left_out_gains_what_the_ranking_says() {
    let mut tried = 0;
    for seed in 0..200 {
        let (instance, submission) = case(seed);
        let breakdown = Breakdown::new(&instance, &submission);
        let left_out = LeftOut::new(&instance, &submission, &breakdown);
        assert!(
            left_out
                .libraries
                .is_sorted_by_key(|one| std::cmp::Reverse(one.best.map(|best| best.gain)))
        );
        let libraries = left_out.libraries.iter().map(|one| (one.best, None));
        for (best, book) in
            libraries.chain(left_out.books.iter().map(|one| (one.best, Some(one.book))))
        {
            let Some(best) = best else { continue };
            let result = best.change.apply(&instance, &submission).unwrap().submission;
            assert_eq!(
                judge(&instance, &result).score(),
                breakdown.score.checked_add_signed(best.gain),
                "seed {seed}"
            );
            assert!(book.is_none_or(|book| result.all_books().contains(&book)), "seed {seed}");
            tried += 1;
        }
    }
    assert!(tried > 1000);
}

#[test]
fn a_library_that_only_starts_on_another_day_has_not_moved() {
    let instance = Recipe { libraries: 5, overlap: 0, ..Recipe::default() }.generate().unwrap();
    let [before, after] = [[0, 1, 2, 3], [3, 0, 1, 4]]
        .map(|order| Breakdown::new(&instance, &best_books(&instance, &order).submission));
    let mut kinds: Vec<_> = compare(&instance, &before, &after)
        .iter()
        .map(|change| (change.library, change.kind))
        .collect();
    kinds.sort();
    use ChangeKind::{Added, Dropped, Moved, Shifted};
    assert_eq!(kinds, [(0, Shifted), (1, Shifted), (2, Dropped), (3, Moved), (4, Added)]);
}

/// The most that an order can score, by trying every shipper for every book.
fn by_enumeration(instance: &Instance, order: &[LibraryId]) -> u64 {
    fn from_book(instance: &Instance, order: &[LibraryId], slots: &mut [u64], book: u32) -> u64 {
        if book as usize == instance.book_count() {
            return 0;
        }
        let mut best = from_book(instance, order, slots, book + 1);
        for (place, &library) in order.iter().enumerate() {
            if slots[place] > 0 && instance.books(library).contains(&book) {
                slots[place] -= 1;
                best = best.max(
                    u64::from(instance.score(book)) + from_book(instance, order, slots, book + 1),
                );
                slots[place] += 1;
            }
        }
        best
    }
    let mut days_left = instance.days();
    let slots = order.iter().map(|&library| {
        days_left = days_left.saturating_sub(instance.signup_days(library));
        u64::from(days_left * instance.books_per_day(library))
    });
    from_book(instance, order, &mut slots.collect::<Vec<_>>(), 0)
}

#[test]
fn each_step_holds_against_enumeration_where_libraries_only_repeat_books() {
    let mut books_gain_all = 0;
    for seed in 0..1200 {
        // Small libraries of few books often do nothing but repeat one.
        let recipe = Recipe {
            books: 6,
            libraries: 4,
            days: 6,
            library_size: [1, 3],
            signup_days: [1, 2],
            books_per_day: [1, 1],
            overlap: 100,
            seed,
            ..Recipe::default()
        };
        let (instance, mut submission) =
            (Arc::new(recipe.generate().unwrap()), Submission::default());
        for library in instance.libraries().skip(seed as usize / 2 % 2) {
            submission
                .push(library, instance.books(library).iter().copied().take(1 + seed as usize % 2));
        }
        let explanation = explain(&instance, &submission, 600.0);
        let [waste, books, order, libraries] =
            Cause::ALL.map(|cause| &explanation.step(cause).unwrap().solution);
        let all: Vec<LibraryId> = instance.libraries().collect();
        let [as_listed, of_listed, optimum] = [
            by_enumeration(&instance, submission.order()),
            best_of(&instance, &mut Vec::new(), submission.order(), by_enumeration),
            best_of(&instance, &mut Vec::new(), &all, by_enumeration),
        ];
        assert!(judge(&instance, &waste.submission).findings.is_empty(), "seed {seed}");
        assert!(books.score >= as_listed, "seed {seed}");
        assert_eq!(books.score, by_enumeration(&instance, books.submission.order()), "seed {seed}");
        assert_eq!((order.score, libraries.score), (of_listed, optimum), "seed {seed}");
        if as_listed == optimum && explanation.score < optimum {
            books_gain_all += 1;
            assert!(explanation.main_step().unwrap().cause <= Cause::Books, "seed {seed}");
        }
        assert_eq!(
            explanation.sentence.contains("optimal"),
            explanation.score == optimum,
            "seed {seed}"
        );
    }
    assert!(books_gain_all > 100);
}
