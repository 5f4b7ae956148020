//! The empty window, and the target for dropped files.

use egui::{Align2, Button, Color32, FontId, Key, RichText, TextEdit, Ui};

use super::scene::Scene;
use super::shortcuts;
use crate::state::{EXAMPLES, FileAction, typed_path};
use crate::widgets::{primary, rest_of_row_ui};

const WIDTH: f32 = 460.0;

/// The File menu has the others.
const MOST_RECENT: usize = 4;

#[derive(Default)]
pub struct WelcomeView {
    path: String,
}

impl WelcomeView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let margin =
            egui::vec2((ui.available_width() - WIDTH).max(0.0) / 2.0, ui.available_height() * 0.08);
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.add_space(margin.y);
            ui.horizontal(|ui| {
                ui.add_space(margin.x);
                ui.vertical(|ui| {
                    ui.set_width(WIDTH);
                    self.column_ui(ui, scene);
                });
            });
        });
    }

    fn column_ui(&mut self, ui: &mut Ui, scene: Scene) {
        ui.label(RichText::new("bookscan").size(30.0).strong());
        ui.label("Choose which libraries to sign up, in what order, and which books each ships.");
        ui.add_space(16.0);
        ui.horizontal(|ui| {
            let large = |button: Button<'static>| button.min_size([140.0, 30.0].into());
            shortcuts::OPEN
                .button_ui(ui, large(Button::new("Open files…")), scene)
                .on_hover_text("Instances, submissions and zip archives, in any mix");
            shortcuts::OPEN_FOLDER
                .button_ui(ui, large(primary("Open a folder…")), scene)
                .on_hover_text(
                    "A whole round: its instances and your submissions are found and paired",
                );
            shortcuts::GENERATE.button_ui(ui, large(Button::new("Generate…")), scene);
        });
        let field = ui.add(
            TextEdit::singleline(&mut self.path)
                .hint_text(match scene.state.environment.takes_drops {
                    true => {
                        "or drop files, folders or archives here, or type a path and press Enter"
                    }
                    false => "or type a path and press Enter",
                })
                .desired_width(WIDTH)
                .margin(5.0),
        );
        if field.accessible_name("Path to open").lost_focus()
            && ui.input(|input| input.key_pressed(Key::Enter))
            && !self.path.trim().is_empty()
        {
            scene.send(FileAction::Open(vec![typed_path(&self.path)]));
        }
        ui.add_space(16.0);
        ui.strong("Examples");
        for (name, description, recipe) in EXAMPLES {
            ui.horizontal(|ui| {
                if ui.add_sized([110.0, 24.0], Button::new(name)).clicked() {
                    scene.send(FileAction::Generate { name: name.into(), recipe: recipe() });
                }
                rest_of_row_ui(ui, RichText::new(description).weak());
            });
        }
        if !scene.state.preferences.recent.is_empty() {
            ui.add_space(16.0);
            ui.strong("Recent");
            recent_ui(ui, scene, MOST_RECENT);
        }
    }
}

pub fn recent_ui(ui: &mut Ui, scene: Scene, most: usize) {
    for path in scene.state.preferences.recent.iter().take(most) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui.add(Button::new(name).truncate()).on_hover_text(path.to_string_lossy()).clicked() {
            scene.send(FileAction::Open(vec![path.clone()]));
        }
    }
}

pub fn drop_target_ui(ui: &Ui) {
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let painter = ui
            .ctx()
            .layer_painter(egui::LayerId::new(egui::Order::Foreground, egui::Id::unique("drop")));
        let (rect, text) =
            (ui.ctx().content_rect(), "Drop instances, submissions, folders or archives");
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
