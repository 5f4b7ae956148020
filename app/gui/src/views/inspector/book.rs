//! One book's fate, and the libraries that hold it.

use bookscan_model::table::Cell;
use bookscan_model::{BookId, grouped};
use egui::{RichText, Ui};

use crate::state::InspectAction;
use crate::tasks::judged::JudgedSchedule;
use crate::views::exports::csv_button_ui;
use crate::views::scene::Scene;
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{rest_of_row_ui, right_ui};

const HEADINGS: [Heading; 4] = [
    Heading::number("Holder", 46.0).with_help("A library that holds the book"),
    Heading::number("Place", 58.0),
    Heading::number("Free slots", 60.0),
    Heading::text("Ships it", 48.0),
];

pub fn book_ui(
    ui: &mut Ui,
    scene: Scene,
    JudgedSchedule { instance, breakdown, .. }: &JudgedSchedule,
    book: BookId,
) {
    let holders = instance.holders(book);
    let cells = |index: usize| {
        let position = breakdown.position(holders[index]);
        let free = position.map(|at| breakdown.rows[at].slots - breakdown.rows[at].shipped as u64);
        vec![
            Cell::text(&holders[index]),
            position.map_or(Cell::text("unsigned"), |at| (at as u64 + 1).into()),
            free.map_or(Cell::Empty, Cell::from),
            Cell::text(if breakdown.shipper(book) == Some(holders[index]) { "yes" } else { "" }),
        ]
    };
    let head = |ui: &mut Ui| {
        scene.on_click(
            ui.small_button("Close").accessible_name("Close the book"),
            InspectAction::SelectBook(None),
        );
        csv_button_ui(ui, scene, "holders", &HEADINGS, holders.len(), cells);
        rest_of_row_ui(
            ui,
            RichText::new(format!("Book {book}, score {}", grouped(instance.score(book)))).strong(),
        );
    };
    ui.horizontal(|ui| right_ui(ui, head));
    ui.label(breakdown.explain(instance, book));
    let selected =
        holders.iter().position(|&holder| Some(holder) == scene.state.inspection.library);
    let rows = Rows { count: holders.len(), selectable: true, selected, ..Rows::default() };
    if let Some(index) = table_ui(ui, "holders", &HEADINGS, rows, cells) {
        scene.send(InspectAction::SelectLibrary(Some(holders[index])));
    }
}
