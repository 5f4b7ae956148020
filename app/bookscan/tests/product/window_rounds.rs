//! A whole round in the window: the scoreboard, watching, and never losing a better schedule.

use egui::Key;

use crate::sandbox::{SMALL, Sandbox};
use crate::window_harness::Window;

/// For `small.txt`. They score 1, 25 and 36.
const POOR: &str = "1\n0 1\n3\n";
const FAIR: &str = "1\n0 4\n2 4 0 1\n";
const BEST: &str = "2\n0 4\n2 4 0 1\n1 3\n6 5 4\n";

fn round() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("home/settings.ron", "(threads: 1, stop: (seconds: 0.3))");
    sandbox.write("round/in/a.txt", SMALL);
    sandbox.write("round/in/b.txt", sandbox.read("medium.txt"));
    sandbox.write("round/out/A.sol", POOR);
    sandbox.write("round/solve.py", "print(1)\n");
    sandbox
}

#[test]
fn one_drop_gives_the_total_and_two_clicks_improve_and_save_everything() {
    let sandbox = round();
    sandbox.write("round/out/a_broken.sol", "1\n0 2\n3 3\n");
    let mut window = Window::open(&sandbox, &[]);
    window.drop_file("round");
    window.see("Best of all | 1 |");
    window.see("library 0 lists book 3 twice");
    assert!(!window.text().contains("solve.py"));
    window.click("Solve all");
    window.see("Solve all has finished");
    window.click("Save all");
    window.click("Save and replace");
    window.see("Saved 2 improvements");
    let total = sandbox.score("small.txt", "round/out/A.sol")
        + sandbox.score("medium.txt", "round/out/B.sol");
    window.see(&format!("The total is {}.", bookscan_model::grouped(total)));
    assert!(!window.text().contains("not in a file yet"));

    window.click("Undo that");
    window.click("Undo");
    window.see("2 better schedules are not in a file yet");
    assert_eq!(
        (sandbox.read("round/out/A.sol").as_str(), sandbox.path("round/out/B.sol").exists()),
        (POOR, false)
    );
    window.choose(["More for the scoreboard", "Export scoreboard as Markdown"]);
    window.give_path("board.md");
    window.until("the export", |_| sandbox.read("board.md").contains("| a.txt | 36 |"));
}

#[test]
fn the_views_follow_a_watched_file_and_its_better_self_is_remembered() {
    let sandbox = round();
    let mut window = Window::open(&sandbox, &["round/in/a.txt", "round/out"]);
    window.see("this schedule: 1");
    sandbox.write("round/out/A.sol", FAIR);
    window.see("A.sol now scores 25 (+24).");
    window.see("this schedule: 25");
    sandbox.write("round/out/A.sol", POOR);
    window.see("A.sol now scores 1 (-24).");
    window.see("Remembered best");
    drop(window);

    let mut window = Window::open(&sandbox, &["round/in/a.txt", "round/out"]);
    window.see("Remembered best");
    window.click("Remembered best");
    window.save_submission("back.txt");
    assert_eq!(sandbox.score("small.txt", "back.txt"), 25);
    window.click("File");
    window.click("Remembered schedules…");
    window.see("1 instance in");
    window.click("Clear…");
    window.click("Forget them");
    window.see("Cleared the remembered");
}

#[test]
fn saving_over_a_better_file_says_both_scores_and_keeps_the_better_beside_it() {
    let sandbox = round();
    let mut window = Window::open(&sandbox, &["round/in/a.txt", "round/out/A.sol"]);
    window.click("Solve");
    window.see("scored 36: proved optimal");
    window.save_submission("best.txt");
    window.until("the star to go", |window| !window.text().contains("not in a file"));

    window.click("A.sol");
    window.click("Save submission");
    window.see("Note that the best schedule is best.txt, with 36.");
    window.give_path("best.txt");
    window.see("best.txt scores 36.");
    window.see("A.sol scores 1, which is 35 points less.");
    window.click("Replace");
    window.see("which scores 1. The better one is kept as best.txt.best.");
    assert_eq!(sandbox.score("small.txt", "best.txt.best"), 36);
}

#[test]
fn switching_keeps_a_run_going_and_each_view_follows_the_selection() {
    let sandbox = round();
    sandbox.write(
        "home/settings.ron",
        "(algorithm: ils, threads: 1, stop: (seconds: 0), construction: (alpha: 2))",
    );
    sandbox.write("round/out/a_best.sol", BEST);
    let mut window = Window::open(&sandbox, &["round"]);
    window.click("b.txt");
    window.click("Solve");
    window.see("ILS with threads=1, seconds=0, alpha=2");
    window.click("a.txt");
    window.click("Validate");
    window.see("a_best.sol has 0 errors and 1 warning.");
    window.click("A.sol");
    window.see("A.sol breaks no rule.");
    assert!(!window.text().contains("warning"));
    window.see("Solving b.txt.");

    window.click("Rename…");
    window.enter("Name", "first try");
    window.see("first try breaks no rule.");
    window.click("Remove the schedule");
    window.see("a_best.sol has");
    window.click("Undo that");
    window.see("first try breaks no rule.");
    window.click("b.txt");
    window.click("Run");
    window.see("now: iterated local search");
}

#[test]
fn numbers_are_read_whole_or_marked_and_a_reset_can_be_undone() {
    let sandbox = Sandbox::new();
    sandbox.write("home/settings.ron", "(algorithm: ils)");
    let mut window = Window::open(&sandbox, &[]);
    window.enter("Time limit", "2 min");
    window.click("Settings");
    window.enter("construction.rcl_size", "0,5");
    window.enter("moves.shuffle_length", "50,000");
    window.enter("construction.beta", "1,500");
    window.see("This could mean 1.5 or 1500; type one of those. 0.1 stays in use.");
    window.click("Reset");
    assert_eq!(window.value("construction.rcl_size"), "0.05");
    window.click("Undo the reset");
    drop(window);
    let stored = sandbox.read("home/settings.ron");
    for line in ["seconds: 120.0", "rcl_size: 0.5", "shuffle_length: 50000", "beta: 0.1"] {
        assert!(stored.contains(line), "{line} is not in {stored}");
    }
    assert!(sandbox.read("home/preferences.ron").contains("window_size: (1024.0, 700.0)"));
}

#[test]
fn dialogs_do_not_stack() {
    let sandbox = Sandbox::new();
    let mut window = Window::open(&sandbox, &[]);
    window.shortcut(Key::G);
    window.harness.key_press(Key::F1);
    window.shortcut(Key::L);
    window.click("Cancel");
    assert!(
        !["Generate an instance", "File formats", "OK"]
            .iter()
            .any(|words| window.text().contains(words))
    );
}
