//! The left panel: the instance's size, the settings, and the list of schedules.

use bookscan_model::{counted, grouped};
use egui::{Button, Panel, RichText, ScrollArea, Ui};

use super::settings::SettingsView;
use crate::state::{Document, State};

/// The list of schedules scrolls beyond this many.
const VISIBLE_ENTRIES: usize = 6;

pub fn sidebar_ui(ui: &mut Ui, state: &mut State, settings: &mut SettingsView) {
    if let Some(document) = &mut state.document {
        let instance = &document.instance;
        let sizes = [
            counted(instance.book_count(), "book"),
            counted(instance.library_count(), "library"),
            counted(instance.days(), "day"),
        ];
        ui.add(egui::Label::new(RichText::new(&document.name).strong()).truncate());
        ui.label(RichText::new(sizes.join(" · ")).small().weak());
        ui.separator();
        if !document.entries.is_empty() {
            let height = 32.0 + 26.0 * document.entries.len().min(VISIBLE_ENTRIES) as f32;
            let panel = Panel::bottom("schedules")
                .frame(egui::Frame::NONE)
                .resizable(false)
                .exact_size(height);
            panel.show(ui, |ui| schedules_ui(ui, document));
        }
    }
    settings.ui(ui, state);
}

fn schedules_ui(ui: &mut Ui, document: &mut Document) {
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        ui.strong("Schedules");
        if document.best_unsaved().is_some() {
            crate::widgets::right_ui(ui, |ui| {
                ui.label(RichText::new("* not saved").small().weak())
            });
        }
    });
    ScrollArea::vertical().stick_to_bottom(true).min_scrolled_height(0.0).show(ui, |ui| {
        for entry in &document.entries {
            let score = if entry.is_valid() { grouped(entry.score) } else { "invalid".into() };
            let label = format!("{}{}", entry.label, if entry.is_unsaved() { " *" } else { "" });
            let button = Button::selectable(document.selected == Some(entry.id), label)
                .right_text(score)
                .truncate();
            if ui
                .add(button.min_size([ui.available_width(), 0.0].into()))
                .accessible_name(&entry.label)
                .clicked()
            {
                document.selected = Some(entry.id);
            }
        }
    });
}
