//! Any one book's fate, beside the scanned and the missed books by score.

use bookscan_figure::Colour;
use bookscan_model::grouped;
use bookscan_model::table::Cell;
use egui::Ui;

use crate::state::InspectAction;
use crate::views::exports::{chart_ui, csv_button_ui};
use crate::views::histogram::{Layer, histogram};
use crate::views::scene::{Scene, Shown};
use crate::widgets::number::NumberField;
use crate::widgets::right_ui;
use crate::widgets::table::{Heading, Rows, table_ui};

const CHART: &str = "Books by score";
const HEADINGS: [Heading; 4] = [
    Heading::number("Holder", 46.0).with_help("A library that holds the book"),
    Heading::number("Place", 58.0),
    Heading::number("Free slots", 60.0),
    Heading::text("Ships it", 48.0),
];

pub fn book_ui(ui: &mut Ui, scene: Scene, shown: Shown) {
    let (scores, scanned) = (&shown.contents.statistics.scores, &shown.sheet.scanned_by_score);
    let missed: Vec<u64> =
        scores.bars.iter().zip(scanned).map(|(all, scanned)| all - scanned).collect();
    let layers = [
        Layer { name: "Scanned", colour: Colour::Blue, counts: scanned },
        Layer { name: "Missed", colour: Colour::Grey, counts: &missed },
    ];
    let (figure, height) = (
        histogram(shown.title(CHART), "Score".into(), "Books", scores, &layers),
        ui.available_height(),
    );
    ui.columns_const(|[left, right]| {
        left.vertical(|ui| fate_ui(ui, scene, shown));
        chart_ui(right, scene, CHART, height, &figure);
    });
}

fn fate_ui(ui: &mut Ui, scene: Scene, Shown { sheet, .. }: Shown) {
    let (instance, breakdown, inspection) =
        (&sheet.instance, &sheet.breakdown, &scene.state.inspection);
    let Some(last) = (instance.book_count() as u32).checked_sub(1) else { return };
    let book = inspection.book.unwrap_or(0);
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
    ui.horizontal(|ui| {
        let mut typed = book;
        ui.strong("Book");
        NumberField::new("Book to look up", &mut typed, 0..=last)
            .plain()
            .width(62.0)
            .ui(ui)
            .on_hover_text("Click a book in the timeline, or type its id");
        if typed != book {
            scene.send(InspectAction::SelectBook(typed));
        }
        ui.label(format!("scores {}", grouped(instance.score(book))));
        right_ui(ui, |ui| csv_button_ui(ui, scene, "holders", &HEADINGS, holders.len(), cells));
    });
    ui.label(breakdown.explain(instance, book));
    let selected = holders.iter().position(|&holder| Some(holder) == inspection.library);
    let rows = Rows { count: holders.len(), selectable: true, selected, ..Rows::default() };
    if let Some(index) = table_ui(ui, "holders", &HEADINGS, rows, cells) {
        scene.send(InspectAction::SelectLibrary(Some(holders[index])));
    }
}
