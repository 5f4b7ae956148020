//! What every page promises: few controls, room for its picture, nothing cut off, and the keyboard.

use egui::accesskit::{Action, Role};
use egui::{Key, Modifiers, Rect, pos2};
use egui_kittest::kittest::{NodeT, Queryable};

use crate::sandbox::{SMALL, Sandbox};
use crate::window_harness::Window;

const PAGES: [(&str, &str); 8] = [
    ("Scoreboard", "Best of all"),
    ("History", "Total by version"),
    ("Experiments", "Start the experiment"),
    ("Plugins", "New plugin…"),
    ("Run", "Score over time"),
    ("Solution", "this schedule"),
    ("Validate", "Valid: "),
    ("Instance", "Solve it"),
];
const PAGE_KEYS: [Key; 8] =
    [Key::B, Key::Y, Key::Num5, Key::Num6, Key::Num1, Key::Num2, Key::Num3, Key::Num4];
const TIMELINE: &str = "Timeline: arrow keys select a library";
const LONG_NAME: &str =
    "an_instance_whose_name_is_much_longer_than_any_column_or_heading_could_be.txt";

/// Two folders of submissions, a run, and a selected file with a warning.
fn busy_round(sandbox: &Sandbox, size: [f32; 2]) -> Window<'_> {
    sandbox.write("home/settings.ron", "(algorithm: ils, threads: 1, stop: (seconds: 0.2))");
    sandbox.write(&format!("round/{LONG_NAME}"), SMALL);
    sandbox.write("round/b.txt", sandbox.read("medium.txt"));
    sandbox.write("round/mine/mine.out", "2\n1 2\n6 4\n0 3\n4 2 0\n");
    sandbox.write("round/a_folder_with_a_long_name_as_well/rival.out", "1\n0 4\n2 4 0 1\n");
    let mut window = Window::of_size(sandbox, &["round"], size);
    window.choose([LONG_NAME, "Solve"]);
    window.see("Run 1: ILS scored");
    window.click("mine.out");
    window
}

/// The name and place of all that the Tab key stops at.
fn controls(window: &Window) -> Vec<(String, Rect)> {
    let nodes = window.harness.root().children_recursive();
    let stops = nodes.filter(|node| {
        node.accesskit_node().data().supports_action(Action::Focus)
            && node.accesskit_node().role() != Role::Label
    });
    stops.map(|node| (node.accesskit_node().label().unwrap_or_default(), node.rect())).collect()
}

fn each_page(window: &mut Window, mut look: impl FnMut(&mut Window, &str)) {
    for ((page, words), key) in PAGES.into_iter().zip(PAGE_KEYS) {
        window.shortcut(key);
        window.see(words);
        look(window, page);
    }
}

#[test]
fn no_page_opens_with_more_than_twelve_controls_and_the_timeline_has_half_the_height() {
    let sandbox = Sandbox::new();
    each_page(&mut busy_round(&sandbox, [1280.0, 800.0]), |window, page| {
        let all = controls(window);
        let corner = all.iter().find(|(name, _)| name == "Scoreboard").unwrap().1.right_top();
        let own: Vec<_> = all
            .iter()
            // The handle between the rail and the page is the rail's.
            .filter(|(name, rect)| {
                name != "Resize panel" && rect.left() > corner.x && rect.bottom() > corner.y
            })
            .collect();
        assert!((1..=12).contains(&own.len()), "{page} has {own:#?}");
        if ["Solution", "Validate"].contains(&page) {
            assert!(window.harness.get_by_label(TIMELINE).rect().height() >= 400.0, "{page}");
        }
    });
}

#[test]
fn in_a_small_window_no_control_overlaps_another_or_is_cut_off() {
    let (sandbox, screen) =
        (Sandbox::new(), Rect::from_min_max(pos2(0.0, 0.0), pos2(1024.0, 600.0)));
    let mut window = busy_round(&sandbox, screen.size().into());
    let check = |window: &Window, page: &str| {
        // A table holds the buttons of its rows.
        let all: Vec<_> = controls(window)
            .into_iter()
            .filter(|(name, _)| !name.starts_with("Table of"))
            .collect();
        for (index, (name, rect)) in all.iter().enumerate() {
            assert!(screen.contains_rect(*rect), "on {page}, {name} is at {rect}");
            for (other, other_rect) in &all[..index] {
                assert!(
                    !rect.shrink(0.6).intersects(*other_rect),
                    "on {page}, {name} overlaps {other}"
                );
            }
        }
    };
    each_page(&mut window, |window, page| {
        check(window, page);
        window.shortcut(Key::D);
        check(window, page);
    });
    window.choose(["Solution", "Libraries", "1"]);
    window.see("Books of library");
    check(&window, "Solution, with the inspector");
}

#[test]
fn no_control_moves_while_a_round_is_solved() {
    let sandbox = Sandbox::new();
    let mut window = busy_round(&sandbox, [1280.0, 800.0]);
    window.choose(["Algorithm", "GA", "b.txt"]);
    window.enter("Time limit", "1000");
    window.click("Solve all");
    window.see("Solving ");
    let places = |window: &Window| {
        let steady = controls(window)
            .into_iter()
            .filter(|(name, _)| !name.starts_with("Legend") && !name.starts_with("Run 1"));
        let headings =
            window.harness.query_all_by_label_contains("Sort by").map(|node| node.rect());
        steady.map(|(_, rect)| rect).chain(headings).collect::<Vec<_>>()
    };
    let before = places(&window);
    if window.text().contains("Solving 1 of 2") {
        window.click("Skip");
        window.see("Solving 2 of 2");
    }
    window.see("Run 1: GA");
    assert_eq!(places(&window), before);
}

#[test]
fn the_keyboard_alone_leads_from_the_scoreboard_to_a_library_and_drops_it() {
    let sandbox = Sandbox::new();
    let mut window = busy_round(&sandbox, [1280.0, 800.0]);
    let press = |window: &mut Window, key| {
        window.harness.key_press_modifiers(Modifiers::NONE, key);
        window.harness.run_steps(3);
    };
    let tab_to = |window: &mut Window, name: &str| {
        let is_there = |window: &Window| {
            window.harness.query_all_by_label_contains(name).any(|node| node.is_focused())
        };
        assert!(
            (0..60).any(|_| is_there(window) || {
                press(window, Key::Tab);
                false
            }),
            "Tab never comes to {name}"
        );
    };
    window.shortcut(Key::B);
    tab_to(&mut window, "Table of scores");
    // The first row, and the second folder's column.
    for key in [Key::ArrowRight, Key::ArrowRight, Key::Enter] {
        press(&mut window, key);
    }
    window.see("Timeline of mine.out");
    tab_to(&mut window, TIMELINE);
    press(&mut window, Key::ArrowDown);
    window.see("Books of library 1");
    tab_to(&mut window, "Drop the library");
    press(&mut window, Key::Enter);
    window.see("Timeline of Edit of mine.out");
    window.shortcut(Key::I);
    assert!(!window.text().contains("Drop the library"));
    window.shortcut(Key::PageDown);
    window.see("Ready to solve");
}
