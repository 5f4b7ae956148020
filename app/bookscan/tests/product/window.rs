use egui::Key;

use crate::sandbox::Sandbox;
use crate::window_harness::Window;

#[test]
fn a_newcomer_solves_an_example_in_two_clicks() {
    let sandbox = Sandbox::new();
    let mut window = Window::open(&sandbox, &[]);
    window.click("Tiny");
    window.click("Solve now");
    window.see("proved optimal");
    window.save_submission("out.txt");
    window.choose(["Instance", "Details"]);
    window.click("Save instance…");
    window.give_path("tiny.txt");
    window.see("tiny.txt.");
    assert_eq!(
        Some(sandbox.score("tiny.txt", "out.txt")),
        sandbox.run("solve tiny.txt --json").json()["score"].as_u64()
    );
}

#[test]
fn a_run_is_paused_resumed_stopped_and_saved_from_the_keyboard() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "home/settings.ron",
        "(algorithm: ga, threads: 1, stop: (seconds: 0), ga: (population: 4))",
    );
    let mut window = Window::open(&sandbox, &[]);
    window.shortcut(Key::L);
    window.give_path("medium.txt");
    window.see("Ready to solve");
    window.shortcut(Key::Enter);
    window.see("Population's mean");
    window.shortcut(Key::P);
    window.see("GA, paused");
    window.click("Resume");
    window.see("now: genetic algorithm");
    window.shortcut(Key::Period);
    window.see("GA, stopped");
    window.shortcut(Key::S);
    window.give_path("out.txt");
    window.see("which scores");
    window.see(&bookscan_model::grouped(sandbox.score("medium.txt", "out.txt")));
    window.choose(["Details", "Export moves as CSV"]);
    window.give_path("moves.csv");
    window.until("the export", |_| sandbox.read("moves.csv").contains("replace_library,"));
}

#[test]
fn the_form_and_the_ron_stay_in_step_and_survive_a_restart() {
    let sandbox = Sandbox::new();
    sandbox.write("home/settings.ron", "(algorithm: ils)");
    let mut window = Window::open(&sandbox, &["small.txt"]);
    window.show_settings();
    window.enter("construction.alpha", "1.75");
    window.click("RON");
    assert!(window.value("Settings as RON").contains("alpha: 1.75"));
    window.enter("Settings as RON", "(\n  construction: (\n    beta: -2,\n  ),\n)");
    window.see("Line 3: construction.beta must be");
    window.enter("Settings as RON", "(\n  algorithm: ils, construction: (beta: 2.5),\n)");
    window.click("Form");
    assert_eq!(
        [window.value("construction.alpha"), window.value("construction.beta")],
        ["1", "2.5"]
    );
    drop(window);

    let mut window = Window::open(&sandbox, &[]);
    assert_eq!(window.value("construction.beta"), "2.5");
    window.click("Reset");
    window.click("Paper");
    window.click("Save settings");
    window.give_path("paper.ron");
    window.until("the file", |_| sandbox.read("paper.ron") == sandbox.run("settings --paper").out);
    window.click("Reset");
    window.drop_file("paper.ron");
    window.see("5 min");
    window.click("small.txt");
    window.see("8 books");
}

#[test]
fn a_faulty_submission_is_explained_drawn_and_repaired_without_touching_it() {
    let sandbox = Sandbox::new();
    let faulty = "3\n0 3\n2 2 0\n9 1\n1\n1 2\n6 0\n";
    sandbox.write("faulty.txt", faulty);
    let mut window = Window::open(&sandbox, &["small.txt"]);
    window.drop_file("faulty.txt");
    window.see("3 errors and 0 warnings.");
    window.see("What can be followed of it scores 23.");
    window.click("Book not held");
    window.click("Line 7: library 1 does not hold book 0");
    window.see("7  6 0");
    window.see("Books of library 1");
    window.click("Repair");
    window.see("Removed libraries that do not exist (line 4).");
    window.click("Save the copy…");
    window.give_path("faulty.txt");
    window.click("Keep it");
    window.save_submission("repaired.txt");
    assert_eq!(
        (sandbox.read("faulty.txt").as_str(), sandbox.score("small.txt", "repaired.txt")),
        (faulty, 23)
    );
}

#[test]
fn a_generated_instance_goes_through_an_experiment_into_the_solution_view() {
    let sandbox = Sandbox::new();
    let mut window = Window::open(&sandbox, &[]);
    window.shortcut(Key::G);
    window.click("Preset a");
    window.enter("Number of books", "3");
    window.see("cannot hold 7 of 3 books");
    window.enter("Number of books", "20");
    window.click("Generate");
    window.see("20 books");
    window.choose([
        "Experiments",
        "Add instances",
        "The open one",
        "Add solvers",
        "Add Auto",
        "Add solvers",
        "Add ILS",
    ]);
    window.enter("Seconds for each run", "0.1");
    window.click("Start the experiment");
    window.see("10 of its 10 runs");
    window.click("Details");
    window.see("alone, ");
    window.see("auto-vs-ils_on_generated_B20_L5_seed1");
    window.choose(["Results to show", "Summary", "Export summary as LaTeX"]);
    window.give_path("summary.tex");
    window.until("the export", |_| sandbox.read("summary.tex").contains("generated\\_B20"));
    for page in ["Against the baseline", "Plots of one instance", "Plots of all instances", "Runs"]
    {
        window.choose(["Results to show", page]);
    }
    window.click("generated_B20_L5_seed1.txt");
    window.see("Timeline of");
}
