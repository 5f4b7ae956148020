//! The table of signed libraries.

use bookscan_model::counted;
use bookscan_model::table::Cell;
use egui::{TextEdit, Ui};

use crate::state::InspectAction;
use crate::tasks::judged::JudgedSchedule;
use crate::views::exports::csv_button_ui;
use crate::views::scene::{Scene, Shown};
use crate::widgets::table::{Heading, Rows, Sort, table_ui};
use crate::widgets::{rest_of_row_ui, right_ui};

const HEADINGS: [Heading; 9] = [
    Heading::number("Place", 46.0).with_help("In the signup order"),
    Heading::number("Library", 48.0),
    Heading::number("Start day", 58.0).with_help("The day on which its signup begins"),
    Heading::number("Signup days", 74.0).with_help("How long its signup takes"),
    Heading::number("Books a day", 74.0),
    Heading::number("Slots", 56.0).with_help("How many books it could ship before the deadline"),
    Heading::number("Shipped", 54.0).with_help("How many it does ship in time"),
    Heading::number("Score", 56.0),
    Heading::number("Exclusive", 60.0)
        .with_help("The part of its score that no other signed library holds"),
];
const LIBRARY: usize = 1;
#[derive(Default)]
pub struct LibrariesView {
    search: String,
    sort: Sort,
    /// The positions to show, and the revision, search and sort that they are for.
    listed: Vec<usize>,
    listed_for: Option<(u64, String, Sort)>,
    seen_selections: Option<u64>,
}

fn figures(judged: &JudgedSchedule, position: usize) -> [u64; 9] {
    let row = &judged.breakdown.rows[position];
    [
        position as u64 + 1,
        row.library.into(),
        row.signup_day,
        row.signup_days(),
        judged.instance.books_per_day(row.library).into(),
        row.slots,
        row.shipped as u64,
        row.score,
        row.sole_score,
    ]
}

impl LibrariesView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene, Shown { judged, .. }: Shown) {
        let inspection = &scene.state.inspection;
        self.arrange(judged);
        let position = inspection.library.and_then(|library| judged.breakdown.position(library));
        let cells = |index: usize| {
            let mut cells = figures(judged, self.listed[index]).map(Cell::from).to_vec();
            // An id has no separators.
            cells[LIBRARY] = Cell::text(&judged.breakdown.rows[self.listed[index]].library);
            cells
        };
        ui.horizontal(|ui| {
            ui.add(
                TextEdit::singleline(&mut self.search)
                    .hint_text("Find a library")
                    .desired_width(110.0),
            )
            .accessible_name("Find a library");
            right_ui(ui, |ui| {
                ui.add_space(6.0);
                csv_button_ui(ui, scene, "libraries", &HEADINGS, self.listed.len(), cells);
                rest_of_row_ui(
                    ui,
                    egui::RichText::new(format!(
                        "{} signed. Click one to inspect it.",
                        counted(judged.breakdown.rows.len(), "library")
                    ))
                    .weak(),
                );
            });
        });
        let selected = self.listed.iter().position(|&listed| Some(listed) == position);
        let is_new =
            self.seen_selections.replace(inspection.selections) != Some(inspection.selections);
        let (count, scroll_to, sort) =
            (self.listed.len(), selected.filter(|_| is_new), Some(&mut self.sort));
        let rows = Rows { count, selectable: true, selected, scroll_to, sort, custom: None };
        if let Some(index) = table_ui(ui, "libraries", &HEADINGS, rows, cells) {
            let library = judged.breakdown.rows[self.listed[index]].library;
            scene.send(InspectAction::SelectLibrary((selected != Some(index)).then_some(library)));
        }
    }

    fn arrange(&mut self, judged: &JudgedSchedule) {
        let search = self.search.trim();
        let key = Some((judged.revision, search.to_owned(), self.sort));
        if self.listed_for != key {
            let rows = judged.breakdown.rows.iter().enumerate();
            let matching = rows.filter(|(_, row)| {
                search.is_empty() || row.library.to_string().starts_with(search)
            });
            self.listed = matching.map(|(position, _)| position).collect();
            self.listed.sort_by_cached_key(|&position| figures(judged, position)[self.sort.column]);
            if self.sort.descending {
                self.listed.reverse();
            }
            self.listed_for = key;
        }
    }
}
