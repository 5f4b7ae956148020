//! The shortcuts, and where things are.

use egui::{Grid, Ui};

use super::questions::modal_ui;
use super::shortcuts;
use crate::state::State;

pub fn help_ui(ui: &Ui, state: &State, is_open: &mut bool) {
    if !*is_open {
        return;
    }
    let (closed, cancelled) = modal_ui(ui, concat!("bookscan ", env!("CARGO_PKG_VERSION")), |ui| {
        ui.label("Solves the Book Scanning problem of Hash Code 2020. Its ILS and GA follow Alija et al. (2025). MIT licence.");
        ui.add_space(6.0);
        let commands = shortcuts::ALL.map(|command| {
            (command.label.trim_end_matches('…'), ui.ctx().format_shortcut(&command.keys))
        });
        let others = [
            ("Switch views", "Ctrl+1 to Ctrl+6"),
            ("Zoom a chart or the timeline", "Ctrl+wheel"),
            ("Move between controls", "Tab, arrows"),
        ];
        Grid::new("shortcuts").striped(true).min_col_width(210.0).show(ui, |ui| {
            for (action, keys) in
                commands.into_iter().chain(others.map(|(action, keys)| (action, keys.into())))
            {
                ui.label(action);
                ui.weak(keys);
                ui.end_row();
            }
        });
        ui.add_space(6.0);
        if let Some(home) = &state.environment.home {
            ui.weak(format!("Your settings, plugins and autosaves are in {}.", home.display()));
        }
        ui.button("Close").clicked()
    });
    *is_open = !closed && !cancelled;
}
