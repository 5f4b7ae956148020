//! The menus, and the controls of a run.

use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_history::Direction;
use egui::{Button, Ui};

use super::scene::Scene;
use super::{shortcuts, welcome};
use crate::state::{
    Action, EXAMPLES, FileAction, HistoryAction, Leaving, ProgramAction, SettingsAction,
};
use crate::store::ThemeChoice;
use crate::theme::ROW_HEIGHT;
use crate::widgets::focus::{menu_items_ui, scrolling_ui};
use crate::widgets::number::{NumberField, Unit};
use crate::widgets::{choice_ui, primary, right_ui, steady};

/// A narrower window has the controls of a run in a row of their own.
const ONE_ROW_WIDTH: f32 = 880.0;

pub fn toolbar_ui(ui: &mut Ui, scene: Scene) {
    let has_one_row = ui.available_width() >= ONE_ROW_WIDTH;
    ui.spacing_mut().item_spacing.x = 6.0;
    ui.horizontal(|ui| {
        ui.scope(|ui| {
            ui.visuals_mut().widgets.inactive.weak_bg_fill = egui::Color32::TRANSPARENT;
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.menu_button("File", |ui| menu_ui(ui, |ui| file_menu_ui(ui, scene)));
            ui.menu_button("View", |ui| menu_ui(ui, |ui| view_menu_ui(ui, scene)));
            ui.menu_button("Help", |ui| shortcuts::HELP.menu_item_ui(ui, scene));
        });
        if has_one_row {
            ui.separator();
            running_ui(ui, scene);
        }
        right_ui(ui, |ui| saving_ui(ui, scene));
    });
    if !has_one_row {
        ui.horizontal(|ui| running_ui(ui, scene));
    }
}

/// A menu that is higher than the window scrolls.
fn menu_ui(ui: &mut Ui, items: impl FnOnce(&mut Ui)) {
    let height = ui.ctx().content_rect().height() - 3.0 * ROW_HEIGHT;
    scrolling_ui(
        ui,
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height),
        |ui| menu_items_ui(ui, items),
    );
}

fn running_ui(ui: &mut Ui, scene: Scene) {
    let state = scene.state;
    ui.add_enabled_ui(state.editor.error.is_none(), |ui| limits_ui(ui, scene));
    shortcuts::SOLVE
        .button_ui(ui, primary("Solve").min_size([64.0, 0.0].into()), scene)
        .on_disabled_hover_text(state.solve_obstacle().unwrap_or_default());
    shortcuts::SOLVE_ALL
        .button_ui(ui, Button::new("Solve all"), scene)
        .on_hover_text(match state.editor.settings().algorithm.is_users() {
            true => "Runs your solver on every instance, and compares it with its last version",
            false => "Improves every instance from its best schedule, each for the time limit",
        })
        .on_disabled_hover_text(state.solve_all_obstacle().unwrap_or_default());
    shortcuts::PAUSE.button_ui(
        ui,
        steady(if state.is_paused() { "Resume" } else { "Pause" }, 66.0),
        scene,
    );
    shortcuts::STOP.button_ui(ui, Button::new("Stop"), scene);
}

fn saving_ui(ui: &mut Ui, scene: Scene) {
    shortcuts::SAVE_ALL
        .button_ui(ui, Button::new("Save all"), scene)
        .on_hover_text("Shows which files would be written and replaced, and then asks")
        .on_disabled_hover_text("No schedule is better than the files.");
    shortcuts::SAVE
        .button_ui(ui, Button::new("Save submission"), scene)
        .on_disabled_hover_text("Select a valid schedule first.");
    shortcuts::SETTINGS.button_ui(
        ui,
        Button::new("Settings").selected(scene.state.shows_settings()),
        scene,
    );
}

fn limits_ui(ui: &mut Ui, scene: Scene) {
    let mut settings = scene.state.editor.settings().clone();
    solver_ui(ui, scene, &mut settings);
    NumberField::new("Time limit", &mut settings.stop.seconds, 0.0..=1e9)
        .unit(Unit::Seconds)
        .width(62.0)
        .ui(ui)
        .on_hover_text("The time limit, such as 30 s or 2 min; 0 for none");
    if settings != *scene.state.editor.settings() {
        scene.send(SettingsAction::Set(Box::new(settings)));
    }
}

