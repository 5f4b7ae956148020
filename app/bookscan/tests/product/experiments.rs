use std::time::SystemTime;

use crate::sandbox::{PROGRAM, Ran, SMALL, Sandbox, eventually};

const STUDY: &str = "experiment small.txt medium.txt --algorithm ils --algorithm ga --seeds 3 --iterations 2 --set patience=200 --set population=4";

/// Instance, algorithm, seed and score of each run.
fn scores(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let table = sandbox.read(&format!("{folder}/runs.csv"));
    table
        .lines()
        .skip(1)
        .map(|line| line.split(',').take(4).collect::<Vec<_>>().join(","))
        .collect()
}

fn records(sandbox: &Sandbox) -> Vec<(std::path::PathBuf, SystemTime)> {
    let files = sandbox.path("out/runs").read_dir().into_iter().flatten().flatten();
    let records =
        files.filter(|file| file.path().extension().is_some_and(|extension| extension == "json"));
    records.map(|file| (file.path(), file.metadata().unwrap().modified().unwrap())).collect()
}

#[test]
fn every_run_is_stored_with_a_submission_that_scores_what_the_table_says() {
    let sandbox = Sandbox::new();
    sandbox
        .run(&format!("{STUDY} -o out"))
        .says(0, "12 of 12 runs")
        .says(0, "2 instances are too few for a general verdict");
    let table = sandbox.read("out/runs.csv");
    assert!(
        table.starts_with("instance,algorithm,seed,score,seconds,") && table.lines().count() == 13
    );
    for row in table.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>()) {
        assert_eq!(sandbox.score(row[0], &format!("out/{}", row[9])).to_string(), row[3]);
    }
    assert!(sandbox.read("out/summary.csv").contains("small.txt,ils,3,36,36.0,36.0,0.0,"));
}

#[cfg(unix)]
#[test]
fn after_ctrl_c_and_kill_9_the_same_command_loses_and_repeats_nothing() {
    let sandbox = Sandbox::new();
    let command = "experiment medium.txt --algorithm ils --seeds 12 --time 0.25 --jobs 1 -o out";
    let interrupted = sandbox.start(command);
    assert!(eventually(|| records(&sandbox).len() >= 2));
    crate::sandbox::interrupt(&interrupted);
    Ran::of(interrupted).says(0, "will run the rest");
    let (mut killed, so_far) = (sandbox.start(command), records(&sandbox).len());
    assert!(eventually(|| records(&sandbox).len() > so_far));
    killed.kill().and_then(|()| killed.wait()).unwrap();
    let before = records(&sandbox);
    sandbox.run(command).says(0, "12 of 12 runs");
    assert!(before.len() < 12 && before.iter().all(|record| records(&sandbox).contains(record)));
    assert!(!sandbox.read("out/runs.csv").contains("user"));
}

#[test]
fn a_folder_with_anything_else_in_it_is_left_alone() {
    let sandbox = Sandbox::new();
    sandbox.run("experiment small.txt --seeds 2 --time 5 -o out").says(0, "");
    let before = sandbox.read("out/experiment.json");
    sandbox
        .run("experiment small.txt --seeds 2 --time 6 -o out")
        .says(2, "for auto, stop.seconds is 5 there and 6 here");
    sandbox.write("small.txt", SMALL.replace("6 3 9", "6 3 8"));
    sandbox
        .run("experiment small.txt --seeds 2 --time 5 -o out")
        .says(2, "content of small.txt differs");
    assert_eq!(sandbox.read("out/experiment.json"), before);
    sandbox.write("thesis/chapter.tex", "words");
    sandbox.run("experiment small.txt -o thesis").says(2, "other files");
    assert_eq!(sandbox.path("thesis").read_dir().unwrap().count(), 1);
}

#[test]
fn an_unreadable_instance_fails_alone_and_runs_once_it_is_mended() {
    let sandbox = Sandbox::new();
    for (name, content) in
        [("=1+1", SMALL), ("broken.txt", "8 3"), ("README.md", "notes"), ("deeper/=1+1", SMALL)]
    {
        sandbox.write(&format!("set/{name}"), content);
    }
    sandbox.run("experiment set --seeds 1 -o out").says(2, "broken.txt: line 1");
    assert_eq!(scores(&sandbox, "out"), ["'=1+1,auto,1,36", "'=1+1 (2),auto,1,36"]);
    sandbox.write("set/broken.txt", SMALL);
    sandbox.run("experiment set --seeds 1 -o out").says(0, "3 of 3 runs");
}

#[test]
fn grids_and_plugins_expand_into_configurations() {
    let sandbox = Sandbox::new();
    sandbox.faulty_plugin("", "plain.so");
    let command = "experiment small.txt --algorithm ils --seeds 1 --iterations 1 --plugin plain.so --with-and-without --grid alpha=1,2 -o out";
    sandbox.run(command).says(0, "");
    let names = ["ils alpha=1", "ils alpha=2", "ils + faulty alpha=1", "ils + faulty alpha=2"];
    assert_eq!(scores(&sandbox, "out"), names.map(|name| format!("small.txt,{name},1,36")));
    sandbox.faulty_plugin("-O2", "plain.so");
    sandbox.run(command).says(2, "different experiment");
    sandbox.run("experiment small.txt --grid alhpa=1,2 -o other").says(2, "no setting alhpa");
    sandbox
        .run("experiment small.txt --grid plugin_moves.absent.weight=1,2 -o other")
        .says(2, "no loaded plugin");
}

