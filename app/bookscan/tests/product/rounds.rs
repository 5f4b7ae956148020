//! `score`, `store`, `solve` on a folder, and that no command loses a better submission.

use serde_json::{Value, json};

use crate::sandbox::{SMALL, Sandbox, eventually, repository};

/// For `small.txt`: 36, 9 and 4 points.
const OPTIMAL: &str = "2\n0 4\n0 1 2 3\n1 3\n4 5 6\n";
const POOR: &str = "1\n0 1\n2\n";
const POOREST: &str = "1\n2 1\n7\n";

/// With `input/a_small.txt`, `input/b_medium.txt` and some source code.
fn round() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("input/a_small.txt", SMALL);
    sandbox.write("input/b_medium.txt", sandbox.read("medium.txt"));
    sandbox.write("input/solve.py", "print(1)\n");
    sandbox
}

fn stored(sandbox: &Sandbox) -> Value {
    sandbox.run("store --json").json()["instances"].clone()
}

#[test]
fn score_adds_up_the_best_valid_files_and_fails_on_an_invalid_one() {
    let sandbox = round();
    sandbox.write("output/A.sol", POOR);
    sandbox.write("output/A.sol.old", POOREST);
    let board = sandbox.run("score input output --json").says(0, "").json();
    let (small, medium) = (&board["instances"][0], &board["instances"][1]);
    assert_eq!((&board["total"], &board["problems"]), (&json!(9), &json!([])));
    assert!(small["submission"].as_str().unwrap().ends_with("A.sol"));
    assert!(
        [&medium["submission"], &medium["score"], &medium["best_known"]]
            .iter()
            .all(|field| field.is_null())
    );
    sandbox.run("score input output --csv").says(0, "\nTotal,9,");
    sandbox.run("score input output --markdown").says(0, "| Total | 9 |");

    sandbox.write("output/a2.sol", "1\n0 3\n[2, 4, 0]\n");
    sandbox.run("score input output").says(1, "a2.sol: line 3");
    sandbox.run("score input absent").says(2, "absent: cannot read");
    sandbox.run("score output").says(2, "no instance");
    sandbox.run("scroe input").says(2, "neither a file nor a command");
}

#[test]
fn solving_a_folder_follows_its_names_and_writes_only_improvements() {
    let sandbox = round();
    sandbox.write("output/A.sol", POOR);
    let board = sandbox.run("solve input -o output --iterations 2 --json").says(0, "(+27)").json();
    let medium = sandbox.score("medium.txt", "output/B.sol");
    assert_eq!(
        (sandbox.score("small.txt", "output/A.sol"), &board["total"]),
        (36, &json!(36 + medium))
    );
    assert_eq!(board, sandbox.run("score input output --json").json());

    sandbox.write("output/A.sol", OPTIMAL);
    sandbox.run("solve input -o output --algorithm ga --time 0.01").says(0, "36, already optimal");
    assert_eq!(sandbox.read("output/A.sol"), OPTIMAL);
    sandbox
        .run("solve input -o new/folder --algorithm ga --time 0.01")
        .says(0, "already optimal; wrote");
    assert!(sandbox.score("medium.txt", "new/folder/b_medium.out") >= medium);
    sandbox.run("solve input").says(2, "-o FOLDER");
    sandbox.run("solve input -o small.txt").says(2, "need a folder");
}

#[test]
fn one_instance_that_fails_does_not_end_the_rest() {
    let sandbox = round();
    sandbox.write("output/a.out", POOR);
    let mut permissions = sandbox.path("output/a.out").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(sandbox.path("output/a.out"), permissions).unwrap();
    let board = sandbox.run("solve input -o output --iterations 1 --json").says(2, "1 of 2").json();
    assert_eq!(board["total"], 9 + sandbox.score("medium.txt", "output/b.out"));
}

#[cfg(unix)]
#[test]
fn a_round_is_remembered_as_it_runs_and_ctrl_c_keeps_what_there_is() {
    let sandbox = Sandbox::new();
    sandbox.write("input/a.txt", sandbox.read("medium.txt"));
    sandbox.write("input/b.txt", SMALL);
    let child = sandbox.start("solve input -o output --algorithm ils --time 600 --threads 1");
    assert!(eventually(|| stored(&sandbox)[0]["score"].as_u64() > Some(0)));
    crate::sandbox::interrupt(&child);
    crate::sandbox::Ran::of(child).says(0, "stopped before 1 instance");
    assert_eq!(stored(&sandbox)[0]["score"], sandbox.score("medium.txt", "output/a.out"));
}

#[test]
fn a_better_submission_is_kept_beside_the_output_and_stays() {
    let sandbox = Sandbox::new();
    sandbox.run("solve medium.txt --iterations 40 --threads 1 -o out.txt").says(0, "");
    let best = sandbox.read("out.txt");
    let weak = "solve medium.txt --algorithm ga --set population=2 --set climb_tries=1 --iterations 1 -o out.txt";
    sandbox.run(&format!("{weak} --keep-better")).says(0, "left alone");
    assert_eq!(sandbox.read("out.txt"), best);
    sandbox.run(weak).says(0, "kept as out.txt.best");
    assert!(sandbox.score("medium.txt", "out.txt") < sandbox.score("medium.txt", "out.txt.best"));
    sandbox.write("nothing.txt", "0\n");
    sandbox.run("check medium.txt nothing.txt --repair out.txt").says(0, "now scores 0");
    assert_eq!(sandbox.read("out.txt.best"), best);
}

#[test]
fn no_submission_is_written_over_an_instance() {
    let sandbox = Sandbox::new();
    sandbox.write("poor.txt", POOR);
    sandbox.run("solve medium.txt --time 600 -o small.txt").says(2, "holds an instance");
    sandbox.run("check small.txt poor.txt --repair medium.txt").says(2, "holds an instance");
    sandbox.write("out.txt", OPTIMAL);
    sandbox.write("out.txt.best", SMALL);
    sandbox.run("check small.txt poor.txt --repair out.txt").says(0, "kept as out.txt.best-2");
    assert_eq!(
        ["small.txt", "out.txt.best", "out.txt.best-2"].map(|name| sandbox.read(name)),
        [SMALL, SMALL, OPTIMAL]
    );
}

#[test]
fn solve_fills_the_store_and_experiments_do_not() {
    let sandbox = Sandbox::new();
    sandbox
        .run("experiment small.txt --algorithm ils --seeds 1 --iterations 1 -o study")
        .says(0, "");
    assert_eq!(stored(&sandbox), json!([]));
    sandbox.run("solve small.txt").says(0, "");
    sandbox.run("score small.txt").says(0, "small.txt: 36 (bookscan solve");
    sandbox.run("store").says(0, "1,000,000,000 bytes");
    sandbox.run("store --clear").says(0, "forgot 1 instance");
    assert_eq!(stored(&sandbox), json!([]));

    let blocked = Sandbox::new();
    blocked.write("home", "a file");
    blocked.run("solve small.txt -o out.txt").says(0, "warning: the result is not remembered");
}

/// Never edit the sample: add a folder for each new version of the store.
#[test]
fn the_first_version_of_the_store_opens_whole() {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&repository().join("app/bookscan/tests/compatibility/store-v1"), "home/best");
    let row = sandbox.run("score small.txt --json").json()["instances"][0].clone();
    assert_eq!([&row["remembered"], &row["upper_bound"]], [36, 36]);
    sandbox.run("score small.txt").says(0, "(bookscan solve, Auto)");
}
