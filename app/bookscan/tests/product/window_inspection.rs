//! Looking into a schedule in the window, and getting its points back.

use egui::{Key, pos2};
use egui_kittest::kittest::Queryable;

use crate::sandbox::Sandbox;
use crate::window_harness::Window;

const TIMELINE: &str = "Timeline: arrow keys select a library";

/// The submission is for `small.txt`.
fn inspecting<'a>(sandbox: &'a Sandbox, submission: &str) -> Window<'a> {
    sandbox.write("mine.txt", submission);
    let mut window = Window::open(sandbox, &["mine.txt", "small.txt"]);
    window.see("this schedule: ");
    window
}

#[test]
fn an_opened_submission_is_explained_and_a_step_is_compared_and_adopted() {
    let sandbox = Sandbox::new();
    let mut window = inspecting(&sandbox, "1\n0 1\n3\n");
    window.see("The choice of books costs most: 24 points.");
    window.see("library 0 ships book 3 (score 1) and leaves book 2 (score 9) unscanned");
    window.choose(["Details", "Compare the libraries step"]);
    window.see("What changes in the libraries step");
    window.click("Compare");
    window.see("added: 1 library");
    window.click("Causes");
    window.click("Adopt the libraries step");
    window.see("It is optimal");
    window.save_submission("out.txt");
    assert_eq!(
        (sandbox.score("small.txt", "out.txt"), sandbox.score("small.txt", "mine.txt")),
        (36, 1)
    );
}

#[test]
fn the_searches_wait_while_a_run_has_the_cores() {
    let sandbox = Sandbox::new();
    sandbox.write("home/settings.ron", "(algorithm: ils, threads: 1, stop: (seconds: 0))");
    sandbox.write("mine.txt", "1\n0 1\n3\n");
    let mut window = Window::open(&sandbox, &["medium.txt"]);
    window.click("Solve");
    window.see("now: iterated local search");
    window.drop_file("small.txt");
    window.drop_file("mine.txt");
    window.see("books +24");
    window.click("Details");
    window.see("after the run");
    window.click("Stop");
    window.see("libraries +11");
}

#[test]
fn edits_are_scored_undone_and_redone_by_buttons_that_stay_put() {
    let sandbox = Sandbox::new();
    let mut window = inspecting(&sandbox, "1\n0 1\n3\n");
    let places = |window: &Window| {
        ["Zoom in", "Details", "Best books for this order"]
            .map(|name| window.harness.get_by_label(name).rect())
    };
    window.click("Details");
    let before = places(&window);
    window.click("Best books for this order");
    window.see("this schedule: 25");
    assert_eq!(places(&window), before);
    window.click("Left out");
    window.see("add at place 2");
    window.click("Try row 1");
    window.see("this schedule: 36");
    window.click("Drop the library");
    window.see("changed by -11");
    window.shortcut(Key::Z);
    window.shortcut(Key::Z);
    window.see("this schedule: 25");
    window.click("Best missed books");
    window.see("no library that holds it is signed");
    window.click("Redo");
    window.see("this schedule: 36");

    window.click("Books");
    window.enter("Book to look up", "7");
    window.see("Missed: no library that holds it is signed.");
    window.click("Libraries");
    window.click("Sort by Library");
    window.click("Export libraries as CSV");
    window.give_path("libraries.csv");
    let expected =
        "place,library,start_day,signup_days,books_a_day,slots,shipped,score,exclusive\n2,1,1,2,2,";
    window.until("the export", |_| sandbox.read("libraries.csv").starts_with(expected));
    window.choose(["Causes", "Continue solving from here"]);
    window.see("from Edit of mine.txt (36, 0), proved optimal");
}

#[test]
fn the_timeline_explains_cells_plays_and_lets_a_library_be_dragged() {
    let sandbox = Sandbox::new();
    let mut window = inspecting(&sandbox, "2\n1 2\n6 4\n0 3\n4 2 0\n");
    let canvas = window.harness.get_by_label(TIMELINE).rect();
    // Three rows share the picture, which has 58 points at its left and 56 at its right.
    let row = |row: f32| canvas.top() + (row + 0.5) * (canvas.height() - 33.0) / 3.0;
    let day = |day: f32| canvas.left() + 58.0 + day / 5.35 * (canvas.width() - 114.0);
    for (at, words) in [
        (pos2(day(1.0), row(0.0)), "Day 1: it is signing up."),
        (pos2(day(4.0), row(0.0)), "its slots are empty"),
        (pos2(day(3.5), row(1.0)), "book 4 (score 7), which adds nothing: library 1 ships it too"),
        (pos2(day(5.2), row(1.0)), "book 0 (score 6) would ship after the deadline"),
    ] {
        window.harness.hover_at(at);
        window.see(words);
    }
    window.choose(["Details", "Over days", "Play"]);
    window.see("Day 2: score 0, 1 shipping, library 0 signing up");
    window.see("The deadline, after 5 days: score 24");
    window.click("Details");

    let (from, to) = (pos2(day(2.5), row(1.0)), pos2(day(2.5), row(0.0)));
    window.harness.hover_at(from);
    window.harness.drag_at(from);
    window.harness.run_steps(2);
    window.harness.hover_at(to);
    window.harness.run_steps(3);
    window.harness.drop_at(to);
    window.see("Edit of mine.txt");
    window.save_submission("out.txt");
    assert!(sandbox.read("out.txt").starts_with("2\n0 "), "{}", sandbox.read("out.txt"));
}

#[test]
fn a_chart_is_exported_at_the_chosen_size_with_its_title_axes_and_legend() {
    let sandbox = Sandbox::new();
    let mut window = inspecting(&sandbox, "1\n0 1\n3\n");
    window.choose(["More for the timeline", "Export Timeline"]);
    window.enter("Width", "1,200");
    window.enter("Height", "700");
    window.click("Save SVG…");
    window.give_path("timeline.svg");
    window.see("timeline.svg.");
    for words in [
        r#"width="1200" height="700""#,
        ">Timeline: mine.txt on small.txt<",
        ">Day<",
        ">Empty slots<",
    ] {
        assert!(sandbox.read("timeline.svg").contains(words), "{words}");
    }
    window.choose(["Details", "Export Where the points went"]);
    window.click("Save PNG…");
    window.give_path("points.png");
    window.see("points.png.");
    let header = std::fs::read(sandbox.path("points.png")).unwrap();
    assert_eq!(header[16..24], [1200u32.to_be_bytes(), 700u32.to_be_bytes()].concat());
}

#[test]
fn help_has_the_rules_the_formats_and_the_terms() {
    let sandbox = Sandbox::new();
    let mut window = Window::open(&sandbox, &[]);
    window.harness.key_press(Key::F1);
    window.see("Libraries sign up one after another");
    window.see(TIMELINE);
    window.click("File formats");
    window.see("16 5 9");
    window.click("Terms");
    window.see("Crude bound");
}
