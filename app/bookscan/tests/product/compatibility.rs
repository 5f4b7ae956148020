//! What earlier releases wrote, or were built against, still works. Never edit the samples: add a
//! folder for each new format version.

use std::path::PathBuf;

use bookscan_engine::settings::{Algorithm, Settings};
use serde_json::Value;

use crate::sandbox::{Sandbox, repository};
#[cfg(feature = "gui")]
use crate::window_harness::Window;

fn sample(name: &str) -> PathBuf {
    repository().join("app/bookscan/tests/compatibility/v1").join(name)
}

#[test]
fn settings_keep_every_value() {
    let read = |name| {
        let stored = std::fs::read_to_string(sample(name)).unwrap();
        let settings = Settings::from_ron(&stored, &[]).unwrap();
        let written = settings.to_ron(&[], false);
        for line in stored.lines().filter(|line| !line.contains("//") && !line.contains("version"))
        {
            assert!(written.contains(line), "{line}");
        }
        settings
    };
    let [first, second, third] =
        ["home/settings.ron", "../settings-v2.ron", "../settings-v3.ron"].map(read);
    assert_eq!((first.algorithm, first.construction.alpha), (Algorithm::Ga, 1.25));
    assert_eq!(second.operators.acceptance, "frozen_acceptance");
    assert_eq!(third.algorithm_name(), "frozen");
}

#[cfg(feature = "gui")]
#[test]
fn preferences_and_an_autosave_open_in_the_window() {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&sample("home"), "home");
    let mut window = Window::open(&sandbox, &[]);
    window.see("scores 36 was autosaved");
    window.see("libbookscan_killer.so");
    window.click("Ask next time");
    window.see("remembered.txt");
    window.show_settings();
    assert_eq!(
        (window.value("construction.alpha"), window.context().theme()),
        ("1.25".into(), egui::Theme::Light)
    );
    drop(window);

    let mut window = Window::open(&sandbox, &[]);
    window.click("Recover");
    window.save_submission("out.txt");
    assert_eq!(sandbox.score("small.txt", "out.txt"), 36);
    drop(window);
    assert_eq!(sandbox.path("home/autosave").read_dir().unwrap().count(), 0);
}

#[test]
fn an_experiment_opens_whole_and_resumes() {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&sample("experiment"), "old");
    let ran = sandbox
        .run("experiment small.txt --algorithm ils --seeds 2 --iterations 1 -o old")
        .says(0, "2 of 2 runs");
    assert!(!ran.err.contains("warning"), "{}", ran.err);
    let stored = std::fs::read_to_string(sample("experiment/runs.csv")).unwrap();
    for (before, now) in stored.lines().zip(sandbox.read("old/runs.csv").lines()) {
        assert!(now.starts_with(before), "{now}");
    }
    sandbox
        .run("experiment small.txt --algorithm ils --algorithm ga --seeds 3 --iterations 1 -o old")
        .says(0, "6 of 6 runs");
    sandbox.run("report old").says(0, "scored the same in every run");
}

#[test]
fn plugins_written_for_the_first_abi_and_api_pass_the_check() {
    let sandbox = Sandbox::new();
    sandbox.compile_c(&sample("plugin.c"), &sample(""), "", "old.so");
    let in_rust =
        sandbox.rust_plugin("old", Some(&std::fs::read_to_string(sample("plugin.rs")).unwrap()));
    for library in ["old.so", &in_rust] {
        assert!(
            !sandbox
                .run(&format!("plugin check {library}"))
                .says(0, "passed")
                .out
                .contains("never proposed")
        );
    }
}

#[test]
fn json_keeps_every_field_and_its_type() {
    fn keeps(old: &Value, new: &Value) -> bool {
        match (old, new) {
            (Value::Object(old), Value::Object(new)) => {
                old.iter().all(|(key, old)| new.get(key).is_some_and(|new| keeps(old, new)))
            }
            (Value::Array(old), Value::Array(new)) => {
                old.first().zip(new.first()).is_some_and(|(old, new)| keeps(old, new))
            }
            _ => std::mem::discriminant(old) == std::mem::discriminant(new),
        }
    }
    let sandbox = Sandbox::new();
    sandbox.write("late.txt", "1\n2 2\n7 2\n");
    let stored: Value =
        serde_json::from_slice(&std::fs::read(sample("outputs.json")).unwrap()).unwrap();
    for (command, old) in stored.as_object().unwrap() {
        assert!(keeps(old, &sandbox.run(command).json()), "{command}");
    }
}

#[test]
fn an_experiment_with_failed_runs_and_disabled_operators_keeps_its_tables() {
    keeps_its_tables("../experiment-v2", "lost an operator");
}

#[test]
fn an_experiment_with_programs_and_a_plugins_algorithm_keeps_its_tables() {
    keeps_its_tables("../experiment-v3", "frozen");
}

fn keeps_its_tables(folder: &str, words: &str) {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&sample(folder), "old");
    let ran = sandbox.run("merge old -o new").says(0, "failed in 1 of 1 run").says(0, words);
    assert!(!ran.err.contains("warning"), "{}", ran.err);
    for table in ["runs.csv", "summary.csv", "comparison.csv", "operators.csv"] {
        let (stored, written) =
            (sandbox.read(&format!("old/{table}")), sandbox.read(&format!("new/{table}")));
        assert_eq!(stored.lines().count(), written.lines().count(), "{table}");
        for (before, now) in stored.lines().zip(written.lines()) {
            assert!(now.starts_with(before), "{now}");
        }
    }
}

#[cfg(feature = "gui")]
#[test]
fn preferences_keep_the_round_and_the_program() {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&sample("../preferences-v2.ron"), "home/preferences.ron");
    let mut window = Window::open(&sandbox, &[]);
    window.click("Algorithm");
    window.click("My program…");
    assert_eq!(
        [window.value("Command"), window.value("Run it in")],
        ["mine: python3 greedy.py {seed}", "/round"]
    );
    drop(window);
    assert!(sandbox.read("home/preferences.ron").contains("/round/input"));
}
