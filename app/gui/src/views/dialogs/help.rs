//! The rules with an example drawn, the file formats, the terms on screen, and the shortcuts.

use bookscan_engine::best_books;
use bookscan_model::Instance;
use egui::{Grid, RichText, ScrollArea, Ui};

use crate::state::{Answer, EXAMPLES};
use crate::tasks::judged::JudgedSchedule;
use crate::tasks::loading::Contents;
use crate::views::scene::Scene;
use crate::views::shortcuts;
use crate::views::timeline::{Overlay, Timeline};
use crate::widgets::primary;

const PAGE_HEIGHT: f32 = 430.0;

const RULES: [&str; 4] = [
    "Every book has a score, and counts once, however many libraries ship it.",
    "Libraries sign up one after another from day 0. Each takes its own number of days.",
    "Once a library is ready, it ships a fixed number of its books each day, side by side with the others.",
    "Only books that ship before the deadline count. Choose the libraries, their order and their books for the highest total.",
];

const TERMS: [(&str, &str); 18] = [
    ("Instance", "One problem: books, libraries and a deadline."),
    ("Schedule", "Libraries in signup order, each with its books in shipping order."),
    ("Submission", "A schedule in a file."),
    ("Round", "Several instances whose best scores add up to one total."),
    (
        "Place",
        "Where a library stands in the signup order, counted from 1. Ids and days count from 0.",
    ),
    ("Ready day", "The first day on which a library ships."),
    (
        "Slots",
        "How many books a library can ship: its books a day times the days that it has left.",
    ),
    ("Exclusive", "The part of a library's score that no other signed library holds."),
    ("Bound", "A score that no schedule can exceed. It may be above the optimum."),
    (
        "Crude bound",
        "A bound that took no search. It is often far too high, so no gap is shown for it.",
    ),
    ("Gap", "How far a score is below the bound. The true loss may be less."),
    ("Optimal", "The score meets the bound, which proves that nothing scores more."),
    ("Best published", "The highest public score for a known instance. The solver never sees it."),
    (
        "Waste",
        "Libraries that add nothing, books that ship twice, and books listed past the slots.",
    ),
    ("Exact, best found", "An exact gain was computed to the end. A search may have missed some."),
    ("Remembered", "An instance's best schedule, which bookscan keeps by itself across restarts."),
    (
        "Auto, ILS, GA, MILP",
        "The default solver; the iterated local search and the genetic algorithm of Alija et al. (2025); an installed integer solver.",
    ),
    ("Move", "A small change that a search tries. A plugin can add its own."),
];

const GESTURES: [(&str, &str); 6] = [
    ("Choose in a table", "Arrows, then Enter"),
    ("Select a library in the timeline", "Up and Down; Left and Right scroll"),
    ("Zoom a chart or the timeline", "Ctrl+wheel"),
    ("Fit the timeline", "Double-click"),
    ("Move a library", "Drag its signup or its label"),
    ("Move between controls", "Tab, Shift+Tab; Enter presses"),
];

#[derive(Default, Clone, Copy, PartialEq, Eq)]
enum Topic {
    #[default]
    Rules,
    Files,
    Terms,
    Shortcuts,
}

#[derive(Default)]
pub struct HelpView {
    topic: Topic,
    example: Option<JudgedSchedule>,
    timeline: Timeline,
}

