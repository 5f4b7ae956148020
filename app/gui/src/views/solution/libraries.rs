//! The table of signed libraries, and the selected one's books by day.

use bookscan_experiment::table::Cell;
use bookscan_model::LibraryId;
use egui::{Panel, TextEdit, Ui};

use super::{Scene, Selection, Sheet};
use crate::widgets::table::{Heading, Rows, Sort, csv_button_ui, table_ui};
use crate::widgets::{rest_of_row_ui, right_ui};

const HEADINGS: [Heading; 7] = [
    ("Place", 46.0, false),
    ("Library", 54.0, false),
    ("Signup", 56.0, false),
    ("Shipped", 60.0, false),
    ("Slots", 60.0, false),
    ("Score", 62.0, false),
    ("Exclusive", 62.0, false),
];
const BOOK_HEADINGS: [Heading; 4] =
    [("Book", 48.0, false), ("Day", 44.0, false), ("Score", 40.0, false), ("Note", 50.0, true)];

#[derive(Default)]
pub struct LibrariesView {
    search: String,
    sort: Sort,
    /// The positions to show, and the revision, search and sort that they are for.
    shown: Vec<usize>,
    shown_for: Option<(u64, String, Sort)>,
    seen_changes: u64,
}

fn figures(sheet: &Sheet, position: usize) -> [u64; 7] {
    let row = &sheet.breakdown.rows[position];
    [
        position as u64 + 1,
        row.library.into(),
        row.signup_day,
        row.shipped as u64,
        row.slots,
        row.score,
        row.sole_score,
    ]
}

impl LibrariesView {
    /// Says whether a book was clicked.
    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene, selection: &mut Selection) -> bool {
        let sheet = &**scene.sheet;
        self.arrange(sheet);
        let frame = egui::Frame::NONE.inner_margin(egui::Margin { left: 8, ..egui::Margin::ZERO });
        let books = Panel::right("books")
            .frame(frame)
            .resizable(false)
            .exact_size((ui.available_width() * 0.33).max(238.0));
        let book_clicked = books.show(ui, |ui| books_ui(ui, scene, selection)).inner;

        let cells = |index: usize| {
            let mut cells = figures(sheet, self.shown[index]).map(Cell::from).to_vec();
            cells[1] = Cell::text(&sheet.breakdown.rows[self.shown[index]].library);
            cells
        };
        ui.horizontal(|ui| {
            ui.add(
                TextEdit::singleline(&mut self.search)
                    .hint_text("Find a library")
                    .desired_width(110.0),
            );
            right_ui(ui, |ui| {
                ui.add_space(6.0);
                csv_button_ui(
                    ui,
                    scene.background,
                    "libraries",
                    &HEADINGS,
                    self.shown.len(),
                    cells,
                );
                rest_of_row_ui(
                    ui,
                    egui::RichText::new("Exclusive: score that no other signed library holds")
                        .small()
                        .weak(),
                );
            });
        });
        let position = selection.library.and_then(|library| sheet.breakdown.position(library));
        let selected = self.shown.iter().position(|&shown| Some(shown) == position);
        let scroll_to = selected.filter(|_| self.seen_changes != selection.changes);
        self.seen_changes = selection.changes;
        let rows = Rows {
            count: self.shown.len(),
            selectable: true,
            selected,
            scroll_to,
            sort: Some(&mut self.sort),
        };
        if let Some(index) = table_ui(ui, "libraries", &HEADINGS, rows, cells) {
            selection.set(sheet.breakdown.rows[self.shown[index]].library);
        }
        book_clicked
    }

    fn arrange(&mut self, sheet: &Sheet) {
        let key = Some((sheet.revision, self.search.trim().to_owned(), self.sort));
        if self.shown_for != key {
            let matches = |library: LibraryId| {
                self.search.trim().is_empty() || library.to_string().starts_with(self.search.trim())
            };
            self.shown = (0..sheet.breakdown.rows.len())
                .filter(|&at| matches(sheet.breakdown.rows[at].library))
                .collect();
            self.shown.sort_by_cached_key(|&position| figures(sheet, position)[self.sort.column]);
            if self.sort.descending {
                self.shown.reverse();
            }
            self.shown_for = key;
        }
    }
}

fn books_ui(ui: &mut Ui, scene: &Scene, selection: &mut Selection) -> bool {
    let sheet = scene.sheet;
    let Some((library, position)) =
        selection.library.and_then(|library| Some((library, sheet.breakdown.position(library)?)))
    else {
        ui.weak(
            selection
                .library
                .map_or("Select a library to see its books by day.".into(), |library| {
                    format!("Library {library} is not signed.")
                }),
        );
        return false;
    };
    let (row, books) = (&sheet.breakdown.rows[position], sheet.submission.books(position));
    let rate = u64::from(sheet.instance.books_per_day(library).max(1));
    let cells = |index: usize| {
        let book = books[index];
        let note = match sheet.breakdown.shipper(book) {
            _ if index >= row.shipped => "too late",
            shipper if shipper != Some(library) => "repeat",
            _ => "",
        };
        vec![
            Cell::text(&book),
            (row.ready_day + index as u64 / rate).into(),
            u64::from(sheet.instance.score(book)).into(),
            Cell::text(note),
        ]
    };
    ui.horizontal(|ui| {
        ui.strong(format!("Books of library {library}"));
        right_ui(ui, |ui| {
            csv_button_ui(ui, scene.background, "books", &BOOK_HEADINGS, books.len(), cells)
        });
    });
    let clicked = table_ui(
        ui,
        "its books",
        &BOOK_HEADINGS,
        Rows { count: books.len(), selectable: true, ..Rows::default() },
        cells,
    );
    clicked.inspect(|&index| selection.book = books[index]).is_some()
}
