//! One library: its figures, the controls that move, add or drop it, and its books by day.

use bookscan_explain::WhatIf;
use bookscan_model::table::Cell;
use bookscan_model::{LibraryId, counted, grouped};
use egui::{Button, Label, RichText, Ui};

use crate::state::{InspectAction, ScheduleAction};
use crate::tasks::judged::JudgedSchedule;
use crate::views::exports::csv_button_ui;
use crate::views::scene::Scene;
use crate::views::shortcuts;
use crate::widgets::number::NumberField;
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{rest_of_row_ui, right_ui, steady};

const FIELD_WIDTH: f32 = 58.0;
const BOOK_HEADINGS: [Heading; 4] = [
    Heading::number("Book", 44.0),
    Heading::number("Day", 42.0),
    Heading::number("Score", 40.0),
    Heading::text("Note", 48.0),
];

#[derive(Default)]
pub struct LibraryView {
    /// Counted from 1, as on screen.
    place: usize,
    /// The library, and its position, that `place` was last set for.
    set_for: Option<(LibraryId, Option<usize>)>,
}

impl LibraryView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene, judged: &JudgedSchedule, library: LibraryId) {
        ui.horizontal(|ui| {
            ui.strong("Library");
            let (mut typed, last_id) = (library, judged.instance.library_count() as LibraryId - 1);
            NumberField::new("Library to inspect", &mut typed, 0..=last_id)
                .plain()
                .width(FIELD_WIDTH)
                .ui(ui)
                .on_hover_text("Type another id");
            if typed != library {
                scene.send(InspectAction::SelectLibrary(Some(typed)));
            }
            right_ui(ui, |ui| {
                shortcuts::DESELECT
                    .button_ui(ui, Button::new("Close").small(), scene)
                    .accessible_name("Close the inspector")
            });
        });
        // Always as many lines, so that the controls below keep their places.
        for fact in facts(judged, library) {
            ui.add(Label::new(fact).truncate());
        }
        let position = judged.breakdown.position(library);
        ui.horizontal(|ui| self.edits_ui(ui, scene, judged, library, position));
        if let Some(position) = position {
            ui.separator();
            books_ui(ui, scene, judged, position);
        }
    }

    fn edits_ui(
        &mut self,
        ui: &mut Ui,
        scene: Scene,
        judged: &JudgedSchedule,
        library: LibraryId,
        position: Option<usize>,
    ) {
        let last_place = judged.breakdown.rows.len() + usize::from(position.is_none());
        if self.set_for.replace((library, position)) != Some((library, position)) {
            self.place = position.map_or(last_place, |position| position + 1);
        }
        ui.label("To place");
        NumberField::new("New place", &mut self.place, 1..=last_place).width(FIELD_WIDTH).ui(ui);
        let place = ui.add_enabled(
            position != Some(self.place - 1),
            steady(if position.is_some() { "Move" } else { "Add" }, 50.0),
        );
        let place = place
            .on_disabled_hover_text("Type another place, or drag the library in the timeline.");
        scene.on_click(place, ScheduleAction::Edit(WhatIf::Place(library, self.place - 1)));
        let remove = ui
            .add_enabled(position.is_some(), Button::new("Drop"))
            .accessible_name("Drop the library");
        scene.on_click(remove, ScheduleAction::Edit(WhatIf::Remove(library)));
    }
}

fn facts(
    JudgedSchedule { instance, breakdown, .. }: &JudgedSchedule,
    library: LibraryId,
) -> [String; 4] {
    let held = counted(instance.books(library).len(), "book");
    let terms = format!(
        "It signs up in {}, and ships {} a day.",
        counted(instance.signup_days(library), "day"),
        grouped(instance.books_per_day(library))
    );
    let Some(position) = breakdown.position(library) else {
        return [terms, "It is not signed.".into(), format!("It holds {held}."), String::new()];
    };
    let row = &breakdown.rows[position];
    [
        terms,
        format!("Place {}; ready on day {}.", grouped(position + 1), grouped(row.ready_day)),
        format!(
            "It ships {} of its {held}, in {}.",
            grouped(row.shipped),
            counted(row.slots, "slot")
        ),
        format!("It scores {}; {} is exclusive.", grouped(row.score), grouped(row.sole_score)),
    ]
}

fn books_ui(ui: &mut Ui, scene: Scene, judged: &JudgedSchedule, position: usize) {
    let (row, books) = (&judged.breakdown.rows[position], judged.submission().books(position));
    let rate = u64::from(judged.instance.books_per_day(row.library).max(1));
    let cells = |index: usize| {
        let book = books[index];
        let note = match judged.breakdown.shipper(book) {
            _ if index >= row.shipped => "too late",
            shipper if shipper != Some(row.library) => "repeat",
            _ => "",
        };
        let (day, score) =
            (row.ready_day + index as u64 / rate, u64::from(judged.instance.score(book)));
        vec![Cell::text(&book), day.into(), score.into(), Cell::text(note)]
    };
    let head = |ui: &mut Ui| {
        csv_button_ui(ui, scene, "books", &BOOK_HEADINGS, books.len(), cells);
        rest_of_row_ui(ui, RichText::new(format!("Books of library {}", row.library)).strong());
    };
    ui.horizontal(|ui| right_ui(ui, head));
    let selected = books.iter().position(|&book| Some(book) == scene.state.inspection.book);
    let rows = Rows { count: books.len(), selectable: true, selected, ..Rows::default() };
    if let Some(index) =
        table_ui(ui, &format!("books of {}", row.library), &BOOK_HEADINGS, rows, cells)
    {
        scene.send(InspectAction::SelectBook(Some(books[index])));
    }
}
