//! How a score stands against the bound and the record, said the same way in every view.

use bookscan_figure::Colour;
use bookscan_model::{gap_percent, grouped, signed};
use egui::{RichText, Ui};

use super::scene::Scene;
use crate::state::Document;
use crate::theme::paint;
use crate::widgets::{figure_ui, percent};

pub const CRUDE: &str =
    "Only a crude bound is known so far. It may be far above what any schedule can score.";

/// Figures for the bound, the gap and the best published score, to go in a row.
pub fn standing_ui(ui: &mut Ui, scene: Scene, document: &Document, score: u64) {
    let bound = document.bound();
    if score >= bound {
        figure_ui(ui, "Bound", grouped(bound)).on_hover_text("No schedule can score more.");
        figure_ui(ui, "Gap", RichText::new("optimal").color(paint(ui, Colour::Green)));
    } else if document.is_tightened() {
        let caption =
            if scene.state.inspection.bounding.is_some() { "Bound, tightening" } else { "Bound" };
        figure_ui(ui, caption, grouped(bound)).on_hover_text("No schedule can score more.");
        figure_ui(ui, "Gap", percent(gap_percent(score as f64, bound as f64)))
            .on_hover_text(format!("It is at most {} from the optimum.", grouped(bound - score)));
    } else {
        figure_ui(ui, "Crude bound", RichText::new(grouped(bound)).weak()).on_hover_text(CRUDE);
        figure_ui(ui, "Gap", RichText::new("not known").weak()).on_hover_text(CRUDE);
    }
    if let Some(record) = document.summary.best_known {
        let lead =
            if score == record { "equalled".into() } else { signed(score as i64 - record as i64) };
        figure_ui(ui, &format!("Best published ({lead})"), grouped(record)).on_hover_text(
            "The best public score for this instance, and how this schedule stands to it",
        );
    }
}
