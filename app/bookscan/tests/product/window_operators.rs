//! Operators of every kind in the window, and the bundled examples.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};

use egui::Key;

use crate::operators::{KINDS, frozen, with_frozen_plugin};
use crate::sandbox::Sandbox;
use crate::window_harness::Window;

#[track_caller]
fn see_rows_of_figures(window: &mut Window, run: &str, rows: usize) {
    window.until("the rows of figures", |window| window.text().matches(run).count() == rows);
}

#[test]
fn each_kind_steps_is_chosen_in_the_form_shows_its_figures_and_reloads() {
    let library = format!("home/plugins/frozen{DLL_SUFFIX}");
    let sandbox = with_frozen_plugin(&library);
    sandbox.write(
        "home/settings.ron",
        "(algorithm: ils, threads: 1, stop: (seconds: 0, iterations: 3), ils: (patience: 50), ga: (population: 4, climb_tries: 20))",
    );
    let mut window = Window::open(&sandbox, &["medium.txt"]);
    window.show_settings();
    window.see("frozen_move.weight");
    for kind in ["construction", "perturbation", "acceptance"] {
        window.click(&format!("operators.{kind}"));
        window.click(&format!("frozen_{kind}"));
    }
    window.click("Solve");
    window.see("iteration limit reached");
    window.shortcut(Key::Num6);
    see_rows_of_figures(&mut window, "Run 1: ILS · ", 4);

    for (kind, words) in KINDS.into_iter().zip([
        "made a schedule that scores",
        "would change the score by",
        "would change the score by",
        "a move that changes the score by",
        "made a schedule that scores",
    ]) {
        window.choose([&format!("Select frozen_{kind}"), &format!("Step frozen_{kind}")]);
        window.until(kind, |window| {
            let name = format!("frozen_{kind} ");
            window.text().split(" | ").any(|text| text.starts_with(&name) && text.contains(words))
        });
    }
    window.click("Close the step");

    sandbox.compile_c(&frozen("plugin.c"), &frozen(""), "-O2", &library);
    window.see("loaded, version 2");
    window.click("Algorithm");
    window.click("GA");
    window.click("operators.crossover");
    window.click("frozen_crossover");
    window.click("Solve");
    window.shortcut(Key::Num6);
    see_rows_of_figures(&mut window, "Run 2: GA · ", 4);
}

#[test]
fn an_optional_example_starts_off_and_one_tick_is_remembered() {
    let sandbox = Sandbox::new();
    let file = |name: &str| format!("bin/{DLL_PREFIX}bookscan_{name}{DLL_SUFFIX}");
    sandbox.write(&file("regret"), "");
    sandbox.unruly_plugin("", &file("regret"));
    sandbox.faulty_plugin("", &file("mine"));
    let mut window = Window::open(&sandbox, &[]);
    window.shortcut(Key::Num6);
    window.see("faulty_move");
    assert!(!window.text().contains("unruly_move"));
    window.choose(["Examples", "Enable regret"]);
    window.see("unruly_move");
    drop(window);

    let mut window = Window::open(&sandbox, &[]);
    window.choose(["Plugins", "Examples"]);
    window.see("unruly_move");
    window.click("Enable unruly");
    window.until("the example to go", |window| !window.text().contains("unruly_move"));
    drop(window);
    assert!(!sandbox.read("home/preferences.ron").contains("regret"));
}

#[test]
fn a_new_plugin_of_any_kind_and_language_is_written_from_the_menu() {
    let sandbox = Sandbox::new();
    let mut window = Window::open(&sandbox, &[]);
    window.shortcut(Key::Num6);
    window.click("New plugin…");
    window.click("New crossover in C");
    window.give_path("mine");
    window.see("or run `cc -shared");
    window.click("Build mine");
    window.see("Loaded plugin mine");
    window.see("crossover");
}