#[test]
fn shards_in_separate_folders_merge_into_the_same_tables() {
    let sandbox = Sandbox::new();
    for options in ["-o whole", "--shard 1/2 -o first", "--shard 2/2 -o second"] {
        sandbox.run(&format!("{STUDY} {options}")).says(0, "");
    }
    assert_eq!(scores(&sandbox, "first").len(), 6);
    sandbox.run("merge first second -o merged").says(0, "12 of 12 runs");
    assert_eq!(scores(&sandbox, "merged"), scores(&sandbox, "whole"));
    sandbox.run("experiment small.txt --algorithm ils --seeds 1 -o stranger").says(0, "");
    sandbox.run("merge first stranger -o mixed").says(2, "different experiment");
    sandbox.run(&format!("{STUDY} --shard 0/2 -o none")).says(2, "I from 1 to N");
}

#[test]
#[ignore = "needs GNU parallel; .ci/run installs it and runs this"]
fn gnu_parallel_spreads_shards_over_one_folder() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{STUDY} -o whole")).says(0, "");
    let spread = sandbox
        .command(
            "parallel",
            &format!("-j 3 {PROGRAM} {STUDY} --jobs 1 --shard {{}}/3 -o spread ::: 1 2 3"),
        )
        .spawn();
    Ran::of(spread.unwrap()).says(0, "12 of 12 runs");
    assert_eq!(scores(&sandbox, "spread"), scores(&sandbox, "whole"));
}

#[test]
fn a_damaged_run_is_set_aside_and_made_again_or_taken_from_another_part() {
    let sandbox = Sandbox::new();
    let study = "experiment small.txt --algorithm ils --seeds 4 --iterations 2 --set patience=50";
    let file = |seed: u64, end: &str| format!("out/runs/1-small-1-ils-seed{seed}.{end}");
    let damage = || {
        sandbox.write(&file(1, "json"), &sandbox.read(&file(1, "json"))[..99]);
        sandbox.write(
            &file(2, "json"),
            sandbox.read(&file(2, "json")).replace("\"score\": 36", "\"score\": 99"),
        );
        sandbox.write(&file(3, "txt"), "0\n");
    };
    sandbox.run(&format!("{study} -o sound")).says(0, "4 of 4 runs");
    sandbox.copy_in(&sandbox.path("sound"), "out");

    damage();
    sandbox
        .run("merge out -o out")
        .says(0, "1 of 4 runs")
        .says(0, "it says 99, but its submission scores 36");
    sandbox.run(&format!("{study} -o out")).says(0, "set aside").says(0, "4 of 4 runs");
    assert_eq!(scores(&sandbox, "out"), scores(&sandbox, "sound"));
    assert_eq!(sandbox.read(&file(3, "txt.damaged")), "0\n");

    // Away from the instance, the checksums still tell.
    damage();
    std::fs::remove_file(sandbox.path("small.txt")).unwrap();
    sandbox
        .run("merge out sound -o out")
        .says(0, "has changed since the run")
        .says(0, "4 of 4 runs");
    assert_eq!(scores(&sandbox, "out"), scores(&sandbox, "sound"));

    sandbox.write(&file(4, "json"), "{\"version\": 99}");
    sandbox.run("merge sound -o out").says(0, "newer bookscan");
    assert_eq!(sandbox.read(&file(4, "json")), "{\"version\": 99}");
}

#[test]
fn a_study_grows_by_only_the_missing_runs_and_ends_as_if_it_were_made_at_once() {
    let sandbox = Sandbox::new();
    let sorted =
        |folder| scores(&sandbox, folder).into_iter().collect::<std::collections::BTreeSet<_>>();
    sandbox.run(&format!("{STUDY} -o whole")).says(0, "");
    let flags = "--iterations 2 --set patience=200 --set population=4";
    for folder in ["out", "part"] {
        sandbox
            .run(&format!(
                "experiment medium.txt --algorithm ga --seed 2 --seeds 2 {flags} -o {folder}"
            ))
            .says(0, "2 of 2 runs");
    }
    let before = records(&sandbox);
    sandbox.run(&format!("{STUDY} -o out")).says(0, "12 of 12 runs");
    assert!(before.iter().all(|record| records(&sandbox).contains(record)));
    assert_eq!(sorted("out"), sorted("whole"));

    sandbox.run(&format!("experiment small.txt medium.txt --algorithm ils --algorithm ga --seeds 1 {flags} -o other")).says(0, "");
    sandbox.run("merge part other -o merged").says(0, "6 of 8 runs");
    assert!(sorted("merged").is_subset(&sorted("whole")));
}

#[test]
fn the_papers_preset_says_how_long_it_takes_and_gives_way_to_flags() {
    let sandbox = Sandbox::new();
    sandbox
        .run("experiment small.txt --preset paper --jobs 1 --shard 11/11 -o none")
        .says(0, "0 of 10 runs");
    let manifest: serde_json::Value =
        serde_json::from_str(&sandbox.read("none/experiment.json")).unwrap();
    for (configuration, name) in
        manifest["configurations"].as_array().unwrap().iter().zip(["ils", "ga"])
    {
        let settings = &configuration["settings"];
        assert!(
            configuration["name"] == name
                && settings["stop"]["seconds"] == 600.0
                && settings["threads"] == 1
        );
    }
    sandbox
        .run("experiment medium.txt --preset paper --time 0.1 --seeds 2 -o out")
        .says(0, "4 runs to make, which will take");
}
