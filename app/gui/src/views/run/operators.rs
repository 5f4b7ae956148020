//! The table of what each move, method or other operator did in a run.

use bookscan_engine::run::{OperatorReport, Progress};
use bookscan_model::table::Cell;
use egui::{RichText, Ui};

use crate::views::exports::csv_button_ui;
use crate::views::scene::Scene;
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{rest_of_row_ui, right_ui};

const MOVE_HEADINGS: [Heading; 8] = [
    Heading::text("Operator", 130.0),
    Heading::text("Kind", 84.0),
    Heading::number("Time %", 48.0),
    Heading::number("Tried", 76.0),
    Heading::number("Accepted", 70.0),
    Heading::number("Improved", 60.0),
    Heading::number("Gain", 70.0),
    Heading::number("Invalid", 48.0),
];
/// `pace` says how fast the run went.
pub fn operators_ui(ui: &mut Ui, scene: Scene, progress: &Progress, pace: &str) {
    let total: f64 = progress.rows().map(|row| row.tally.seconds).sum();
    // Auto's methods come after the moves on the board, but do most of the work. A plugin's author
    // looks for its row first.
    let mut moves: Vec<&OperatorReport> = progress.rows().collect();
    moves.sort_by_key(|row| (row.kind.is_some(), row.plugin.is_none()));
    let cells = |index: usize| {
        let OperatorReport { name, tally, failure, .. } = moves[index];
        let name = if failure.is_some() { format!("{name} (disabled)") } else { name.clone() };
        let counts = [tally.tried, tally.accepted, tally.improved, tally.gain, tally.rejected]
            .map(Cell::from);
        [
            Cell::Text(name),
            Cell::Text(moves[index].kind_name().into()),
            Cell::Real(100.0 * tally.seconds / total.max(1e-9), 1),
        ]
        .into_iter()
        .chain(counts)
        .collect()
    };
    ui.horizontal(|ui| {
        right_ui(ui, |ui| {
            csv_button_ui(ui, scene, "moves", &MOVE_HEADINGS, moves.len(), cells);
            rest_of_row_ui(
                ui,
                RichText::new(format!("What each operator did, at {pace}")).strong(),
            );
        });
    });
    table_ui(ui, "moves", &MOVE_HEADINGS, Rows { count: moves.len(), ..Rows::default() }, cells);
}
