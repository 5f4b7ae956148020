use std::sync::Arc;

use bookscan_engine::milp::Program;
use bookscan_engine::run::{Job, Run};
use bookscan_engine::settings::{Algorithm, Model, Settings};
use bookscan_model::generator::Recipe;

use crate::{solve, tiny};

/// `BOOKSCAN_SOLVER` names another solver to try.
#[test]
#[ignore = "needs cbc; .ci/run installs it and runs this"]
fn a_real_solver_proves_the_brute_force_optimum_with_both_models() {
    let solver = std::env::var("BOOKSCAN_SOLVER").unwrap_or("cbc".into());
    let modest = (0..260)
        .map(tiny::instance)
        .filter(|one| one.days() < 1000 && one.scores().iter().all(|&s| s <= 2000));
    for (index, instance) in modest.enumerate() {
        for model in Model::ALL {
            // With an iteration limit the run waits for the solver even if its start meets a bound.
            let mut settings = crate::counted(Algorithm::Milp, 1_000_000);
            (settings.milp.model, settings.milp.solver) = (model, solver.clone());
            let (result, optimum) = (solve(&instance, &settings), tiny::optimum(&instance));
            assert_eq!(
                (result.best.score, result.bound, result.notices),
                (optimum, Some(optimum), vec![]),
                "{index} {model:?}"
            );
        }
    }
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
fn a_model_that_is_too_large_is_refused() {
    let instance = Arc::new(
        Recipe { libraries: 1500, library_size: [1, 5], ..Recipe::default() }.generate().unwrap(),
    );
    assert!(Program::new(&instance, Model::Paper).is_err_and(|cause| cause.contains("strong")));
    assert!(Program::new(&instance, Model::Strong).is_ok());
}
