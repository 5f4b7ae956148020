//! What the store holds, and the way to clear it.

use bookscan_history::Stored;
use bookscan_model::counted;
use bookscan_model::table::Cell;
use egui::{Button, Ui};

use super::questions::answers_ui;
use crate::state::{Answer, FileAction};
use crate::views::scene::Scene;
use crate::widgets::primary;
use crate::widgets::table::{Heading, Rows, table_ui};

const HEADINGS: [Heading; 4] = [
    Heading::text("Instance", 170.0),
    Heading::number("Best score", 84.0),
    Heading::number("Bound", 84.0),
    Heading::text("Last seen in", 290.0),
];
const MEGABYTE: f64 = 1e6;
const TABLE_HEIGHT: f32 = 300.0;

pub fn list_ui(ui: &mut Ui, scene: Scene, stored: &[Stored]) -> Option<Answer> {
    ui.label("bookscan keeps each instance's best schedule and tightest bound, and offers them when you open the instance again.");
    let bytes: u64 = stored.iter().map(|one| one.bytes).sum();
    ui.weak(format!(
        "{} in {:.1} MB. The history keeps these whatever their size, and drops its oldest other copies beyond {:.0} MB.",
        counted(stored.len(), "instance"),
        bytes as f64 / MEGABYTE,
        scene.state.history.cap_bytes() as f64 / MEGABYTE
    ));
    let cells = |row: usize| {
        let Stored { name, score, bound, path, .. } = &stored[row];
        let folder = path
            .as_ref()
            .and_then(|path| path.parent())
            .map(|folder| Cell::text(&folder.display()));
        let score = if *score > 0 { Cell::from(*score) } else { Cell::Empty };
        vec![
            Cell::text(name),
            score,
            bound.map_or(Cell::Empty, Cell::from),
            folder.unwrap_or(Cell::text("no file")),
        ]
    };
    let rows = Rows { count: stored.len(), selectable: true, ..Rows::default() };
    let size = egui::vec2(ui.available_width(), TABLE_HEIGHT);
    let clicked = ui.allocate_ui(size, |ui| table_ui(ui, "store", &HEADINGS, rows, cells)).inner;
    if let Some(path) = clicked.and_then(|row| stored[row].path.clone()) {
        scene.send(FileAction::Open(vec![path]));
        return Some(Answer::Cancel);
    }
    ui.add_space(10.0);
    let buttons = |ui: &mut Ui| {
        let close = ui.add(primary("Close"));
        scene.on_click(
            ui.add_enabled(!stored.is_empty(), Button::new("Clear…")),
            FileAction::AskToClearStore,
        );
        close.clicked().then_some(Answer::Cancel)
    };
    ui.horizontal(buttons).inner
}

pub fn clear_ui(ui: &mut Ui) -> Option<Answer> {
    ui.label(
        "Solving starts afresh from your files. Those are not touched, and the History page keeps its versions.",
    );
    answers_ui(ui, [("Keep them", Answer::Cancel), ("Forget them", Answer::Yes)])
}
