use bookscan_engine::operators::exercise::cases;
use bookscan_engine::operators::{built_in, configure};
use bookscan_engine::run::{Job, Run};
use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_plugin_api::host::{OperatorKind, OperatorSource, adapters};
use bookscan_plugin_api::{Context, Edit, Move, Parameter, Parameters};

use crate::{counted, finish, medium};

struct Tunable;

impl Move for Tunable {
    const NAME: &str = "tunable";
    const DESCRIPTION: &str = "";
    const PARAMETERS: &[Parameter] =
        &[Parameter::integer("span", 3, 1..=9, ""), Parameter::flag("eager", false, "")];

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn propose(&mut self, _: &mut Context, edits: &mut Vec<Edit>) {
        edits.push(Edit::Swap { first: 0, second: 0 });
    }
}

#[test]
fn the_built_in_operators_pass_the_check_that_plugins_get() {
    for source in built_in() {
        let proposals = cases(3)
            .iter()
            .map(|case| case.exercise(&source, &[], 30, true, &mut || true))
            .sum::<Result<usize, _>>();
        assert!(proposals.unwrap() > 0, "{}", source.name);
    }
}

#[test]
fn swap_signed_gains_where_slots_bind() {
    let mut settings = counted(Algorithm::Ils, 2);
    settings.set("swap_signed", "20").unwrap();
    let result = finish(Job::new(medium(1), settings));
    let report = result.moves.iter().find(|one| one.name == "swap_signed").unwrap();
    assert!(report.tally.gain > 0 && report.tally.rejected == 0, "{report:?}");
}

#[test]
fn the_default_weights_are_the_moves_own() {
    for one in configure(&Settings::default(), &[]).unwrap() {
        assert_eq!(one.weight, one.source.weight);
        assert_eq!(one.values, one.source.parameters.iter().map(|p| p.default).collect::<Vec<_>>());
    }
}

#[test]
fn a_plugins_parameters_are_checked_only_while_it_is_loaded() {
    let loaded = [OperatorSource::of::<adapters::Move<Tunable>>()];
    let text = |body: &str| format!("(\nplugin_moves: {{\n\"tunable\": {{\n{body}}}}})");
    let settings = Settings::from_ron(&text("\"span\": 7, \"eager\": true"), &loaded).unwrap();
    assert_eq!(configure(&settings, &loaded).unwrap().pop().unwrap().values, [7.0, 1.0]);
    for (body, cause) in [
        ("\"span\": 2.5", "whole number from 1 to 9"),
        ("\"eager\": 1", "true or false"),
        ("\"spam\": 1", "does not exist"),
    ] {
        let error = Settings::from_ron(&text(body), &loaded).unwrap_err();
        assert!(error.line == 4 && error.cause.contains(cause), "{error}");
        let kept = Settings::from_ron(&text(body), &[]).unwrap();
        assert_eq!(Settings::from_ron(&kept.to_ron(&[], false), &[]), Ok(kept));
    }
}

#[test]
fn a_move_that_changes_nothing_is_not_counted_and_no_moves_are_refused() {
    let mut settings = counted(Algorithm::Ils, 2);
    built_in()
        .iter()
        .filter(|one| one.kind == OperatorKind::Move)
        .for_each(|one| settings.set(&one.name, "0").unwrap());
    let mut job = Job::new(medium(1), settings);
    assert!(Run::start(job.clone()).unwrap_err().to_string().contains("weight 0"));
    job.solver.plugin_operators = vec![OperatorSource::of::<adapters::Move<Tunable>>()];
    let result = finish(job);
    assert_eq!((result.moves.len(), result.tried()), (1, 0));
}
