use std::sync::Arc;

use bookscan_engine::milp::Program;
use bookscan_engine::run::{Job, Run};
use bookscan_engine::settings::{Algorithm, Model, Settings};
use bookscan_model::generator::Recipe;

use crate::{solve, tiny};

/// Whatever the solver says, the bound is true. On modest numbers its schedule is optimal too.
fn agrees_with_brute_force(solver: &str) {
    for seed in 0..200 {
        let instance = if seed < 150 { tiny::instance(seed) } else { tiny::long_deadline(seed) };
        let optimum = tiny::optimum(&instance);
        let is_modest = instance.days() < 1000 && instance.scores().iter().all(|&s| s <= 2000);
        for model in Model::ALL {
            // With an iteration limit the run waits for the solver even if its start meets a bound.
            let mut settings = crate::counted(Algorithm::Milp, 1_000_000);
            (settings.milp.model, settings.milp.solver) = (model, solver.into());
            let result = solve(&instance, &settings);
            let case = format!("{seed} {model:?} {:?}", result.notices);
            assert!(result.bound >= Some(optimum), "{case}");
            assert!(!result.is_optimal() || result.best.score == optimum, "{case}");
            assert!(result.is_optimal() || (!is_modest && !result.notices.is_empty()), "{case}");
        }
    }
}

#[test]
#[ignore = "needs cbc; .ci/run installs it and runs this"]
fn cbc_never_makes_a_false_proof() {
    agrees_with_brute_force("cbc");
}

#[test]
#[ignore = "needs highs; .ci/run installs it and runs this"]
fn highs_never_makes_a_false_proof() {
    agrees_with_brute_force("highs");
}

#[test]
fn a_missing_solver_is_explained_before_the_run() {
    let mut settings = Settings { algorithm: Algorithm::Milp, ..Settings::default() };
    settings.milp.solver = "no-such-cbc".into();
    assert!(
        Run::start(Job::new(tiny::instance(1), settings))
            .unwrap_err()
            .to_string()
            .contains("coinor-cbc")
    );
}

#[test]
fn days_on_which_no_library_can_be_ready_are_not_in_the_model() {
    for seed in 0..200 {
        let mut text = Vec::new();
        Program::new(&tiny::instance(seed), Model::Strong).unwrap().write(&mut text).unwrap();
        assert!(text.len() < 50_000, "seed {seed}: {} bytes", text.len());
    }
}

#[test]
fn a_model_that_is_too_large_is_refused() {
    let instance = Arc::new(
        Recipe { libraries: 1500, library_size: [1, 5], ..Recipe::default() }.generate().unwrap(),
    );
    assert!(
        Program::new(&instance, Model::Paper)
            .is_err_and(|cause| cause.to_string().contains("strong"))
    );
    assert!(Program::new(&instance, Model::Strong).is_ok());
}
