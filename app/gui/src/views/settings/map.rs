//! The weighted construction's score over alpha and beta, as a map that can be clicked.

use bookscan_engine::settings::WEIGHTED;
use bookscan_figure::Colour;
use bookscan_model::grouped;
use egui::accesskit::Role;
use egui::{Align2, Button, FontId, Rect, RichText, Sense, StrokeKind, Ui, WidgetInfo, pos2, vec2};

use crate::state::{MAP_ALPHAS, MAP_BETAS};
use crate::theme::{ink_on, paint};
use crate::views::scene::Scene;
use crate::widgets::{rest_of_row_ui, right_ui};

const CELL_HEIGHT: f32 = 11.0;

/// Room for the labels of beta at the left, and of alpha below.
const LEFT: f32 = 44.0;
const BELOW: f32 = 14.0;

/// Returns the alpha and the beta that were chosen, if any were.
pub fn map_ui(ui: &mut Ui, scene: Scene, present: [f64; 2]) -> Option<[f64; 2]> {
    let (preview, best) = (&scene.state.preview, scene.state.preview.best_pair());
    let size = vec2(ui.available_width(), CELL_HEIGHT * MAP_BETAS.len() as f32 + BELOW);
    // The sliders and the button below are the keyboard's way to the same.
    let (outer, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
    response.widget_info(|| {
        WidgetInfo::labeled(Role::Image, true, "Map of the score over alpha and beta")
    });
    let map = Rect::from_min_max(outer.min + vec2(LEFT, 0.0), outer.max - vec2(0.0, BELOW));
    ui.painter().rect_filled(map, 0.0, ui.visuals().extreme_bg_color);
    labels_ui(ui, map);

    // Shades go by rank, since a few poor pairs would make all the others look alike.
    let mut ranked = preview.map.clone();
    ranked.sort_unstable();
    ranked.dedup();
    let mut pointed = None;
    for (index, (pair, score)) in preview.mapped().enumerate() {
        let cell = cell_in(map, index % MAP_ALPHAS.len(), index / MAP_ALPHAS.len());
        let rank = ranked.partition_point(|&other| other <= score) as f64 / ranked.len() as f64;
        let fill = paint(ui, Colour::shade(rank * rank));
        ui.painter().rect_filled(cell.shrink(0.5), 0.0, fill);
        if best.is_some_and(|(best, _)| best == pair) {
            ui.painter().text(
                cell.center(),
                Align2::CENTER_CENTER,
                "★",
                FontId::proportional(10.0),
                ink_on(fill),
            );
        }
        if pair == present {
            ui.painter().rect_stroke(cell, 0.0, (1.5, ink_on(fill)), StrokeKind::Inside);
        }
        if response.hover_pos().is_some_and(|pointer| cell.contains(pointer)) {
            pointed = Some((pair, score));
        }
    }
    let mut chosen =
        pointed.filter(|_| response.clicked() || response.dragged()).map(|(pair, _)| pair);
    if let Some(([alpha, beta], score)) = pointed {
        response
            .on_hover_text_at_pointer(format!("alpha {alpha}, beta {beta}: {}", grouped(score)));
    }
    let text = match best {
        Some(([alpha, beta], score)) if preview.is_map_whole() => {
            format!("★ {} at alpha {alpha}, beta {beta}", grouped(score))
        }
        _ if scene.state.is_searching() => "The map waits for the run.".into(),
        _ => "Mapping the score…".into(),
    };
    let present_score =
        preview.starts.as_ref().and_then(|starts| Some(starts.named(WEIGHTED)?.score()));
    let foot = |ui: &mut Ui| {
        let better = best
            .filter(|&(_, score)| preview.is_map_whole() && Some(score) > present_score)
            .map(|(pair, _)| pair);
        let take = ui
            .add_enabled(better.is_some(), Button::new("Use").small())
            .accessible_name("Use the map's best alpha and beta");
        chosen = better.filter(|_| take.clicked()).or(chosen);
        rest_of_row_ui(ui, RichText::new(text).size(12.0));
    };
    ui.horizontal(|ui| right_ui(ui, foot));
    chosen
}

/// Rows count from the bottom.
fn cell_in(map: Rect, column: usize, row: usize) -> Rect {
    let size = vec2(map.width() / MAP_ALPHAS.len() as f32, CELL_HEIGHT);
    Rect::from_min_size(
        pos2(map.left() + column as f32 * size.x, map.bottom() - (row + 1) as f32 * size.y),
        size,
    )
}

fn labels_ui(ui: &Ui, map: Rect) {
    let label = |at, anchor, text: String| {
        ui.painter().text(
            at,
            anchor,
            text,
            FontId::proportional(10.0),
            ui.visuals().weak_text_color(),
        )
    };
    for (row, beta) in MAP_BETAS.into_iter().enumerate().step_by(2) {
        label(
            cell_in(map, 0, row).left_center() - vec2(3.0, 0.0),
            Align2::RIGHT_CENTER,
            beta.to_string(),
        );
    }
    for (column, alpha) in MAP_ALPHAS.into_iter().enumerate().step_by(5) {
        label(
            cell_in(map, column, 0).center_bottom() + vec2(0.0, 1.0),
            Align2::CENTER_TOP,
            alpha.to_string(),
        );
    }
    label(map.left_top() - vec2(LEFT, 0.0), Align2::LEFT_TOP, "beta".into());
    label(map.right_bottom() + vec2(0.0, 1.0), Align2::RIGHT_TOP, "alpha".into());
}
