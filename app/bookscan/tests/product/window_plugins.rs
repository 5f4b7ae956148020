use egui::Key;

use crate::sandbox::Sandbox;
use crate::window_harness::Window;

#[test]
fn a_rebuilt_plugin_is_reloaded_in_mid_run_and_a_half_written_one_is_not() {
    let sandbox = Sandbox::new();
    sandbox.write("home/settings.ron", "(algorithm: ils, threads: 1, stop: (seconds: 0))");
    sandbox.faulty_plugin("-DMOVE=\"first_draft\"", "mine.so");
    sandbox.faulty_plugin("-DMOVE=\"second_draft\"", "next.so");
    let rebuilt = std::fs::read(sandbox.path("next.so")).unwrap();
    let mut window = Window::open(&sandbox, &["medium.txt"]);
    window.show_settings();
    window.shortcut(Key::Num6);
    window.click("Load a plugin…");
    window.give_path("mine.so");
    window.see("first_draft.weight");
    window.click("Solve");
    window.shortcut(Key::Num6);
    window.see(" tried · ");

    sandbox.write("mine.so", &rebuilt[..rebuilt.len() / 3]);
    window.see("The earlier version stays in use");
    sandbox.write("mine.so", &rebuilt);
    window.see("loaded, version 2");
    window.choose(["medium.txt", "Run", "Details"]);
    window.see("first_draft | move");
    window.click("Stop");
    window.see("ILS, stopped");

    window.shortcut(Key::Num6);
    window.click("Step second_draft");
    window.see("swap positions 0 and 1");
    window.see("What changes in the step of second_draft");
    window.click("Keep it");
    window.see("Edit of Run 1");
    window.click("Compare with and without second_draft");
    window.see("ils + second_draft");
    window.shortcut(Key::Num6);
    window.click("Enable faulty");
    window.until("the move to go", |window| !window.text().contains("second_draft.weight"));
}

#[test]
fn plugins_that_fail_the_quick_check_or_clash_are_listed_with_the_reason() {
    let sandbox = Sandbox::new();
    let file = |name: &str| format!("home/plugins/{name}{}", std::env::consts::DLL_SUFFIX);
    sandbox.write(&file("text"), "not a library");
    for (name, flags) in
        [("a_good", ""), ("b_twin", ""), ("crash", "-DCRASH"), ("future", "-DVERSION=2")]
    {
        sandbox.faulty_plugin(flags, &file(name));
    }
    let mut window = Window::open(&sandbox, &[]);
    window.show_settings();
    window.shortcut(Key::Num6);
    for words in [
        "faulty_move.weight",
        "Why: duplicate name",
        "crashed the process",
        "ABI version 2",
        "not a library",
    ] {
        window.see(words);
    }
    window.click("Enable faulty");
    window.until("the twin to load", |window| !window.text().contains("duplicate name"));
    window.see("faulty_move.weight");
}
