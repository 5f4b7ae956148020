//! The user's own solvers in the window.

use crate::sandbox::Sandbox;
use crate::window_harness::Window;

#[test]
fn a_program_is_tried_run_on_the_round_edited_and_compared() {
    let sandbox = Sandbox::with_greedy();
    let mut window = Window::open(&sandbox, &["round"]);
    window.click("Algorithm");
    window.click("My program…");
    window.enter("Run it in", &sandbox.path("").to_string_lossy());
    window.enter("Command", "python3 absent.py");
    window.click("Try");
    window.see("It failed on small.txt");
    window.see("can't open file");
    window.enter("Command", "python3 greedy.py");
    window.click("Try");
    window.see("It works: ");
    window.click("Use this program");
    window.click("Solve all");
    window.see("its first version; most is lost on medium.txt");
    drop(window);

    sandbox.spoil_greedy();
    let mut window = Window::open(&sandbox, &["round"]);
    window.click("Solve all");
    window.see("since the last version; medium.txt fell by");
    sandbox.write("greedy.py", "raise ValueError('out of cheese')");
    window.click("Solve all");
    window.see("greedy failed with exit status: 1");
    window.click("medium.txt");
    window.click("Run");
    window.see("ValueError: out of cheese");
}

#[test]
fn a_new_algorithm_is_built_mended_run_and_compared_with_ils() {
    let sandbox = Sandbox::new();
    let mut window = Window::open(&sandbox, &["medium.txt"]);
    window.click("Plugins");
    window.click("New plugin…");
    window.click("New algorithm in Rust");
    window.give_path("climber");
    window.see("not built yet");
    let source = sandbox.read("climber/src/lib.rs");
    sandbox.write("climber/src/lib.rs", source.replace("search.report", "search.retort"));
    window.click("Build climber");
    window.see("no method named `retort`");
    sandbox.write("climber/src/lib.rs", source);
    window.click("Build climber");
    window.choose(["Use climber", "medium.txt"]);
    window.show_settings();
    window.enter("climber.tolerance", "5");
    window.click("Solve");
    window.see("climber with climber.tolerance=5");
    window.click("Pause");
    window.see("paused.");
    window.click("Stop");
    window.see("Run 1: climber scored");

    window.click("Plugins");
    window.click("Compare climber with ILS");
    window.enter("Seconds for each run", "0.1");
    window.enter("Number of seeds", "2");
    window.click("Start the experiment");
    window.see("has 4 of its 4 runs");
}
