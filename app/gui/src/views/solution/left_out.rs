//! The libraries and books that a schedule leaves out, each with a change that brings it in.

use bookscan_explain::WhatIf;
use bookscan_explain::left_out::{LeftOut, Missed, Trying, Unsigned};
use bookscan_model::table::Cell;
use bookscan_model::{counted, grouped};
use egui::{RichText, Ui};

use crate::state::{InspectAction, ScheduleAction};
use crate::views::exports::csv_button_ui;
use crate::views::scene::{Scene, Shown};
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{rest_of_row_ui, right_ui};

const GAIN: Heading = Heading::number("Gain", 64.0)
    .with_help("What the change itself adds. A few promising changes were tried for each.");
const TRY: Heading = Heading::text("", 40.0);
const LIBRARY_HEADINGS: [Heading; 7] = [
    Heading::number("Library", 50.0),
    Heading::number("Signup days", 72.0),
    Heading::number("Books a day", 72.0),
    Heading::number("Unscanned score", 100.0).with_help("The score of its books that nobody ships"),
    GAIN,
    Heading::text("Best change found", 150.0),
    TRY,
];
const BOOK_HEADINGS: [Heading; 6] = [
    Heading::number("Book", 44.0),
    Heading::number("Score", 40.0),
    Heading::text("Why it is missed", 230.0),
    GAIN,
    Heading::text("Best change found", 170.0),
    TRY,
];

#[derive(Default)]
pub struct LeftOutView {
    shows_books: bool,
}

impl LeftOutView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene, shown: Shown) {
        let known = scene.state.inspection.left_out.as_ref();
        let Some((_, left_out)) = known.filter(|(revision, _)| *revision == shown.judged.revision)
        else {
            ui.weak(if shown.schedule.is_running() {
                "These are ranked when the run has ended."
            } else {
                "Trying each library…"
            });
            return;
        };
        let (name, headings, count) = match self.shows_books {
            true => ("missed_books", &BOOK_HEADINGS[..], left_out.books.len()),
            false => ("unsigned_libraries", &LIBRARY_HEADINGS[..], left_out.libraries.len()),
        };
        let shows_books = self.shows_books;
        let best = |row: usize| {
            if shows_books { left_out.books[row].best } else { left_out.libraries[row].best }
        };
        let cells = |row: usize| match shows_books {
            true => book_cells(shown, &left_out.books[row], left_out.tidying),
            false => library_cells(shown, &left_out.libraries[row], left_out.tidying),
        };
        ui.horizontal(|ui| {
            ui.radio_value(&mut self.shows_books, false, "Unsigned libraries");
            ui.radio_value(&mut self.shows_books, true, "Best missed books");
            right_ui(ui, |ui| {
                csv_button_ui(ui, scene, name, headings, count, cells);
                rest_of_row_ui(ui, RichText::new(note(left_out, shows_books, count)).weak());
            });
        });
        let custom = |ui: &mut Ui, row: usize, column: usize| {
            let Some(Trying { change, .. }) = best(row).filter(|_| column == headings.len() - 1)
            else {
                return false;
            };
            if ui.small_button("Try").accessible_name(format!("Try row {}", row + 1)).clicked() {
                if let WhatIf::Place(library, _)
                | WhatIf::Swap { joining: library, .. }
                | WhatIf::Ship(library, _) = change
                {
                    scene.send(InspectAction::SelectLibrary(Some(library)));
                }
                scene.send(ScheduleAction::Edit(change));
            }
            true
        };
        let rows = Rows { count, selectable: true, custom: Some(&custom), ..Rows::default() };
        if let Some(row) = table_ui(ui, name, headings, rows, cells) {
            scene.send(match shows_books {
                true => InspectAction::SelectBook(Some(left_out.books[row].book)),
                false => InspectAction::SelectLibrary(Some(left_out.libraries[row].library)),
            });
        }
    }
}

fn note(left_out: &LeftOut, shows_books: bool, count: usize) -> String {
    let gains = |best: Option<Trying>| best.is_some_and(|best| best.gain > left_out.tidying as i64);
    let helpful = match shows_books {
        true => left_out.books.iter().filter(|one| gains(one.best)).count(),
        false => left_out.libraries.iter().filter(|one| gains(one.best)).count(),
    };
    let tidying = match left_out.tidying {
        0 => String::new(),
        points => {
            format!(" Try also refits the other books, for {} more.", counted(points, "point"))
        }
    };
    if count == 0 {
        "There are none.".into()
    } else {
        format!("A gain was found for {} of {}.{tidying}", grouped(helpful), grouped(count))
    }
}

fn library_cells(
    shown: Shown,
    &Unsigned { library, unscanned, best }: &Unsigned,
    tidying: u64,
) -> Vec<Cell> {
    let instance = &shown.judged.instance;
    let figures =
        [instance.signup_days(library).into(), instance.books_per_day(library).into(), unscanned]
            .map(Cell::from);
    let otherwise = if unscanned == 0 { "it has nothing to add" } else { "none was found in time" };
    [Cell::text(&library)]
        .into_iter()
        .chain(figures)
        .chain(way_in(best, tidying, None, otherwise))
        .collect()
}

fn book_cells(shown: Shown, Missed { book, reason, best }: &Missed, tidying: u64) -> Vec<Cell> {
    let own = [
        Cell::text(book),
        u64::from(shown.judged.instance.score(*book)).into(),
        Cell::text(reason),
    ];
    own.into_iter().chain(way_in(*best, tidying, Some(shown), "none was found")).collect()
}

/// With `naming`, the words say which library comes in.
fn way_in(best: Option<Trying>, tidying: u64, naming: Option<Shown>, otherwise: &str) -> [Cell; 3] {
    let Some(Trying { change, gain }) = best else {
        return [Cell::Empty, Cell::text(otherwise), Cell::Empty];
    };
    let name = |library| naming.map(|_| format!(" {library}")).unwrap_or_default();
    let is_signed =
        |library| naming.is_some_and(|shown| shown.judged.breakdown.position(library).is_some());
    let words = match change {
        WhatIf::Place(library, _) if is_signed(library) => "fill the free slots".into(),
        WhatIf::Place(library, position) => {
            format!("add{} at place {}", name(library), grouped(position + 1))
        }
        WhatIf::Swap { leaving, joining } => format!("swap{} for library {leaving}", name(joining)),
        WhatIf::Ship(library, _) => format!("ship it from library {library}"),
        WhatIf::Remove(_) | WhatIf::BestBooks => String::new(),
    };
    [Cell::Change(gain - tidying as i64), Cell::Text(words), Cell::Empty]
}