impl HelpView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) -> Option<Answer> {
        ui.horizontal(|ui| {
            for (topic, name) in [
                (Topic::Rules, "Rules"),
                (Topic::Files, "File formats"),
                (Topic::Terms, "Terms"),
                (Topic::Shortcuts, "Shortcuts"),
            ] {
                ui.selectable_value(&mut self.topic, topic, name);
            }
        });
        ui.separator();
        if self.example.is_none() {
            self.example = example();
        }
        let page = ScrollArea::vertical().id_salt(self.topic as u8).auto_shrink(false);
        page.max_height(PAGE_HEIGHT).min_scrolled_height(PAGE_HEIGHT).show(ui, |ui| {
            match (self.topic, &self.example) {
                (Topic::Rules, Some(example)) => rules_ui(ui, example, &mut self.timeline),
                (Topic::Files, Some(example)) => files_ui(ui, example),
                (Topic::Terms, _) => {
                    pairs_ui(ui, TERMS.map(|(term, meaning)| (term, meaning.to_owned())))
                }
                _ => {
                    let keys =
                        |command: &shortcuts::Command| ui.ctx().format_shortcut(&command.keys);
                    let commands = shortcuts::ALL
                        .map(|command| (command.label.trim_end_matches('…'), keys(&command)));
                    pairs_ui(
                        ui,
                        commands
                            .into_iter()
                            .chain(GESTURES.map(|(action, keys)| (action, keys.to_owned()))),
                    );
                }
            }
        });
        ui.separator();
        let home = scene
            .state
            .environment
            .home
            .as_ref()
            .map(|home| format!(" Your settings are in {}.", home.display()));
        ui.weak(format!(
            "The Book Scanning problem is from Hash Code 2020. MIT licence.{}",
            home.unwrap_or_default()
        ));
        ui.add(primary("Close")).clicked().then_some(Answer::Cancel)
    }
}

/// The Tiny example with its libraries in the order of their ids. It takes microseconds.
fn example() -> Option<JudgedSchedule> {
    let (name, _, recipe) = EXAMPLES[0];
    let contents = Contents::unfiled(name.into(), recipe().generate().ok()?);
    let order: Vec<_> = contents.instance.libraries().collect();
    Some(JudgedSchedule::unlisted(&contents, &best_books(&contents.instance, &order).submission, 0))
}

fn rules_ui(ui: &mut Ui, example: &JudgedSchedule, timeline: &mut Timeline) {
    for (rule, number) in RULES.iter().zip(1..) {
        ui.label(format!("{number}.  {rule}"));
    }
    ui.add_space(8.0);
    ui.strong(format!(
        "A schedule for the Tiny example, which scores {}. Hover over any part.",
        example.breakdown.score
    ));
    timeline.canvas_ui(ui, example, &Overlay::default(), 250.0);
}

fn files_ui(ui: &mut Ui, example: &JudgedSchedule) {
    let (mut instance_text, mut submission_text) = (Vec::new(), Vec::new());
    // Writing to memory cannot fail.
    Instance::write(&example.instance, &mut instance_text)
        .and(example.submission().write(&mut submission_text))
        .ok();
    let instance_notes = [
        "books, libraries, days",
        "each book's score",
        "library 0: its size, signup days, books a day",
        "its books",
        "library 1, and so on",
    ];
    let submission_notes = [
        "libraries signed",
        "the first: its id, its count of books",
        "its books, in shipping order",
        "the second, and so on",
    ];
    for (heading, text, notes) in [
        ("An instance", instance_text, &instance_notes[..]),
        ("A submission", submission_text, &submission_notes[..]),
    ] {
        ui.strong(heading);
        Grid::new(heading).min_col_width(300.0).min_row_height(14.0).show(ui, |ui| {
            for (line, note) in
                String::from_utf8_lossy(&text).lines().zip(notes.iter().chain([&""]))
            {
                ui.monospace(line);
                ui.weak(*note);
                ui.end_row();
            }
        });
        ui.add_space(8.0);
    }
    ui.label("Ids count from 0. A submission is invalid if a count is wrong, a library or one of its books is listed twice, a library has no book, or it does not hold one. Late and repeated books are allowed, and score nothing.");
}

fn pairs_ui(ui: &mut Ui, pairs: impl IntoIterator<Item = (&'static str, String)>) {
    Grid::new("pairs").striped(true).num_columns(2).min_col_width(140.0).show(ui, |ui| {
        for (name, meaning) in pairs {
            ui.label(RichText::new(name).strong());
            ui.add(egui::Label::new(meaning).wrap());
            ui.end_row();
        }
    });
}
