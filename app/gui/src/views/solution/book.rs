//! The scanned and the missed books by score, and a field to look one up.

use bookscan_figure::Colour;
use bookscan_model::{BookId, grouped};
use egui::Ui;

use crate::state::InspectAction;
use crate::views::exports::chart_ui;
use crate::views::histogram::{Layer, histogram};
use crate::views::scene::{Scene, Shown};
use crate::widgets::number::NumberField;
use crate::widgets::rest_of_row_ui;

const CHART: &str = "Books by score";

pub fn book_ui(ui: &mut Ui, scene: Scene, shown: Shown) {
    let (scores, scanned) = (&shown.contents.statistics.scores, &shown.judged.scanned_by_score);
    let missed: Vec<u64> =
        scores.bars.iter().zip(scanned).map(|(all, scanned)| all - scanned).collect();
    let layers = [
        Layer { name: "Scanned", colour: Colour::Scored, counts: scanned },
        Layer { name: "Missed", colour: Colour::Neutral, counts: &missed },
    ];
    let count = shown.judged.instance.book_count();
    ui.horizontal(|ui| {
        let selected = scene.state.inspection.book;
        let mut typed = selected.unwrap_or(0);
        ui.label("Look up book");
        let field = NumberField::new(
            "Book to look up",
            &mut typed,
            0..=(count as BookId).saturating_sub(1),
        )
        .plain()
        .ui(ui);
        if count > 0 && field.changed() && Some(typed) != selected {
            scene.send(InspectAction::SelectBook(Some(typed)));
        }
        rest_of_row_ui(
            ui,
            format!(
                "{} of the {} are scanned.",
                grouped(scanned.iter().sum::<u64>()),
                grouped(count)
            ),
        );
    });
    chart_ui(
        ui,
        scene,
        CHART,
        ui.available_height(),
        &histogram(shown.title(CHART), "Score".into(), "Books", scores, &layers),
    );
}
