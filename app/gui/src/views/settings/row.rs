//! One line of the form.

use egui::{Label, Response, RichText, Ui};

use crate::widgets::{rest_of_row_ui, right_ui};

/// Room for the scroll bar.
pub const RIGHT_MARGIN: f32 = 8.0;

#[derive(Default)]
pub struct Row<'a> {
    pub label: &'a str,
    /// The control's name, for screen readers.
    pub name: &'a str,
    pub tooltip: String,
    /// A few words beside the control, and what they mean. They take no room from other lines.
    pub note: Option<(String, String)>,
}

impl Row<'_> {
    /// The label, and a control at the right. Both have the tooltip.
    pub fn ui(&self, ui: &mut Ui, control: impl FnOnce(&mut Ui) -> Response) {
        let row = |ui: &mut Ui| {
            ui.add_space(RIGHT_MARGIN);
            control(ui).accessible_name(self.name).on_hover_text(&self.tooltip);
            if let Some((note, meaning)) = &self.note {
                ui.add(Label::new(RichText::new(note).small().weak()))
                    .accessible_name(meaning)
                    .on_hover_text(meaning);
            }
            rest_of_row_ui(ui, self.label);
        };
        ui.horizontal(|ui| right_ui(ui, row)).response.on_hover_text(&self.tooltip);
    }
}
