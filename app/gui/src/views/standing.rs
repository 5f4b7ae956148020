//! How a score stands against the bound and the record, said the same way on every page.

use bookscan_figure::Colour;
use bookscan_model::{grouped, signed};
use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, FontId, Label, Ui};

use super::scene::Scene;
use crate::state::Document;
use crate::theme::paint;
use crate::widgets::box_ui;

pub const CRUDE: &str =
    "Only a crude bound is known so far. It may be far above what any schedule can score.";

const HEIGHT: f32 = 26.0;

/// One line that begins with the score, in `colour`.
pub fn standing_ui(ui: &mut Ui, scene: Scene, document: &Document, score: u64, colour: Color32) {
    let standing = document.standing_of(Some(score));
    let (bound, weak) = (grouped(standing.bound), ui.visuals().weak_text_color());
    let mut job = LayoutJob::default();
    let mut add = |text: String, size, colour| {
        job.append(
            &text,
            0.0,
            TextFormat {
                valign: egui::Align::Center,
                ..TextFormat::simple(FontId::proportional(size), colour)
            },
        );
    };
    add(grouped(score), 21.0, colour);
    let help = if standing.is_optimal() {
        add("  optimal".into(), 14.0, paint(ui, Colour::Gained));
        "It meets the bound, so no schedule can score more.".into()
    } else if standing.is_tightened {
        add(format!("  of at most {bound}  ·  {}", standing.describe_gap()), 13.0, weak);
        format!(
            "No schedule can score more than the bound, {bound}. The optimum is at most {} higher than this.",
            grouped(standing.points_left())
        )
    } else {
        add(format!("  of at most {bound} (a crude bound)"), 13.0, weak);
        CRUDE.into()
    };
    if let Some(record) = standing.best_known {
        let lead =
            if score == record { "equalled".into() } else { signed(score as i64 - record as i64) };
        add(format!("  ·  best published {} ({lead})", grouped(record)), 13.0, weak);
    }
    let inspection = &scene.state.inspection;
    if inspection.explainer.is_some() || inspection.bounding.is_some() {
        add("  ·  searching, so figures may change…".into(), 13.0, weak);
    }
    box_ui(ui, HEIGHT, |ui| ui.add(Label::new(job).truncate()).on_hover_text(help));
}
