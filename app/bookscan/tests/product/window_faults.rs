//! Nothing of the user's is lost.

use egui::Key;

use crate::sandbox::{SMALL, Sandbox};
use crate::window_harness::Window;

const ENDLESS: &str = "(algorithm: ils, threads: 1, stop: (seconds: 0))";

fn in_mid_run(sandbox: &Sandbox) -> Window<'_> {
    sandbox.write("home/settings.ron", ENDLESS);
    let mut window = Window::open(sandbox, &["medium.txt"]);
    window.click("Solve");
    window.see("not in a file");
    window
}

#[test]
fn closing_an_instance_in_mid_run_asks_and_a_failed_save_keeps_everything() {
    let sandbox = Sandbox::new();
    let mut window = in_mid_run(&sandbox);
    window.shortcut(Key::W);
    window.see("The run in progress will be stopped.");
    window.click("Save it…");
    window.give_path("no/such/folder.txt");
    window.see("cannot write");
    window.see("now: iterated local search");
    window.shortcut(Key::W);
    window.click("Save it…");
    window.give_path("out.txt");
    window.see("Examples");
    assert!(sandbox.score("medium.txt", "out.txt") > 0);
}

#[test]
fn closing_in_mid_run_asks_first() {
    let sandbox = Sandbox::new();
    let mut window = in_mid_run(&sandbox);
    let root = window.harness.input_mut().viewports.get_mut(&egui::ViewportId::ROOT).unwrap();
    root.events.push(egui::ViewportEvent::Close);
    window.harness.step();
    let commands = &window.harness.output().viewport_output[&egui::ViewportId::ROOT].commands;
    assert!(commands.contains(&egui::ViewportCommand::CancelClose));
    window.click("Cancel");
    window.see("now: iterated local search");
}

#[test]
fn bad_input_and_saving_over_the_instance_are_refused_with_a_reason() {
    let sandbox = Sandbox::new();
    sandbox.write("broken.txt", SMALL.replace("4 5 6", "4 5 six"));
    let mut window = Window::open(&sandbox, &["small.txt"]);
    window.click("Solve");
    window.see("proved optimal");
    window.drop_file("broken.txt");
    window.see("broken.txt: line 6: six is not a whole number");
    window.shortcut(Key::S);
    window.give_path("small.txt");
    window.see("holds an instance");
    assert_eq!(sandbox.read("small.txt"), SMALL);
}

#[test]
fn a_named_file_that_is_neither_instance_nor_submission_gets_the_reason() {
    let sandbox = Sandbox::new();
    sandbox.write("notes.txt", "no numbers here\n");
    let mut window = Window::open(&sandbox, &["small.txt"]);
    window.click("Validate");
    window.shortcut(Key::O);
    window.give_path("notes.txt");
    window.see("not an instance, which starts with three numbers");
}

#[test]
fn corrupt_state_is_set_aside_and_newer_state_is_left_alone() {
    let sandbox = Sandbox::new();
    let newer = "(version: 99, novelty: true)";
    sandbox.write("home/settings.ron", "(seed: oops");
    sandbox.write("home/preferences.ron", newer);
    sandbox.write("home/autosave/1-1/note.ron", [0, 159, 146]);
    let mut window = Window::open(&sandbox, &[]);
    for words in ["settings.ron.damaged", "newer bookscan", "1-1.damaged"] {
        window.see(words);
    }
    window.enter("Time limit", "3");
    window.drop_file("small.txt");
    window.see("8 books");
    drop(window);
    assert_eq!(
        [sandbox.read("home/settings.ron.damaged"), sandbox.read("home/preferences.ron")],
        ["(seed: oops", newer]
    );
    assert!(sandbox.read("home/settings.ron").contains("seconds: 3.0"));
}

#[test]
fn a_home_that_cannot_be_written_is_mentioned_and_work_goes_on() {
    let sandbox = Sandbox::new();
    sandbox.write("home", "a file where the folder should be");
    let mut window = Window::open(&sandbox, &["small.txt"]);
    window.see("not being kept");
    window.click("Solve");
    window.see("proved optimal");
    window.save_submission("out.txt");
}

#[test]
fn two_windows_keep_each_others_history_and_leave_each_others_autosave() {
    let sandbox = Sandbox::new();
    let mut second = Window::open(&sandbox, &[]);
    let mut first = in_mid_run(&sandbox);
    first.until("an autosave", |_| {
        let folders = sandbox.path("home/autosave").read_dir().into_iter().flatten().flatten();
        folders.into_iter().any(|folder| folder.path().join("submission.txt").exists())
    });
    assert!(!Window::open(&sandbox, &[]).text().contains("Recover"));
    second.drop_file("small.txt");
    second.see("8 books");
    drop((first, second));
    let stored = sandbox.read("home/preferences.ron");
    assert!(stored.contains("small.txt") && stored.contains("medium.txt"), "{stored}");
}

#[test]
fn a_window_that_is_lost_in_mid_run_offers_its_schedule_next_time() {
    let sandbox = Sandbox::new();
    drop(in_mid_run(&sandbox));
    let mut window = Window::open(&sandbox, &[]);
    window.click("Recover");
    window.save_submission("out.txt");
    assert!(sandbox.score("medium.txt", "out.txt") > 0);
}
