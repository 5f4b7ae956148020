//! The form for tuning the settings, its progress, and its result.

use bookscan_experiment::tuning::Status;
use bookscan_model::counted;
use egui::{Button, Grid, Label, ProgressBar, RichText, ScrollArea, TextEdit, Ui};

use crate::state::{Answer, TuningAction, TuningForm};
use crate::theme::ROW_HEIGHT;
use crate::views::scene::Scene;
use crate::widgets::number::{NumberField, Unit};
use crate::widgets::{primary, right_ui};

/// The room for the progress and the result, which is the same throughout so that the buttons stay put.
const STATUS_HEIGHT: f32 = 130.0;

pub fn tuning_ui(ui: &mut Ui, scene: Scene, form: &mut TuningForm) -> Option<Answer> {
    let (state, instances) = (scene.state, scene.state.workspace.round().count());
    let (is_running, status) = (state.tuner.running.is_some(), state.tuner.status.as_ref());
    ui.label(format!(
        "Races variants of the present settings of {} on the {} that you have open, and tests the winner on fresh runs.",
        state.editor.settings().algorithm_label(), counted(instances, "instance"),
    ));
    ui.add_space(4.0);
    ui.add_enabled_ui(!is_running, |ui| form_ui(ui, form));
    ui.separator();
    let area = ScrollArea::vertical()
        .max_height(STATUS_HEIGHT)
        .min_scrolled_height(STATUS_HEIGHT)
        .auto_shrink(false);
    area.show(ui, |ui| status.into_iter().for_each(|status| status_ui(ui, status)));
    let has_changes = status
        .and_then(|status| status.ending.as_ref()?.as_ref().ok())
        .is_some_and(|outcome| !outcome.changes.is_empty());
    let buttons = |ui: &mut Ui| {
        let size = egui::vec2(110.0, 0.0);
        match is_running {
            true => scene.on_click(
                ui.add(Button::new("Stop tuning").min_size(size))
                    .on_hover_text("Keeps the best so far"),
                TuningAction::Stop,
            ),
            false => {
                let start = ui.add_enabled(
                    instances > 0 && !state.is_searching(),
                    primary("Start tuning").min_size(size),
                );
                scene.on_click(
                    start.on_disabled_hover_text(
                        "It needs an open instance, and the cores to itself.",
                    ),
                    TuningAction::Start(form.clone()),
                );
            }
        }
        scene.on_click(
            ui.add_enabled(has_changes, Button::new("Use the tuned settings")),
            TuningAction::Adopt,
        );
        ui.button("Close")
            .on_hover_text("A tuning goes on in the background")
            .clicked()
            .then_some(Answer::Cancel)
    };
    ui.horizontal(|ui| right_ui(ui, buttons)).inner
}

fn form_ui(ui: &mut Ui, form: &mut TuningForm) {
    let width = ui.available_width() - 130.0;
    Grid::new("tuning").min_col_width(110.0).show(ui, |ui| {
        ui.label("Time in all");
        NumberField::new("Budget", &mut form.budget, 1.0..=1e7).unit(Unit::Seconds).ui(ui);
        ui.end_row();
        ui.label("Time for each run");
        ui.horizontal(|ui| {
            NumberField::new("Seconds for each tuning run", &mut form.seconds, 0.0..=1e6).ui(ui);
            ui.weak("seconds; 0 leaves it to the tuner");
        });
        ui.end_row();
        let label = ui.label("Narrower ranges");
        let ranges = TextEdit::singleline(&mut form.ranges)
            .hint_text("optional, such as alpha=0.5..2; construction=sorted,grasp");
        ui.add_sized([width, ROW_HEIGHT], ranges).labelled_by(label.id);
        ui.end_row();
        ui.label("");
        ui.checkbox(&mut form.only_ranges, "Vary only these");
        ui.end_row();
    });
}

fn status_ui(ui: &mut Ui, status: &Status) {
    match &status.ending {
        None => {
            ui.add(ProgressBar::new(status.share_spent as f32).desired_height(10.0))
                .accessible_name("Progress of the tuning");
            ui.label(status.describe());
        }
        Some(Err(error)) => drop(
            ui.colored_label(ui.visuals().error_fg_color, format!("It cannot be tuned: {error}.")),
        ),
        Some(Ok(outcome)) => {
            ui.add(Label::new(RichText::new(outcome.sentence()).strong()).wrap());
            ui.add(Label::new(RichText::new(outcome.changes.join("  ")).monospace()).wrap());
        }
    }
    status
        .warning()
        .into_iter()
        .for_each(|warning| drop(ui.colored_label(ui.visuals().warn_fg_color, warning)));
}
