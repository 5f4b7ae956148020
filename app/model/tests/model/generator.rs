use bookscan_model::generator::{PRESETS, Recipe};
use bookscan_model::read::parse_instance;
use bookscan_model::statistics::Statistics;

#[test]
fn every_preset_survives_a_round_trip_through_its_file() {
    for (name, _) in PRESETS {
        let (instance, mut bytes) = (Recipe::preset(name).unwrap().generate().unwrap(), Vec::new());
        instance.write(&mut bytes).unwrap();
        assert!(parse_instance(&bytes).unwrap().instance == instance, "{name}");
    }
}

#[test]
fn ranges_overlap_and_tightness_are_honoured() {
    let base = Recipe {
        libraries: 30,
        score: [5, 9],
        library_size: [200, 300],
        signup_days: [4, 4],
        ..Recipe::default()
    };
    let measure = |recipe: Recipe| Statistics::new(&recipe.generate().unwrap());
    let [apart, mixed, shared] =
        [0, 50, 100].map(|overlap| measure(Recipe { overlap, ..base.clone() }));
    assert!(
        apart.holders.max == 1
            && apart.held_books > mixed.held_books
            && mixed.held_books > shared.held_books
    );
    assert!((shared.scores.min, shared.scores.max) == (5, 9) && shared.library_sizes.min >= 200);
    assert_eq!(
        [0, 50, 99].map(|t| measure(Recipe { tightness: Some(t), ..base.clone() }).most_signups),
        [30, 15, 1]
    );
}

#[test]
fn impossible_recipes_are_explained() {
    let base = Recipe::default;
    for (recipe, words) in [
        (Recipe { books: 10, ..base() }, "cannot hold 300 of 10 books"),
        (Recipe { overlap: 0, ..base() }, "add books or overlap"),
        (Recipe { score: [9, 2], ..base() }, "above the greatest"),
        (Recipe { days: 1, ..base() }, "no library could sign up"),
        (Recipe { libraries: 0, ..base() }, "libraries must be from 1"),
        (Recipe { paired: true, libraries: 7, ..base() }, "even number"),
    ] {
        assert!(recipe.generate().is_err_and(|cause| cause.to_string().contains(words)), "{words}");
    }
}

#[test]
fn skew_makes_a_few_books_very_popular() {
    let most_holders = |skew| {
        Statistics::new(&Recipe { skew, ..Recipe::default() }.generate().unwrap()).holders.max
    };
    assert!(most_holders(0) < 20 && most_holders(50) > 150);
}
