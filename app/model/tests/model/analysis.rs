use bookscan_model::breakdown::Breakdown;
use bookscan_model::comparison::{ChangeKind, compare};
use bookscan_model::read::parse_submission;
use bookscan_model::statistics::{Scarce, Statistics};
use bookscan_model::{counted, grouped};

use crate::instance;

fn breakdown(text: &str) -> Breakdown {
    Breakdown::new(&instance(), &parse_submission(&instance(), text.as_bytes()).usable)
}

#[test]
fn a_breakdown_accounts_for_days_libraries_and_books() {
    let parts = breakdown("2\n0 3\n2 4 0\n1 1\n6\n");
    assert_eq!(parts.score_by_day, [(2, 9), (3, 16), (4, 30)]);
    let first = &parts.rows[0];
    assert_eq!(
        (first.ready_day, first.done_day, first.slots, first.score, first.sole_score),
        (1, 4, 4, 22, 15)
    );
    assert_eq!(parts.explain(&instance(), 6), "Shipped by library 1; scanned on day 3.");
    assert_eq!(
        parts.explain(&instance(), 5),
        "Missed: library 1 has a free slot but does not list it."
    );
    assert_eq!(parts.explain(&instance(), 7), "Missed: no library that holds it is signed.");
}

#[test]
fn a_comparison_accounts_for_every_point() {
    let (before, after) = (breakdown("2\n0 3\n2 4 0\n1 1\n6\n"), breakdown("1\n1 3\n4 5 6\n"));
    let changes = compare(&instance(), &before, &after);
    let summary: Vec<_> =
        changes.iter().map(|change| (change.library, change.kind, change.score)).collect();
    assert_eq!(summary, [(0, ChangeKind::Dropped, -15), (1, ChangeKind::Shifted, 2)]);
    assert_eq!(after.score as i64 - before.score as i64, -13);
    assert_eq!(compare(&instance(), &before, &before), []);
}

#[test]
fn statistics_tell_what_is_scarce() {
    let scarce = |preset| {
        Statistics::new(
            &bookscan_model::generator::Recipe::preset(preset).unwrap().generate().unwrap(),
        )
        .scarce
    };
    assert_eq!((scarce("c"), scarce("e")), (Scarce::Days, Scarce::Slots));
    assert_eq!(Statistics::new(&instance()).scores.bars.iter().sum::<u64>(), 8);
}

#[test]
fn numbers_are_written_for_people() {
    assert_eq!(
        [
            grouped(-1_234_567),
            grouped(999),
            counted(1, "day"),
            counted(2, "day"),
            counted(1000, "library")
        ],
        ["-1,234,567", "999", "1 day", "2 days", "1,000 libraries"]
    );
}
