//! The empty window, and the target for dropped files.

use egui::{Align2, Button, Color32, FontId, Key, RichText, TextEdit, Ui};

use super::{Windows, shortcuts};
use crate::state::{EXAMPLES, State, typed_path};
use crate::widgets::primary;

const WIDTH: f32 = 480.0;

#[derive(Default)]
pub struct WelcomeView {
    path: String,
}

impl WelcomeView {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut State, windows: &mut Windows) {
        let margin =
            egui::vec2((ui.available_width() - WIDTH).max(0.0) / 2.0, ui.available_height() * 0.08);
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.add_space(margin.y);
            ui.horizontal(|ui| {
                ui.add_space(margin.x);
                ui.vertical(|ui| {
                    ui.set_width(WIDTH);
                    self.column_ui(ui, state, windows);
                });
            });
        });
    }

    fn column_ui(&mut self, ui: &mut Ui, state: &mut State, windows: &mut Windows) {
        ui.label(RichText::new("bookscan").size(30.0).strong());
        ui.label("Choose which libraries to sign up, in what order, and which books each ships.");
        ui.add_space(16.0);
        ui.horizontal(|ui| {
            shortcuts::OPEN.button_ui(
                ui,
                primary("Open an instance…").min_size([150.0, 30.0].into()),
                state,
                windows,
            );
            shortcuts::GENERATE.button_ui(
                ui,
                Button::new("Generate one…").min_size([120.0, 30.0].into()),
                state,
                windows,
            );
            ui.weak("or drop a file on this window");
        });
        let field = ui.add(
            TextEdit::singleline(&mut self.path)
                .hint_text("or type a path and press Enter")
                .desired_width(WIDTH)
                .margin(5.0),
        );
        if field.accessible_name("Path of an instance").lost_focus()
            && ui.input(|input| input.key_pressed(Key::Enter))
            && !self.path.trim().is_empty()
        {
            state.open_files(vec![typed_path(&self.path)]);
        }
        ui.add_space(16.0);
        ui.strong("Examples");
        for (name, description, recipe) in EXAMPLES {
            ui.horizontal(|ui| {
                if ui.add_sized([110.0, 24.0], Button::new(name)).clicked() {
                    state.open_generated(name.into(), recipe());
                }
                ui.weak(description);
            });
        }
        if !state.preferences.recent.is_empty() {
            ui.add_space(16.0);
            ui.strong("Recent");
            recent_ui(ui, state);
        }
    }
}

pub fn recent_ui(ui: &mut Ui, state: &mut State) {
    for path in state.preferences.recent.clone() {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui.button(name).on_hover_text(path.to_string_lossy()).clicked() {
            state.open_files(vec![path]);
        }
    }
}

pub fn drop_target_ui(ui: &Ui) {
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let painter = ui
            .ctx()
            .layer_painter(egui::LayerId::new(egui::Order::Foreground, egui::Id::unique("drop")));
        let (rect, text) = (ui.ctx().content_rect(), "Drop an instance, a submission or settings");
        painter.rect_filled(rect, 0.0, Color32::from_black_alpha(190));
        painter.text(
            rect.center(),
            Align2::CENTER_CENTER,
            text,
            FontId::proportional(22.0),
            Color32::WHITE,
        );
    }
}
