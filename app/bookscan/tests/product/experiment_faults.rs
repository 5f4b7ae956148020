//! Experiments tell the truth about plugins.

use crate::sandbox::{Ran, Sandbox, eventually};
#[cfg(feature = "gui")]
use crate::window_harness::Window;

const STUDY: &str = "experiment medium.txt --algorithm ils --set patience=100 --plugin mine.so";

fn column(sandbox: &Sandbox, table: &str, header: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_path(sandbox.path(table)).unwrap();
    let index = reader.headers().unwrap().iter().position(|other| other == header).unwrap();
    reader.records().map(|row| row.unwrap()[index].to_owned()).collect()
}

#[test]
fn a_crash_fails_its_run_alone_and_is_not_repeated() {
    let sandbox = Sandbox::new();
    for flag in ["SEGFAULT", "EXIT"] {
        sandbox.unruly_plugin(&format!("-D{flag} -DPRINT"), "mine.so");
        let command = format!("{STUDY} --iterations 1 --seeds 2 --with-and-without -o {flag}");
        let verdict =
            "ils + unruly failed in 2 of 2 runs: move unruly_move of plugin unruly crashed";
        sandbox.run(&command).says(2, verdict).says(2, "4 of 4 runs").says(2, "a word on stdout");
        let stopped_by = column(&sandbox, &format!("{flag}/runs.csv"), "stopped_by");
        assert_eq!(stopped_by, ["iterations", "iterations", "failure", "failure"]);
        assert_eq!(column(&sandbox, &format!("{flag}/summary.csv"), "failed"), ["0", "2"]);
        assert!(sandbox.read(&format!("{flag}/summary.md")).contains("There is no verdict"));
        assert!(!sandbox.run(&command).says(2, verdict).err.contains("a word on stdout"));
        sandbox.run(&format!("merge {flag} -o merged-{flag}")).says(0, verdict);
    }

    #[cfg(feature = "gui")]
    {
        let mut window = Window::open(&sandbox, &[]);
        window.click("Experiments");
        window.choose(["More for experiments", "Open results…"]);
        window.give_path("SEGFAULT");
        window.see("failed in 2 of 2 runs");
        window.choose(["Results to show", "Summary"]);
        window.see("Failed");
        window.choose(["Results to show", "Operators"]);
        window.see("replace_library");
    }
}

#[test]
fn a_hang_fails_its_run_with_or_without_a_time_limit() {
    let sandbox = Sandbox::new();
    sandbox.unruly_plugin("-DHANG", "mine.so");
    let studies = ["--time 2 -o timed", "--iterations 1 -o counted"]
        .map(|options| sandbox.start(&format!("{STUDY} --seeds 1 {options}")));
    for study in studies {
        Ran::of(study).says(2, "failed in 1 of 1 run: move unruly_move of plugin unruly hung");
    }
}

#[test]
fn an_operator_that_is_only_slow_is_neither_failed_nor_disabled() {
    let sandbox = Sandbox::new();
    sandbox.unruly_plugin("-DSLOW", "mine.so");
    sandbox.run(&format!("{STUDY} --seeds 2 --time 1 -o out")).says(0, "2 of 2 runs");
    assert_eq!(column(&sandbox, "out/runs.csv", "problem"), ["", ""]);
}

#[test]
fn a_disabled_operator_is_reported_and_never_scores_the_same() {
    let sandbox = Sandbox::new();
    sandbox.unruly_plugin("-DFAIL", "mine.so");
    let ran = sandbox
        .run("experiment small.txt --algorithm ils --iterations 2 --seeds 3 --plugin mine.so --with-and-without -o out")
        .says(0, "lost an operator in 3 of 3 runs: move unruly_move of plugin unruly was disabled")
        .says(0, "out of ideas");
    assert!(!ran.out.contains("scored the same"), "{}", ran.out);
    assert_eq!(column(&sandbox, "out/summary.csv", "mean"), ["36.0", "36.0"]);
    assert_eq!(column(&sandbox, "out/summary.csv", "disabled"), ["0", "3"]);
    assert_eq!(column(&sandbox, "out/comparison.csv", "winner"), [""]);
}

#[test]
fn a_run_in_its_own_process_is_the_run_that_solve_makes() {
    let sandbox = Sandbox::new();
    sandbox.unruly_plugin("", "mine.so");
    sandbox
        .run(&format!("{STUDY} --iterations 3 --seeds 1 --seed 7 -o out"))
        .says(0, "unruly_move");
    let solve = STUDY.replace("experiment", "solve");
    let solved = sandbox
        .run(&format!("{solve} --iterations 3 --seed 7 --threads 1 -o alone.txt --json"))
        .json();
    let submission = &column(&sandbox, "out/runs.csv", "submission")[0];
    assert_eq!(sandbox.read(&format!("out/{submission}")), sandbox.read("alone.txt"));

    let [names, tries] =
        ["operator", "tried"].map(|header| column(&sandbox, "out/operators.csv", header));
    for row in solved["moves"].as_array().unwrap() {
        let index = names.iter().position(|name| row["name"] == **name).unwrap();
        assert_eq!(tries[index], row["tried"].to_string());
    }
}

#[test]
fn a_rebuild_in_mid_study_changes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.unruly_plugin("", "mine.so");
    sandbox.unruly_plugin("-DABORT", "next.so");
    let study = sandbox.start(&format!("{STUDY} --time 0.3 --seeds 5 --jobs 1 -o out"));
    assert!(eventually(|| sandbox.path("out/experiment.json").exists()));
    std::fs::rename(sandbox.path("next.so"), sandbox.path("mine.so")).unwrap();
    Ran::of(study).says(0, "5 of 5 runs");
}

#[cfg(unix)]
#[test]
fn the_process_of_a_run_ends_with_the_study_and_is_no_failure() {
    use std::io::{BufRead, BufReader};

    let sandbox = Sandbox::new();
    sandbox.unruly_plugin("-DPRINT -DSLOW", "mine.so");
    for is_killed in [false, true] {
        let mut study = sandbox.start(&format!("{STUDY} --time 100000 --seeds 1 -o out"));
        let mut lines = BufReader::new(study.stderr.take().unwrap()).lines().map(Result::unwrap);
        assert!(lines.any(|line| line == "a word on stdout"));
        if is_killed {
            study.kill().unwrap()
        } else {
            crate::sandbox::interrupt(&study)
        }
        assert_eq!(study.wait().unwrap().success(), !is_killed);
        // The stream ends only when the run's process, which shares it, has ended too.
        let rest = std::thread::spawn(move || lines.count());
        assert!(eventually(|| rest.is_finished()));
        assert_eq!(sandbox.path("out/runs").read_dir().unwrap().count(), 0);
    }
}
