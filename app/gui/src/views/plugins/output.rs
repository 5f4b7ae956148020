//! What plugins have printed. It appears with the first line.

use bookscan_model::counted;
use bookscan_plugin_host::printed::{captured_since, clear_captured};
use egui::{Frame, Label, Margin, Panel, RichText, ScrollArea, TextStyle, Ui};

use crate::widgets::{rest_of_row_ui, right_ui};

/// Room for the heading and about five lines.
const HEIGHT: f32 = 120.0;

#[derive(Default)]
pub struct PluginOutput {
    lines: Vec<String>,
    dropped: usize,
    revision: u64,
}

impl PluginOutput {
    pub fn ui(&mut self, ui: &mut Ui) {
        if let Some(printed) = captured_since(self.revision) {
            *self = Self {
                lines: printed.lines(),
                dropped: printed.dropped,
                revision: printed.revision,
            };
        }
        if self.lines.is_empty() {
            return;
        }
        let frame = Frame::NONE.inner_margin(Margin { top: 6, ..Margin::ZERO });
        let panel = Panel::bottom("printed").frame(frame).resizable(false).exact_size(HEIGHT);
        panel.show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.strong("Printed");
                right_ui(ui, |ui| self.buttons_ui(ui));
            });
            self.lines_ui(ui);
        });
    }

    fn buttons_ui(&self, ui: &mut Ui) {
        if ui.small_button("Clear").accessible_name("Clear what was printed").clicked() {
            clear_captured();
            ui.ctx().request_repaint();
        }
        if ui.small_button("Copy").accessible_name("Copy what was printed").clicked() {
            ui.ctx().copy_text(self.lines.join("\n"));
        }
        let source = "by plugins, or by the system's libraries";
        let hint = match self.dropped {
            0 => source.into(),
            dropped => format!("{source}; {} not kept", counted(dropped, "earlier line")),
        };
        rest_of_row_ui(ui, RichText::new(hint).weak());
    }

    fn lines_ui(&self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 0.0;
        let height = ui.text_style_height(&TextStyle::Monospace);
        let area = ScrollArea::both().id_salt("printed").auto_shrink(false).stick_to_bottom(true);
        area.show_rows(ui, height, self.lines.len(), |ui, visible| {
            for line in &self.lines[visible] {
                ui.add(Label::new(RichText::new(line).monospace()).extend());
            }
        });
    }
}
