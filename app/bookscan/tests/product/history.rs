//! Sources on the scoreboard, `history`, and which of the user's files a round may replace.

use serde_json::{Value, json};

use crate::sandbox::{SMALL, Sandbox, repository};

/// For `small.txt`: 9 and 25 points.
const POOR: &str = "1\n0 1\n2\n";
const FAIR: &str = "1\n0 4\n2 4 0 1\n";

fn fields(list: &Value, names: &[&str]) -> Value {
    let of_one = |item: &Value| names.iter().map(|name| item[name].clone()).collect::<Value>();
    list.as_array().unwrap().iter().map(of_one).collect()
}

#[test]
fn each_source_keeps_its_total_through_a_solve() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.txt", SMALL);
    sandbox.write("in/b.txt", "3 1 5\n1 2 3\n3 1 1\n0 1 2\n");
    sandbox.write("=mine/a.out", POOR);
    sandbox.write("their_work/a.out", FAIR);
    let sources = || {
        fields(
            &sandbox.run("score in =mine their_work --json").json()["sources"],
            &["name", "total", "scores"],
        )
    };
    assert_eq!(sources(), json!([["=mine", 9, [9, null]], ["their_work", 25, [25, null]]]));
    sandbox.run("score in =mine their_work --csv").says(0, "counted_to,'=mine,their_work\n");
    sandbox.run("score in =mine their_work --all").says(0, "=mine/a.out");
    sandbox.run("solve in -o =mine").says(0, "=mine (yours)");
    let expected = json!([
        ["=mine (yours)", 9, [9, null]],
        ["=mine", 42, [36, 6]],
        ["their_work", 25, [25, null]],
        ["Auto", 42, [36, 6]]
    ]);
    assert_eq!(sources(), expected);
}

#[test]
fn versions_are_listed_compared_named_and_restored() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.txt", SMALL);
    for text in [FAIR, FAIR, POOR] {
        sandbox.write("out/a.out", text);
        sandbox.run("score in out").says(0, "");
    }
    sandbox.run("solve medium.txt --iterations 1").says(0, "");
    sandbox.run("history --name 1 greedy").says(0, "out v1 is called greedy");
    sandbox.run("history --name 2 greedy").says(2, "has that name already");
    sandbox.run("history --name 2 1").says(2, "number of a version");
    sandbox
        .run("history")
        .says(0, "out v2 scores 16 less than out greedy: none rose, and a.txt fell by 16.");
    let versions = |paths| {
        fields(
            &sandbox.run(&format!("history {paths} --json")).json()["versions"],
            &["source", "label", "total"],
        )
    };
    assert_eq!(versions("in"), json!([["out", "greedy", 25], ["out", "v2", 9]]));
    assert_eq!((versions("out"), &versions("")[2][0]), (versions("in"), &json!("Auto")));
    assert_eq!(sandbox.run("history --compare v2 greedy --json").json()["change"], 16);

    sandbox.run("history --restore greedy").says(0, "which scores 25");
    assert_eq!(sandbox.read("out/a.out"), FAIR);
    sandbox.run("history --restore 3").says(2, "add -o FOLDER");
    sandbox.run("history --restore 3 -o runs").says(0, "");
    sandbox.score("medium.txt", "runs/medium.out");
    sandbox.run("history --restore v1").says(2, "give the id");
    sandbox.run("history --clear").says(0, "no versions yet");
    sandbox.run("store").says(0, "2 instances");
}

#[test]
fn a_round_leaves_the_users_records_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.txt", SMALL);
    for name in ["a_9.out", "a_2020-02-20.txt", "v1/a.out", "mine.txt"] {
        sandbox.write(&format!("out/{name}"), POOR);
    }
    sandbox.write("out/a.in", "20 5\n3 4 6 9 11\n");
    let mut expected = sandbox.tree("out");
    sandbox.run("score in out").says(0, "passed over out/a.in");
    sandbox.run("solve in -o out").says(0, "");
    assert_eq!(sandbox.score("small.txt", "out/a.out"), 36);
    expected.insert("a.out".into(), sandbox.read("out/a.out").into());
    assert_eq!(sandbox.tree("out"), expected);
}

/// Never edit the sample: add a folder for each new version of the history.
#[test]
fn the_first_version_of_the_history_opens_whole() {
    let sandbox = Sandbox::new();
    sandbox
        .copy_in(&repository().join("app/bookscan/tests/compatibility/history-v1"), "home/history");
    let versions =
        fields(&sandbox.run("history --json").json()["versions"], &["source", "label", "total"]);
    assert_eq!(versions, json!([["out", "first try", 9], ["Auto", "v1", 36], ["out", "v2", 36]]));
    let row = sandbox.run("score small.txt --json").json()["instances"][0].clone();
    assert_eq!([&row["remembered"], &row["upper_bound"]], [36, 36]);
    sandbox.run("undo --dry-run").says(0, "out/a.out");
    sandbox.run("history --restore 1 -o back").says(0, "");
    assert_eq!(sandbox.read("back/a.out"), POOR);
}
