//! The selected schedule against another.

use std::sync::Arc;

use bookscan_experiment::table::Cell;
use bookscan_model::comparison::{Change, ChangeKind, compare};
use bookscan_model::{BookId, counted, grouped};
use egui::{RichText, Ui};

use super::{Scene, Selection, Sheet};
use crate::background::Derived;
use crate::state::{Entry, EntryId};
use crate::widgets::table::{Heading, Rows, csv_button_ui, table_ui};
use crate::widgets::{choice_ui, rest_of_row_ui, right_ui, signed};

const HEADINGS: [Heading; 7] = [
    ("Library", 56.0, false),
    ("Change", 84.0, true),
    ("Old signup", 76.0, false),
    ("New signup", 76.0, false),
    ("Books gained", 86.0, false),
    ("Books lost", 76.0, false),
    ("Score", 76.0, false),
];

#[derive(Default)]
pub struct CompareView {
    other: EntryId,
    other_sheet: Derived<u64, Sheet>,
    changes: Derived<[u64; 2], Vec<Change>>,
}

impl CompareView {
    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene, entry: &Entry, selection: &mut Selection) {
        let others = || scene.document.entries.iter().filter(|other| other.id != entry.id);
        let Some(other) = others().find(|other| other.id == self.other).or(others().next_back())
        else {
            ui.weak("There is no other schedule to compare with. Solve again, make an edit, or open a submission.");
            return;
        };
        self.other = other.id;
        let Some(before) = Sheet::of(&self.other_sheet, scene.document, other, ui) else { return };
        let after = Arc::clone(scene.sheet);
        let key = [before.revision, after.revision];
        let Some(changes) = self.changes.get(key, ui.ctx(), move || {
            compare(&after.instance, &before.breakdown, &after.breakdown)
        }) else {
            return;
        };

        let cells = |index: usize| {
            let Change { library, kind, signup_days, gained, lost, score } = &changes[index];
            let days = signup_days.map(|day| day.map_or(Cell::Empty, Cell::from));
            let books = [gained, lost].map(|books| Cell::from(books.len() as u64));
            [Cell::text(library), Cell::text(kind.name())]
                .into_iter()
                .chain(days)
                .chain(books)
                .chain([Cell::Whole((*score).into())])
                .collect()
        };
        ui.horizontal(|ui| {
            ui.label("Against");
            choice_ui(
                ui,
                "Schedule to compare with",
                170.0,
                &mut self.other,
                others().map(|other| (other.id, other.label.clone())),
            );
            let total =
                |count: fn(&Change) -> usize| grouped(changes.iter().map(count).sum::<usize>());
            ui.strong(format!(
                "{} points",
                signed(changes.iter().map(|change| change.score).sum())
            ));
            ui.label(format!(
                "{} books gained, {} lost",
                total(|change| change.gained.len()),
                total(|change| change.lost.len())
            ));
            right_ui(ui, |ui| {
                csv_button_ui(ui, scene.background, "comparison", &HEADINGS, changes.len(), cells)
            });
        });
        let selected = changes.iter().position(|change| Some(change.library) == selection.library);
        ui.horizontal(|ui| {
            rest_of_row_ui(
                ui,
                RichText::new(
                    selected.map_or_else(|| by_kind(&changes), |index| by_book(&changes[index])),
                )
                .weak(),
            )
        });
        if let Some(index) = table_ui(
            ui,
            "changes",
            &HEADINGS,
            Rows { count: changes.len(), selectable: true, selected, ..Rows::default() },
            cells,
        ) {
            match selected == Some(index) {
                true => selection.library = None,
                false => selection.set(changes[index].library),
            }
        }
    }
}

fn by_kind(changes: &[Change]) -> String {
    let describe = |kind: ChangeKind| {
        let scores = changes.iter().filter(|change| change.kind == kind).map(|change| change.score);
        format!(
            "{}: {} ({})",
            kind.name(),
            counted(scores.clone().count(), "library"),
            signed(scores.sum())
        )
    };
    ChangeKind::ALL.map(describe).join(" · ")
}

fn by_book(change: &Change) -> String {
    const NAMED: usize = 8;
    let list = |books: &[BookId]| match books
        .iter()
        .take(NAMED)
        .map(BookId::to_string)
        .collect::<Vec<_>>()
        .join(" ")
    {
        _ if books.is_empty() => "none".into(),
        named if books.len() > NAMED => named + " …",
        named => named,
    };
    format!(
        "Library {} · gained: {} · lost: {}",
        change.library,
        list(&change.gained),
        list(&change.lost)
    )
}
