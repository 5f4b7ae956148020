use serde_json::json;

use crate::sandbox::{Sandbox, repository};

#[test]
fn solve_proves_a_small_instance_and_writes_what_check_scores_the_same() {
    let sandbox = Sandbox::new();
    let result = sandbox.run("solve small.txt -o out.txt --seed 4 --json").json();
    let fields =
        ["score", "upper_bound", "optimal", "seed", "stopped_by"].map(|name| result[name].clone());
    assert_eq!(fields, [json!(36), json!(36), json!(true), json!(4), json!("optimal")]);
    assert_eq!(sandbox.score("small.txt", "out.txt"), 36);
}

#[test]
fn an_iteration_limit_replaces_the_time_limit_and_repeats_byte_for_byte() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "quick.ron",
        "(stop: (seconds: 0.001), ils: (patience: 100), ga: (population: 4, climb_tries: 20))",
    );
    for algorithm in ["auto", "ils", "ga"] {
        for output in ["a.txt", "b.txt"] {
            let command = format!(
                "solve medium.txt --algorithm {algorithm} --settings quick.ron --iterations 12 --threads 2 --json -o {output}"
            );
            assert_eq!(sandbox.run(&command).json()["stopped_by"], "iterations");
        }
        assert_eq!(sandbox.read("a.txt"), sandbox.read("b.txt"));
    }
}

#[test]
fn a_start_is_improved_in_place_and_an_invalid_one_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("start.txt", "1\n2 1\n7\n");
    sandbox.run("solve small.txt --start start.txt -o start.txt").says(0, "optimal");
    assert_eq!(sandbox.score("small.txt", "start.txt"), 36);
    sandbox.write("bad.txt", "1\n2 1\n0\n");
    sandbox
        .run("solve small.txt --start bad.txt")
        .says(2, "bad.txt: line 3: library 2 does not hold book 0");
}

#[test]
fn check_tells_invalid_from_unusable_and_repairs_into_another_file() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.txt", "2\n0 2\n2 2\n7 1\n1\n");
    let verdict = sandbox.run("check small.txt bad.txt --json").says(1, "").json();
    assert_eq!((&verdict["valid"], &verdict["score"]), (&json!(false), &json!(null)));
    assert_eq!(
        (&verdict["findings"][0]["code"], &verdict["findings"][1]["line"]),
        (&json!("unknown_library"), &json!(3))
    );
    sandbox.run("check small.txt bad.txt --repair good.txt").says(1, "Removed second mentions");
    assert_eq!(sandbox.score("small.txt", "good.txt"), 9);
    sandbox.run("check small.txt bad.txt --repair bad.txt").says(2, "is an input");
    sandbox.run("check good.txt small.txt").says(2, "wrong order");
    sandbox.run("check small.txt small.txt").says(1, "looks like an instance");
    sandbox.run("check small.txt absent.txt").says(2, "absent.txt: cannot read");
}

#[test]
fn printed_settings_are_read_back_and_their_faults_are_placed() {
    let sandbox = Sandbox::new();
    let defaults = sandbox.run("settings").out;
    let utf16: Vec<u8> = format!("\u{FEFF}{defaults}")
        .replace('\n', "\r\n")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    sandbox.write("saved", utf16);
    assert_eq!(sandbox.run("settings saved").out, defaults);
    sandbox.write("bad.ron", "(\n  ga: (\n    population: 1,\n  ),\n)");
    sandbox
        .run("solve small.txt --settings bad.ron")
        .says(2, "bad.ron: line 3: ga.population must be a whole number from 2");
    sandbox.run("solve small.txt --set alpha=-1").says(2, "construction.alpha must be");
}

#[test]
fn info_and_export_lp_describe_the_instance() {
    let sandbox = Sandbox::new();
    let info = sandbox.run("info small.txt --json").json();
    assert_eq!(
        [&info["books"], &info["libraries"], &info["days"], &info["bounds"]["paper"]],
        [8, 3, 5, 42]
    );
    sandbox.run("export-lp small.txt --model paper -o model.lp").says(0, "");
    assert!(sandbox.read("model.lp").contains("p_0_1"));
    sandbox.run("generate --books 50 --libraries 2000 --days 99 -o wide.txt").says(0, "");
    sandbox.run("export-lp wide.txt --model paper -o wide.lp").says(2, "over the limit");
    assert!(!sandbox.path("wide.lp").exists());
}

/// Also the test that a seed gives the same file everywhere.
#[test]
fn the_samples_are_what_their_documented_commands_generate() {
    let (sandbox, samples) = (Sandbox::new(), repository().join("instances"));
    let readme = std::fs::read_to_string(samples.join("README.md")).unwrap();
    let commands: Vec<&str> =
        readme.lines().filter_map(|line| line.strip_prefix("bookscan ")).collect();
    assert_eq!(commands.len(), samples.read_dir().unwrap().count() - 1);
    for command in commands {
        let name = command.rsplit(' ').next().unwrap();
        sandbox.run(command).says(0, "");
        assert!(
            sandbox.read(name) == std::fs::read_to_string(samples.join(name)).unwrap(),
            "{name}"
        );
    }
    sandbox
        .run("generate --books 5 --libraries 2 --days 9 --library-size 6-8 -o x.txt")
        .says(2, "cannot hold");
}

#[test]
#[ignore = "needs cbc; .ci/run installs it and runs this"]
fn milp_honours_the_time_limit_and_says_how_to_get_a_solver() {
    let sandbox = Sandbox::new();
    let result = sandbox.run("solve medium.txt --algorithm milp --time 1 --json -o out.txt").json();
    assert_eq!(
        (&result["stopped_by"], result["score"].as_u64()),
        (&json!("time"), Some(sandbox.score("medium.txt", "out.txt")))
    );
    let without = sandbox
        .command(crate::sandbox::PROGRAM, "solve small.txt --algorithm milp")
        .env("PATH", "")
        .spawn();
    crate::sandbox::Ran::of(without.unwrap()).says(2, "apt install coinor-cbc");
}

#[test]
fn a_target_or_a_stall_stops_a_run_and_is_named() {
    let sandbox = Sandbox::new();
    let ending = |rule: &str| {
        sandbox.run(&format!("solve medium.txt --algorithm ils --time 1000 {rule} --json")).json()["stopped_by"].clone()
    };
    assert_eq!([ending("--target 1000"), ending("--stall 0.05")], ["target", "stagnation"]);
    sandbox.run("solve medium.txt --target 0").says(2, "--target");
}
