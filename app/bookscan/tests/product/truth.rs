//! One fact has one value, in every command and on every page.

use bookscan_model::{gap_percent, grouped, written_gap};
use egui::Key;

use crate::sandbox::{SMALL, Sandbox};
use crate::window_harness::Window;

#[test]
fn the_bound_the_gap_and_the_points_left_are_the_same_everywhere() {
    let sandbox = Sandbox::new();
    sandbox.write("round/medium.txt", sandbox.read("medium.txt"));
    let crude = sandbox.run("info medium.txt --json").json()["upper_bound"].as_u64().unwrap();
    // Only a study has worked on the bound.
    sandbox
        .run("experiment medium.txt --algorithm auto --seeds 1 --iterations 25 -o study")
        .says(0, "");
    let bound = sandbox.run("info medium.txt --json").json()["proved_bound"].as_u64().unwrap();
    assert!(bound < crude && sandbox.read("study/summary.csv").contains(&format!(",{bound},")));

    let solved = sandbox
        .run("solve medium.txt --algorithm ils --iterations 1 --threads 1 -o round/medium.out");
    let score = sandbox.score("medium.txt", "round/medium.out");
    let gap = |bound: u64| format!("gap {}", written_gap(gap_percent(score as f64, bound as f64)));
    solved
        .says(0, &format!("bound  {} ({}; an earlier run proved it)", grouped(bound), gap(bound)));
    let row = &sandbox.run("score round --json").json()["instances"][0];
    assert_eq!([&row["upper_bound"], &row["points_left"]], [bound, bound - score]);

    // The window tightens the bound further by itself, so each page is held to what the history has by then.
    let mut window = Window::open(&sandbox, &["round"]);
    let known = || sandbox.run("info medium.txt --json").json()["proved_bound"].as_u64().unwrap();
    window.click("medium.out");
    for key in [Key::Num2, Key::Num3] {
        window.shortcut(key);
        window.until("the standing", |window| {
            let bound = known();
            window.text().contains(&format!(
                "{}  of at most {}  ·  {}",
                grouped(score),
                grouped(bound),
                gap(bound)
            ))
        });
    }
    window.shortcut(Key::B);
    window.until("the row", |window| {
        let bound = known();
        window.text().contains(&format!(
            "{} | {} | to the bound",
            grouped(bound),
            grouped(bound - score)
        ))
    });
}

#[test]
fn a_file_with_a_published_name_and_other_content_gets_one_line() {
    let sandbox = Sandbox::new();
    sandbox.write("round/b_read_on.txt", SMALL);
    let line =
        "b_read_on.txt differs from the published b_read_on, whose best score does not apply to it";
    for command in [
        "info round/b_read_on.txt",
        "solve round/b_read_on.txt",
        "score round",
        "solve round -o out",
    ] {
        assert_eq!(sandbox.run(command).err.matches(line).count(), 1, "{command}");
    }
    assert!(!sandbox.run("info small.txt").err.contains("differs"));
    let mut window = Window::open(&sandbox, &["round"]);
    window.see(line);
    window.shortcut(Key::B);
    window.see(line);
}
