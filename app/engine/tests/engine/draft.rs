//! The draft, through the context that operators get.

use bookscan_engine::schedule::{Solutions, empty_schedule};
use bookscan_model::judge;
use bookscan_plugin_api::Edit;
use bookscan_plugin_api::testing::TestRun;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::schedule::edit;
use crate::{medium, tiny};

#[derive(Debug, Clone)]
enum Action {
    Apply(Vec<Edit>),
    Append(u32),
    Undo(usize),
}

fn action() -> impl Strategy<Value = Action> {
    prop_oneof![
        3 => prop::collection::vec(edit(), 1..3).prop_map(Action::Apply),
        2 => (0..7u32).prop_map(Action::Append),
        1 => (0..8usize).prop_map(Action::Undo),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn undoing_to_any_mark_restores_the_schedule_and_its_marginal_gains(
        seed in 0..100_000u64,
        actions in prop::collection::vec(action(), 1..40),
    ) {
        let instance = tiny::instance(seed);
        let mut schedule = empty_schedule(instance.clone());
        let state = |schedule: &bookscan_engine::schedule::Schedule| {
            let margins: Vec<_> = instance.libraries().map(|l| (schedule.gain(0, l), schedule.loss(l))).collect();
            (schedule.solution(), schedule.order().to_vec(), margins)
        };
        let mut states = vec![state(&schedule)];
        for action in actions {
            let before = schedule.score() as i64;
            match action {
                Action::Apply(edits) => {
                    let expected = schedule.evaluate(&edits);
                    prop_assert_eq!(schedule.draft(&edits), expected);
                    prop_assert_eq!(schedule.score() as i64 - before, expected.unwrap_or(0));
                }
                Action::Append(library) => {
                    let gain = schedule.gain(usize::MAX, library);
                    prop_assert_eq!(schedule.append(library).is_ok(), instance.libraries().contains(&library));
                    prop_assert_eq!(schedule.score() as i64 - before, gain as i64);
                }
                Action::Undo(length) => schedule.shorten_draft(length),
            }
            prop_assert_eq!(judge(&instance, &schedule.solution().submission).score(), Some(schedule.score()));
            states.truncate(schedule.draft_length() + 1);
            match states.get(schedule.draft_length()) {
                Some(earlier) => prop_assert_eq!(earlier, &state(&schedule)),
                None => states.push(state(&schedule)),
            }
        }
    }
}

#[test]
fn a_plugins_unit_test_scores_edits_as_the_engine_does() {
    let (instance, mut text) = (medium(1), Vec::new());
    instance.write(&mut text).unwrap();
    let mut run = TestRun::parse(&String::from_utf8(text).unwrap()).unwrap();
    let mut schedule = empty_schedule(instance.clone());
    for library in instance.libraries() {
        let edits =
            [Edit::Insert { position: library as usize % 3 * schedule.order().len() / 3, library }];
        assert_eq!(
            run.with_context(|context| context.apply(&edits)),
            Ok(schedule.draft(&edits).ok())
        );
    }
    assert_eq!(run.schedule().order(), schedule.order());

    let twice =
        [Edit::Remove { position: 0 }, Edit::Insert { position: 0, library: schedule.order()[1] }];
    let invalid = run.with_context(|context| context.apply(&twice)).unwrap_err();
    assert_eq!((invalid.index(), invalid.edit()), (1, twice[1]));
    assert!(invalid.to_string().ends_with("the library is signed already"), "{invalid}");
    let error = TestRun::parse("2 1 3\n5 6\n1 1 1\n2\n").err().unwrap().to_string();
    assert!(error.starts_with("line 4: a book's id"), "{error}");
}
