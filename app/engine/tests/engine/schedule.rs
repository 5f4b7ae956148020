use bookscan_engine::best_books;
use bookscan_engine::schedule::{Solutions, Trial, empty_schedule};
use bookscan_model::judge;
use bookscan_plugin_api::Edit;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::tiny;

/// Mostly valid on a tiny instance, and sometimes not.
pub fn edit() -> impl Strategy<Value = Edit> {
    (0..9, 0..4usize, 0..4usize, 0..7u32, 0..13u32).prop_map(
        |(kind, position, other, library, book)| match kind {
            0..3 => Edit::Insert { position: position / 2, library },
            3 => Edit::Remove { position },
            4 => Edit::Replace { position, library },
            5 => Edit::Swap { first: position, second: other },
            6 => Edit::Relocate { from: position, to: other },
            7 => Edit::Ship { library, book },
            _ => Edit::Drop { book },
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_edits_leave_a_schedule_that_the_judge_scores_alike(
        seed in 0..100_000u64,
        trials in prop::collection::vec((prop::collection::vec(edit(), 1..4), any::<bool>()), 1..60),
    ) {
        let instance = tiny::instance(seed);
        let mut schedule = empty_schedule(instance.clone());
        for (edits, keep) in trials {
            let (before, order) = (schedule.solution(), schedule.order().to_vec());
            let change = schedule.evaluate(&edits).ok();
            match schedule.apply(&edits, before.score) {
                Trial::Scored(score) => {
                    prop_assert_eq!(change, Some(score as i64 - before.score as i64));
                    prop_assert_eq!(judge(&instance, &schedule.solution().submission).score(), Some(score));
                    if keep {
                        schedule.keep();
                        continue;
                    }
                }
                Trial::Hopeless => prop_assert!(change.is_some_and(|change| change < 0)),
                Trial::Unchanged => prop_assert_eq!(change, Some(0)),
                Trial::Invalid(_) => prop_assert_eq!(change, None),
            }
            schedule.undo();
            prop_assert_eq!((schedule.solution(), schedule.order()), (before, &order[..]));
        }
    }

    #[test]
    fn exact_assignment_matches_brute_force(seed in 0..100_000u64, turn in 0..6usize) {
        let instance = tiny::instance(seed);
        let mut order: Vec<u32> = instance.libraries().collect();
        order.rotate_left(turn % instance.library_count());
        let solution = best_books(&instance, &order);
        prop_assert_eq!(solution.score, tiny::best_for_order(&instance, &order));
        prop_assert_eq!(judge(&instance, &solution.submission).score(), Some(solution.score));
    }
}
