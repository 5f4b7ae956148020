//! The user's own work in the window: sources, versions, and an undo that outlives it.

use egui::Key;

use crate::sandbox::{SMALL, Sandbox, repository};
use crate::window_harness::Window;

/// For `small.txt`: 9 and 25 points.
const POOR: &str = "1\n0 1\n2\n";
const FAIR: &str = "1\n0 4\n2 4 0 1\n";

fn round() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("round/in/a.txt", SMALL);
    sandbox.write("round/in/b.txt", "3 1 5\n1 2 3\n3 1 1\n0 1 2\n");
    sandbox.write("round/output/a.out", POOR);
    sandbox.write("round/rival/a.out", FAIR);
    sandbox
}

#[test]
fn every_total_stays_in_sight_and_undo_works_after_a_restart() {
    let sandbox = round();
    let before = sandbox.tree("round");
    let mut window = Window::open(&sandbox, &["round"]);
    window.see("output | 9 | rival | 25 | Best of all | 25 |");
    window.click("Solve all");
    window.see("output | 9 | rival | 25 | Auto | 42 | Best of all | 42 |");
    window.click("Save all");
    window.see("a.out | replaced | 9 | 36 | b.out | new");
    window.harness.key_press(Key::Enter);
    window.until("the dialog to go", |window| !window.text().contains("Will score"));
    assert_eq!(sandbox.tree("round"), before);
    window.click("Save all");
    window.click("Save and replace");
    window.see("output (yours) | 9 | output v2 | 42 | rival | 25 | Auto | 42 |");
    drop(window);

    let mut window = Window::open(&sandbox, &[]);
    window.see("output (yours) | 9 | output v2 | 42 | rival | 25 | Auto | 42 |");
    window.choose(["More for the scoreboard", "Undo a save…"]);
    window.see("a.out | put back as it was | b.out | removed");
    window.click("Undo");
    window.see("output v3 | 9 | rival | 25 | Auto | 42 |");
    assert_eq!(sandbox.tree("round"), before);
}

#[test]
fn looking_at_a_round_that_was_solved_before_changes_nothing() {
    let sandbox = round();
    sandbox.run("solve round/in -o elsewhere").says(0, "");
    let before = sandbox.tree("round");
    let mut window = Window::open(&sandbox, &["round"]);
    window.see("Best of all | 42 |");
    window.shortcut(Key::Q);
    assert!(!window.text().contains("Save before going on?"));
    window.harness.key_press(Key::Enter);
    window.harness.run_steps(5);
    drop(window);
    assert_eq!(sandbox.tree("round"), before);
}

#[test]
fn a_version_is_compared_named_opened_and_restored() {
    let sandbox = round();
    let mut window = Window::open(&sandbox, &["round/in", "round/rival"]);
    window.click("History");
    window.see("rival v1 scores 25 on 1 instance.");
    window.choose(["More for this version", "Name v1…"]);
    window.enter("Name", "greedy");
    window.see("rival greedy scores 25");
    sandbox.write("round/rival/a.out", POOR);
    window.see("rival v2 scores 16 less than rival greedy: none rose, and a.txt fell by 16.");
    window.click("greedy");
    window.click("Open submissions");
    window.see("this schedule: 25");
    window.click("History");
    window.choose(["More for this version", "Restore greedy…"]);
    window.see("a.out | replaced | 9 | 25");
    window.click("Restore and replace");
    window.see("Restored 1 submission of rival greedy.");
    assert_eq!(sandbox.read("round/rival/a.out"), FAIR);
}

#[test]
fn a_sample_does_not_join_the_users_round() {
    let sandbox = round();
    sandbox.copy_in(&repository().join("instances/tiny.txt"), "tiny.txt");
    let mut window = Window::open(&sandbox, &["tiny.txt"]);
    window.click("Solve");
    window.see("proved optimal");
    window.drop_file("round");
    window.see("output | 9 | rival | 25 | Best of all | 25 | Proved optimal | 0 of 2");
    window.shortcut(Key::Q);
    drop(window);
    let mut window = Window::open(&sandbox, &[]);
    window.see("Best of all | 25 |");
    assert!(!window.text().contains("tiny.txt"));
}
