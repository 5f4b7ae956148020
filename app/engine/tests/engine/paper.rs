use bookscan_engine::settings::{Algorithm, FIELDS, Settings, Slot};

use crate::{counted, medium, solve, tiny};

/// Whether changing one setting changes the course of a run on one of a few instances.
fn matters(base: &Settings, name: &str, value: &str) -> bool {
    let mut changed = base.clone();
    changed.set(name, value).expect("the setting exists");
    (1..=4).any(|seed| {
        let [a, b] = [base, &changed].map(|settings| solve(&medium(seed), settings));
        a.best != b.best || a.tried() != b.tried()
    })
}

#[test]
fn alpha_and_beta_change_the_construction() {
    let mut base = counted(Algorithm::Ils, 1);
    base.ils.patience = 1;
    assert!(matters(&base, "alpha", "1.4"));
    assert!(matters(&base, "beta", "0"));
    assert!(matters(&base, "tune", "true"));
    assert!(!matters(&base, "population", "50"));
}

#[test]
fn every_weight_and_every_ils_and_ga_setting_changes_a_run() {
    let mut ils = counted(Algorithm::Ils, 12);
    ils.ils.restart_after = 2;
    for field in FIELDS.iter().filter(|field| field.path.starts_with("moves.")) {
        let other_value = match (field.slot)(&mut Settings::default()) {
            Slot::Flag(_) => "true",
            Slot::Real(&mut 0.0, ..) => "20",
            _ => "0",
        };
        assert!(matters(&ils, field.path, other_value), "{} changes no run", field.path);
    }
    for (name, value) in [
        ("rcl_size", "0.6"),
        ("patience", "50"),
        ("accept_worse", "1"),
        ("perturbation", "0.01"),
        ("restart_after", "0"),
        ("polish", "false"),
        ("construction", "sorted"),
        ("acceptance", "sometimes_worse"),
        ("home_acceptance", "not_worse"),
    ] {
        assert!(matters(&ils, name, value), "{name}");
    }
    for (name, value) in [
        ("population", "5"),
        ("tournament", "1"),
        ("elites", "0"),
        ("crossover_probability", "0"),
        ("mutation_probability", "0.3"),
        ("climb_tries", "9"),
    ] {
        assert!(matters(&counted(Algorithm::Ga, 3), name, value), "{name}");
    }
}

#[test]
fn ils_and_ga_nearly_always_find_the_optimum_of_tiny_instances() {
    for algorithm in [Algorithm::Ils, Algorithm::Ga] {
        let found = (0..200).filter(|&seed| {
            let instance = tiny::instance(seed);
            let (score, optimum) =
                (solve(&instance, &counted(algorithm, 8)).best.score, tiny::optimum(&instance));
            assert!(score <= optimum);
            score == optimum
        });
        assert!(found.count() >= 196, "{algorithm:?}");
    }
}