fn solver_ui(ui: &mut Ui, scene: Scene, settings: &mut Settings) {
    const WIDTH: f32 = 112.0;
    let solvers = scene.state.solvers();
    let is_chosen = |one: &Settings| {
        one.algorithm == settings.algorithm && one.algorithm_name() == settings.algorithm_name()
    };
    let listed = solvers.iter().position(|(_, one)| is_chosen(one));
    // After the solvers come the form, and what the settings choose if that is not at hand.
    let (form, absent) = (solvers.len(), solvers.len() + 1);
    let absent_label = match settings.algorithm {
        Algorithm::Command => "No program".into(),
        _ => format!("{} (not loaded)", settings.algorithm_label()),
    };
    let labels = solvers.iter().map(|(label, _)| label.clone()).chain(["My program…".into()]);
    let mut chosen = listed.unwrap_or(absent);
    choice_ui(
        ui,
        "Algorithm",
        WIDTH,
        &mut chosen,
        labels.chain(listed.is_none().then_some(absent_label)).enumerate(),
    );
    if chosen == form {
        scene.send(ProgramAction::Edit);
    } else if let Some((_, choice)) = solvers.get(chosen).filter(|_| Some(chosen) != listed) {
        settings.clone_from(choice);
    }
}

fn file_menu_ui(ui: &mut Ui, scene: Scene) {
    let state = scene.state;
    for command in
        [shortcuts::OPEN, shortcuts::OPEN_FOLDER, shortcuts::OPEN_TYPED, shortcuts::OPEN_SUBMISSION]
    {
        command.menu_item_ui(ui, scene);
    }
    ui.add_enabled_ui(!state.preferences.recent.is_empty(), |ui| {
        ui.menu_button("Open recent", |ui| {
            menu_items_ui(ui, |ui| welcome::recent_ui(ui, scene, usize::MAX))
        })
    });
    ui.menu_button("Open example", |ui| {
        menu_items_ui(ui, |ui| {
            for (name, description, recipe) in EXAMPLES {
                let generate = FileAction::Generate { name: name.into(), recipe: recipe() };
                scene.on_click(ui.button(name).on_hover_text(description), generate);
            }
        })
    });
    shortcuts::GENERATE.menu_item_ui(ui, scene);
    shortcuts::RELOAD.menu_item_ui(ui, scene);
    ui.separator();
    for command in [shortcuts::SAVE, shortcuts::SAVE_ALL, shortcuts::UNDO_WRITES] {
        command.menu_item_ui(ui, scene);
    }
    scene.on_click(ui.button("Redo an undone save…"), HistoryAction::AskToUndo(Direction::Redo));
    ui.separator();
    shortcuts::CLOSE.menu_item_ui(ui, scene);
    let is_any_open = !state.workspace.documents.is_empty() || !state.workspace.problems.is_empty();
    scene.on_click(
        ui.add_enabled(is_any_open, Button::new("Close all")),
        Action::Leave(Leaving::CloseAll),
    );
    ui.separator();
    scene.on_click(ui.button("Remembered schedules…"), FileAction::ShowStore);
    let mut types_paths = state.preferences.type_paths;
    if ui.checkbox(&mut types_paths, "Type paths instead of browsing").changed() {
        scene.send(Action::SetTypesPaths(types_paths));
    }
    ui.separator();
    shortcuts::QUIT.menu_item_ui(ui, scene);
}

fn view_menu_ui(ui: &mut Ui, scene: Scene) {
    let pages = shortcuts::ROUND_PAGES.map(|(_, command)| command);
    for command in pages.into_iter().chain([
        shortcuts::NEXT_INSTANCE,
        shortcuts::PREVIOUS_INSTANCE,
        shortcuts::SETTINGS,
    ]) {
        command.menu_item_ui(ui, scene);
    }
    ui.separator();
    for (theme, name) in [
        (ThemeChoice::System, "System theme"),
        (ThemeChoice::Light, "Light theme"),
        (ThemeChoice::Dark, "Dark theme"),
    ] {
        scene.on_click(
            ui.radio(scene.state.preferences.theme == theme, name),
            Action::SetTheme(theme),
        );
    }
    ui.separator();
    egui::gui_zoom::zoom_menu_buttons(ui);
}
