//! The menus, and the controls of a run.

use bookscan_engine::settings::Algorithm;
use egui::{Button, DragValue, Ui};

use super::{Windows, shortcuts};
use crate::state::{EXAMPLES, State};
use crate::store::ThemeChoice;
use crate::widgets::{choice_ui, primary, rest_of_row_ui, right_ui};

pub fn toolbar_ui(ui: &mut Ui, state: &mut State, windows: &mut Windows) {
    ui.horizontal(|ui| {
        ui.scope(|ui| {
            ui.visuals_mut().widgets.inactive.weak_bg_fill = egui::Color32::TRANSPARENT;
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.menu_button("File", |ui| file_menu_ui(ui, state, windows));
            ui.menu_button("View", |ui| view_menu_ui(ui, state));
            ui.menu_button("Help", |ui| shortcuts::HELP.menu_item_ui(ui, state, windows));
        });
        ui.separator();
        limits_ui(ui, state);
        let solve = shortcuts::SOLVE.button_ui(
            ui,
            primary("Solve").min_size([70.0, 0.0].into()),
            state,
            windows,
        );
        solve.on_disabled_hover_text(state.solve_obstacle().unwrap_or_default());
        let pause = Button::new(if state.is_paused() { "Resume" } else { "Pause" })
            .min_size([66.0, 0.0].into());
        shortcuts::PAUSE.button_ui(ui, pause, state, windows);
        shortcuts::STOP.button_ui(ui, Button::new("Stop"), state, windows);
        ui.separator();
        right_ui(ui, |ui| {
            shortcuts::SAVE
                .button_ui(ui, Button::new("Save submission"), state, windows)
                .on_disabled_hover_text("Select a valid schedule first.");
            rest_of_row_ui(ui, state.document.as_ref().map_or("", |document| &document.name));
        });
    });
}

fn limits_ui(ui: &mut Ui, state: &mut State) {
    ui.add_enabled_ui(state.editor.error.is_none(), |ui| {
        state.editor.edit(&state.plugins.moves(), |settings| {
            choice_ui(
                ui,
                "Algorithm",
                70.0,
                &mut settings.algorithm,
                Algorithm::ALL.map(|one| (one, one.label().into())),
            );
            let seconds = DragValue::new(&mut settings.stop.seconds).range(0.0..=1e9).speed(0.5);
            let seconds = seconds.custom_formatter(|seconds, _| {
                if seconds == 0.0 { "no limit".into() } else { format!("{seconds} s") }
            });
            let seconds =
                seconds.custom_parser(|text| text.trim_end_matches(['s', ' ']).parse().ok());
            ui.add(seconds)
                .accessible_name("Time limit")
                .on_hover_text("The time limit in seconds; 0 for none. Default: 30");
        });
    });
}

fn file_menu_ui(ui: &mut Ui, state: &mut State, windows: &mut Windows) {
    shortcuts::OPEN.menu_item_ui(ui, state, windows);
    shortcuts::OPEN_TYPED.menu_item_ui(ui, state, windows);
    ui.add_enabled_ui(!state.preferences.recent.is_empty(), |ui| {
        ui.menu_button("Open recent", |ui| super::welcome::recent_ui(ui, state))
    });
    ui.menu_button("Open example", |ui| {
        for (name, description, recipe) in EXAMPLES {
            if ui.button(name).on_hover_text(description).clicked() {
                state.open_generated(name.into(), recipe());
            }
        }
    });
    shortcuts::GENERATE.menu_item_ui(ui, state, windows);
    ui.separator();
    shortcuts::OPEN_SUBMISSION.menu_item_ui(ui, state, windows);
    shortcuts::SAVE.menu_item_ui(ui, state, windows);
    ui.separator();
    ui.checkbox(&mut state.preferences.type_paths, "Type paths instead of browsing");
    ui.separator();
    shortcuts::QUIT.menu_item_ui(ui, state, windows);
}

fn view_menu_ui(ui: &mut Ui, state: &mut State) {
    for (theme, name) in [
        (ThemeChoice::System, "System theme"),
        (ThemeChoice::Light, "Light theme"),
        (ThemeChoice::Dark, "Dark theme"),
    ] {
        ui.radio_value(&mut state.preferences.theme, theme, name);
    }
    ui.separator();
    egui::gui_zoom::zoom_menu_buttons(ui);
}
