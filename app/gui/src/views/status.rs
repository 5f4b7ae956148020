//! The status bar, with any errors above it.

use egui::{Label, RichText, Ui};

use crate::state::State;
use crate::widgets::right_ui;

pub fn status_ui(ui: &mut Ui, state: &mut State) {
    ui.add_space(2.0);
    state.notices.errors.retain(|error| {
        let row = |ui: &mut Ui| {
            let dismissed = ui.small_button("Dismiss").clicked();
            let text = Label::new(RichText::new(error).color(ui.visuals().error_fg_color)).wrap();
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| ui.add(text));
            dismissed
        };
        !ui.horizontal(|ui| right_ui(ui, row)).inner
    });
    let text = match (state.notices.busy.last(), state.notices.status.as_str()) {
        (Some(doing), _) => format!("{doing}…"),
        (None, "") => "Ready.".into(),
        (None, status) => status.into(),
    };
    ui.horizontal(|ui| ui.add(Label::new(RichText::new(text).weak()).truncate()));
}
