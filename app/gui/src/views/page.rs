//! What the pages have in common: one sentence with the main button, a picture, and details on demand.

use egui::text::LayoutJob;
use egui::{Button, FontId, Label, Ui};

use super::scene::Scene;
use super::shortcuts;
use crate::theme::ROW_HEIGHT;
use crate::widgets::{box_ui, primary, right_ui};

/// Two lines, whatever the sentence, so that nothing below it moves.
const LEAD_HEIGHT: f32 = 38.0;
const LEAD_SIZE: f32 = 14.0;
const MAIN_BUTTON_SIZE: [f32; 2] = [132.0, 28.0];

/// Open details take this share of the height that is left, and at least this many points.
const DETAILS_SHARE: f32 = 0.46;
const LEAST_DETAILS_HEIGHT: f32 = 200.0;

/// The page's answer, with `buttons` at its right, listed from right to left.
pub fn lead_ui(ui: &mut Ui, sentence: &str, buttons: impl FnOnce(&mut Ui)) {
    let row = |ui: &mut Ui| {
        buttons(ui);
        let mut job = LayoutJob::simple(
            sentence.into(),
            FontId::proportional(LEAD_SIZE),
            ui.visuals().strong_text_color(),
            ui.available_width(),
        );
        job.wrap.max_rows = 2;
        let text = ui.fonts_mut(|fonts| fonts.layout_job(job));
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.add(Label::new(text))
        });
    };
    box_ui(ui, LEAD_HEIGHT, |ui| right_ui(ui, row));
}

/// The one button that a page is mainly for. Its size is the same whatever it says.
pub fn main_button(text: &str) -> Button<'static> {
    primary(text).min_size(MAIN_BUTTON_SIZE.into())
}

/// The height that is left for the picture above [`details_ui`].
pub fn picture_height(ui: &Ui, scene: Scene) -> f32 {
    let closed = ROW_HEIGHT + ui.spacing().item_spacing.y;
    let open = (DETAILS_SHARE * ui.available_height()).max(LEAST_DETAILS_HEIGHT);
    ui.available_height() - if scene.state.shows_details() { open } else { closed }
}

/// The fold at the foot of a page. While it is closed, `summary` says what it holds; while it is open,
/// `beside` fills its row. Returns whether it is open.
pub fn details_ui(ui: &mut Ui, scene: Scene, summary: &str, beside: impl FnOnce(&mut Ui)) -> bool {
    let is_open = scene.state.shows_details();
    ui.horizontal(|ui| {
        let fold = Button::new(if is_open { "⏷ Details" } else { "⏵ Details" })
            .min_size([76.0, 0.0].into());
        shortcuts::DETAILS.button_ui(ui, fold, scene).accessible_name("Details");
        match is_open {
            true => beside(ui),
            false => drop(ui.add(Label::new(egui::RichText::new(summary).weak()).truncate())),
        }
    });
    is_open
}
