//! The panel's head, and the settings as text.

use egui::text::{LayoutJob, TextFormat};
use egui::{Button, RichText, ScrollArea, TextEdit, TextStyle, Ui};

use super::construction::ConstructionView;
use super::form::form_ui;
use crate::state::{FileAction, Purpose, SettingsAction, TuningAction};
use crate::views::scene::Scene;
use crate::widgets::focus::scrolling_ui;
use crate::widgets::{rest_of_row_ui, right_ui};

#[derive(Default)]
pub struct SettingsView {
    shows_text: bool,
    construction: ConstructionView,
}

impl SettingsView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let editor = &scene.state.editor;
        ui.horizontal(|ui| {
            right_ui(ui, |ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                ui.selectable_value(&mut self.shows_text, true, "RON");
                ui.selectable_value(&mut self.shows_text, false, "Form");
                rest_of_row_ui(
                    ui,
                    RichText::new(format!("Settings for {}", scene.state.solver().label()))
                        .strong(),
                );
            });
        });
        ui.horizontal(|ui| buttons_ui(ui, scene));
        if let Some(error) = &editor.error {
            ui.colored_label(
                ui.visuals().error_fg_color,
                format!("Line {}: {}", error.line, error.cause),
            );
            if ui.small_button("Go back to the last good settings").clicked() {
                scene.send(SettingsAction::Set(Box::new(editor.settings().clone())));
            }
        }
        if self.shows_text {
            ScrollArea::both().id_salt("ron").auto_shrink(false).show(ui, |ui| text_ui(ui, scene));
            return;
        }
        let mut settings = editor.settings().clone();
        scrolling_ui(ui, ScrollArea::vertical().id_salt("form").auto_shrink(false), |ui| {
            ui.add_enabled_ui(editor.error.is_none(), |ui| {
                form_ui(ui, scene, &mut settings, &mut self.construction)
            });
        });
        if settings != *editor.settings() {
            scene.send(SettingsAction::Set(Box::new(settings)));
        }
    }
}

fn buttons_ui(ui: &mut Ui, scene: Scene) {
    ui.spacing_mut().item_spacing.x = 3.0;
    ui.spacing_mut().button_padding.x = 3.0;
    scene.on_click(
        ui.button("Load…").accessible_name("Load settings"),
        FileAction::Choose(Purpose::LoadSettings),
    );
    scene.on_click(ui.button("Save…").accessible_name("Save settings"), SettingsAction::Save);
    let editor = &scene.state.editor;
    if editor.settings().constructs() {
        let text = if scene.state.tuner.running.is_some() { "Tuning…" } else { "Tune…" };
        let tune = ui
            .add_enabled(editor.error.is_none(), Button::new(text))
            .on_hover_text("Searches for better settings, over whole runs");
        scene.on_click(tune, TuningAction::Show);
    }
    let paper = "The paper's set-up for ILS, or for the GA if that is chosen: its limits, one thread, no polish, no plugins";
    scene.on_click(ui.button("Paper").on_hover_text(paper), SettingsAction::Paper);
    scene.on_click(
        ui.button("Reset").on_hover_text("Go back to the defaults"),
        SettingsAction::Reset,
    );
    let undo = ui.add_enabled(scene.state.editor.replaced.is_some(), Button::new("Undo"));
    let undo = undo
        .accessible_name("Undo the reset")
        .on_hover_text("Bring back the settings from before Reset, Paper or Load");
    scene.on_click(undo, SettingsAction::Undo);
}

fn text_ui(ui: &mut Ui, scene: Scene) {
    let editor = &scene.state.editor;
    let mut source = editor.text.clone();
    let faulty_line = editor.error.as_ref().map(|error| error.line);
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _: f32| {
        let mut job = LayoutJob::default();
        for (index, line) in text.as_str().split_inclusive('\n').enumerate() {
            let mut format = TextFormat::simple(
                TextStyle::Monospace.resolve(ui.style()),
                ui.visuals().text_color(),
            );
            if faulty_line == Some(index + 1) {
                format.background = ui.visuals().error_fg_color.gamma_multiply(0.35);
            }
            job.append(line, 0.0, format);
        }
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    // A fixed id keeps the focus when the error above appears and shifts the widgets.
    let text = TextEdit::multiline(&mut source)
        .id(egui::Id::unique("settings text"))
        .font(TextStyle::Monospace);
    if ui
        .add(text.desired_width(f32::INFINITY).layouter(&mut layouter))
        .accessible_name("Settings as RON")
        .changed()
    {
        scene.send(SettingsAction::SetText(source));
    }
}
