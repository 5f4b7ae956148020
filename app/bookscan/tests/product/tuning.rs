//! `bookscan tune`, and the same in the window.

use crate::sandbox::Sandbox;
#[cfg(feature = "gui")]
use crate::window_harness::Window;

/// It starts at random, and its only move changes next to nothing.
const POOR: &str = "(algorithm: ils, polish: false, operators: (construction: \"grasp\"), construction: (rcl_size: 1.0),
    moves: (replace_library: 0, shuffle_segment: 0, swap_signed: 0, exchange_books: 0, insert_library: 0), ils: (perturbation: 0.0, patience: 1000000000))";

#[test]
fn poor_settings_are_left_behind_within_the_ranges_given() {
    let sandbox = Sandbox::new();
    sandbox.write("poor.ron", POOR);
    let result = sandbox.run("tune medium.txt --settings poor.ron --budget 12 --time 0.2 --range alpha=1.5..2 -o tuned.ron --json").json();
    assert!(
        result["improved"] == true
            && result["tuned_mean"].as_f64() > result["default_mean"].as_f64(),
        "{result}"
    );
    let tuned =
        bookscan_engine::settings::Settings::from_ron(&sandbox.read("tuned.ron"), &[]).unwrap();
    assert!((1.5..=2.0).contains(&tuned.construction.alpha) && tuned.stop.seconds == 30.0);
}

#[test]
fn where_all_settings_do_alike_no_gain_is_claimed() {
    let sandbox = Sandbox::new();
    sandbox.write("easy.txt", "2 1 3\n4 9\n2 1 1\n0 1\n");
    sandbox
        .run("tune easy.txt --algorithm ga --budget 600 --time 5 -o tuned.ron")
        .says(0, "no better than the defaults");
    assert!(sandbox.run("settings tuned.ron").out.contains("population: 100,"));
}

#[test]
fn what_cannot_be_tuned_is_refused_before_any_run() {
    let sandbox = Sandbox::new();
    for (flags, told) in [
        ("--algorithm auto", "nothing to tune"),
        ("--range alhpa=1..2", "no setting alhpa"),
        ("--range alpha=2..1", "a range looks like"),
        ("--range alpha=1..99", "99"),
        ("--range population=4..9", "not a setting that can be tuned"),
        ("--time 1000", "a budget of at least"),
    ] {
        sandbox.run(&format!("tune small.txt --budget 5 {flags} -o tuned.ron")).says(2, told);
    }
    assert!(!sandbox.path("tuned.ron").exists());
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_best_so_far() {
    use std::io::{BufRead, BufReader};

    let sandbox = Sandbox::new();
    sandbox.write("poor.ron", POOR);
    let mut child =
        sandbox.start("tune medium.txt --settings poor.ron --budget 6000 --time 0.05 -o tuned.ron");
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().starts_with("Race 2")));
    crate::sandbox::interrupt(&child);
    crate::sandbox::Ran::of(child)
        .says(0, "have not been tested")
        .says(0, "tuned.ron has these changes");
}

#[cfg(feature = "gui")]
#[test]
fn the_window_says_what_has_no_effect_and_tunes() {
    let sandbox = Sandbox::new();
    sandbox.write("home/settings.ron", POOR);
    let mut window = Window::open(&sandbox, &["medium.txt"]);
    window.show_settings();
    window.see("No effect now: the construction is grasp.");
    window.click("Tune…");
    window.enter("Budget", "12");
    window.enter("Seconds for each tuning run", "0.2");
    window.click("Start tuning");
    window.see("are better than the starting settings");
    window.click("Use the tuned settings");
    window.see("uses the tuned settings");
    window.click("Reset");
    window.enter("construction.alpha", "9");
    window.see("another construction, efficiency, with a better score");
}
