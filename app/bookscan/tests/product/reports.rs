//! `bookscan report`, and the same in the window.

use crate::sandbox::Sandbox;
#[cfg(feature = "gui")]
use crate::window_harness::Window;

const HOSTILE: &str = "=<script>&\\x_{%$Ж";

fn with_study_and_sheet() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("experiment small.txt medium.txt --algorithm ils --seeds 2 --iterations 1 --set patience=50 -o study").says(0, "");
    sandbox.write("theirs.csv", format!("Instance;Algorithm;Score\nset/SMALL;{HOSTILE};30\nmedium.txt;{HOSTILE};1.000,5\nother;{HOSTILE};7\n"));
    sandbox
}

#[test]
fn a_sheet_joins_a_study_and_names_stay_text_in_every_file() {
    let sandbox = with_study_and_sheet();
    let report = sandbox.run("report study theirs.csv -o out --json").json();
    assert_eq!(
        (&report["ranking"][0]["name"], &report["pairs"][0]["wins"]),
        (&"ils".into(), &2.into())
    );
    assert!(report["pairs"][0]["p"].is_null() && report["left_out"][0]["instance"] == "other");
    let page = sandbox.read("out/report.html");
    assert!(
        page.contains("&lt;script&gt;")
            && !page.contains("<script")
            && page.contains("bookscan experiment small.txt")
    );
    assert!(sandbox.read("out/ranking.csv").contains("\n'=<script>"));
    assert!(sandbox.read("out/report.tex").contains(r"\&\textbackslash{}x\_\{\%\${[}U+0416]"));
    for figure in [
        "mean_ranks",
        "performance_profile",
        "box_plots",
        "time_to_target",
        "2-medium-score_over_time",
    ] {
        assert!(
            page.contains(&sandbox.read(&format!("out/figures/{figure}.svg")))
                && sandbox.path(&format!("out/figures/{figure}.png")).exists()
        );
    }
    sandbox.write("out/best.csv", sandbox.read("theirs.csv"));
    sandbox.run("report out/best.csv -o out").says(2, "best.csv");
    assert_eq!(sandbox.read("out/best.csv"), sandbox.read("theirs.csv"));
}

#[test]
fn gaps_are_to_the_tightest_bound_in_the_history() {
    let sandbox = with_study_and_sheet();
    sandbox.run("report study -o before").says(0, "");
    assert!(sandbox.read("before/best.csv").contains("small.txt,36,40,crude"));
    sandbox.run("solve small.txt").says(0, "optimal");
    sandbox.run("report study -o after").says(0, "");
    sandbox.run("merge study -o study").says(0, "");
    assert!(sandbox.read("after/best.csv").contains("small.txt,36,36,reached"));
    assert!(
        sandbox.read("study/summary.csv").contains("small.txt,ils,2,36,36.0,36.0,0.0,36,0.0000")
    );
}

#[cfg(feature = "gui")]
#[test]
fn the_window_reports_grows_and_merges_a_study() {
    let sandbox = with_study_and_sheet();
    sandbox.run("experiment small.txt --algorithm auto --seeds 1 -o other").says(0, "");
    let mut window = Window::open(&sandbox, &[]);
    for name in ["Experiments", "More for experiments", "Open results…"] {
        window.click(name);
    }
    window.give_path("study");
    window.choose(["More for experiments", "Add runs…"]);
    window.enter("Number of seeds", "3");
    window.click("Start the experiment");
    window.see("6 of its 6 runs");
    window.choose(["More for experiments", "Merge…"]);
    window.give_path("other");
    window.see("has only 7 of its 8 runs");
    window.choose(["More for experiments", "Add scores…"]);
    window.give_path("theirs.csv");
    window.click("More for experiments");
    window.see("Drop the added scores");
    window.click("More for experiments");
    for page in ["Tests and tables", "Plots of all instances", "Plots of one instance"] {
        window.choose(["Results to show", page]);
    }
    window.click("Save the report…");
    window.give_path("out");
    window.see("report.html, with its tables");
    assert!(sandbox.read("out/ranking.csv").lines().count() == 4);
}
