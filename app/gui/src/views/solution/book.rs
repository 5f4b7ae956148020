//! Any one book's fate, beside the scanned and the missed books by score.

use bookscan_experiment::table::Cell;
use bookscan_model::grouped;
use egui::{DragValue, Ui};
use egui_plot::Corner;

use super::{Scene, Selection};
use crate::theme::Palette;
use crate::widgets::chart::{bars, chart_ui, histogram, legend};
use crate::widgets::right_ui;
use crate::widgets::table::{Heading, Rows, csv_button_ui, table_ui};

const HEADINGS: [Heading; 4] = [
    ("Holder", 56.0, false),
    ("Place", 70.0, false),
    ("Free slots", 76.0, false),
    ("Ships it", 60.0, true),
];

pub fn book_ui(ui: &mut Ui, scene: &Scene, selection: &mut Selection) {
    let height = ui.available_height();
    ui.columns_const(|[left, right]| {
        left.vertical(|ui| fate_ui(ui, scene, selection));
        chart_ui(
            right,
            scene.background,
            "Books by score",
            height,
            |_| {},
            |ui| {
                let (palette, scores, scanned) = (
                    Palette::of(ui),
                    &scene.document.statistics.scores,
                    &scene.sheet.scanned_by_score,
                );
                let missed: Vec<u64> =
                    scores.bars.iter().zip(scanned).map(|(all, scanned)| all - scanned).collect();
                let scanned = bars("Scanned", scores, scanned, palette.blue);
                let missed = bars("Missed", scores, &missed, palette.grey.gamma_multiply(0.6))
                    .stack_on(&[&scanned]);
                let plot =
                    histogram("books by score", "score", scores).legend(legend(Corner::LeftTop));
                plot.show(ui, |plot| {
                    [scanned, missed].into_iter().for_each(|chart| plot.bar_chart(chart))
                })
                .response
                .accessible_name("Books by score");
            },
        );
    });
}

fn fate_ui(ui: &mut Ui, scene: &Scene, selection: &mut Selection) {
    let (instance, breakdown) = (&scene.sheet.instance, &scene.sheet.breakdown);
    let Some(last) = (instance.book_count() as u32).checked_sub(1) else { return };
    let (book, holders) = (selection.book, instance.holders(selection.book));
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
        ui.strong("Book");
        ui.add(DragValue::new(&mut selection.book).range(0..=last))
            .accessible_name("Book to look up");
        ui.label(format!("scores {}", grouped(instance.score(book))));
        right_ui(ui, |ui| {
            csv_button_ui(ui, scene.background, "holders", &HEADINGS, holders.len(), cells)
        });
    });
    ui.label(breakdown.explain(instance, book));
    let selected = holders.iter().position(|&holder| Some(holder) == selection.library);
    if let Some(index) = table_ui(
        ui,
        "holders",
        &HEADINGS,
        Rows { count: holders.len(), selectable: true, selected, ..Rows::default() },
        cells,
    ) {
        selection.set(holders[index]);
    }
}
