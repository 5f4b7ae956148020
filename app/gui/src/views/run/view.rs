//! The Run tab's layout.

use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_model::{counted, grouped, signed};
use egui::{Button, RichText, Ui};

use super::curves::{CHART, Frame, curves};
use super::operators::operators_ui;
use crate::state::{
    Action, Document, FileAction, Page, ProgramAction, RunAction, Schedule, ScheduleAction,
    ScheduleId, SettingsAction, Solved,
};
use crate::theme::paint;
use crate::views::exports::figure_button_ui;
use crate::views::page::{details_ui, lead_ui, main_button, picture_height};
use crate::views::printed::printed_ui;
use crate::views::scene::Scene;
use crate::views::shortcuts;
use crate::views::standing::standing_ui;
use crate::widgets::plot::{Framing, plot_ui};
use crate::widgets::{abbreviated, box_ui, empty_ui, rest_of_row_ui, right_ui};

#[derive(Default)]
pub struct RunView {
    frame: Frame,
    shown: Option<ScheduleId>,
}

impl RunView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene, document: &Document) {
        let Some((schedule, run)) = document.shown_run() else {
            return ready_ui(ui, scene, document);
        };
        if self.shown.replace(schedule.id) != Some(schedule.id)
            && matches!(self.frame, Frame::Free(_))
        {
            self.frame = Frame::Gains;
        }
        let progress = &run.progress;
        if progress.has_no_result() {
            lead_ui(ui, &describe_run(schedule, run), |ui| origin_button_ui(ui, scene, run));
            ui.horizontal(|ui| origin_ui(ui, run));
            return printed_ui(ui, "run", &progress.notices, &progress.printed);
        }
        standing_ui(ui, scene, document, progress.best.score, paint(ui, run.colour));
        lead_ui(ui, &describe_run(schedule, run), |ui| {
            main_button_ui(ui, scene, document, schedule)
        });
        let figure = curves(document, schedule, run, self.frame);
        ui.horizontal(|ui| {
            ui.strong(CHART);
            right_ui(ui, |ui| {
                figure_button_ui(ui, scene, CHART, || figure.clone());
                ui.selectable_value(&mut self.frame, Frame::Everything, "Everything");
                ui.selectable_value(&mut self.frame, Frame::Gains, "Last gains")
                    .on_hover_text("Frames the part of the curve that is still changing");
            });
        });
        let framing =
            if matches!(self.frame, Frame::Free(_)) { Framing::Free } else { Framing::Following };
        let moved =
            box_ui(ui, picture_height(ui, scene), |ui| plot_ui(ui, CHART, &figure, framing));
        self.frame = moved.map_or(self.frame, Frame::Free);

        let held = if run.command.is_some() { "what it printed" } else { "what each operator did" };
        let origin = |ui: &mut Ui| {
            origin_button_ui(ui, scene, run);
            origin_ui(ui, run);
        };
        let summary = format!(
            "{}, and {held}",
            run.command.clone().unwrap_or_else(|| describe_settings(&run.settings))
        );
        if !details_ui(ui, scene, &summary, |ui| right_ui(ui, origin)) {
            return;
        }
        if run.command.is_some() {
            ui.strong(if progress.printed.is_empty() {
                "The program has printed nothing besides its submission"
            } else {
                "What the program printed"
            });
            printed_ui(ui, "run", &[], &progress.printed);
        } else {
            operators_ui(ui, scene, progress, &pace(run));
        }
    }
}

/// It saves an improvement, and otherwise leads to the run's timeline.
fn main_button_ui(ui: &mut Ui, scene: Scene, document: &Document, schedule: &Schedule) {
    let is_improvement = document.improvement().is_some_and(|best| best.id == schedule.id);
    if is_improvement && !schedule.is_running() {
        scene.on_click(ui.add(main_button("Save it…")), FileAction::Save(schedule.id));
    } else if ui.add(main_button("See its timeline")).clicked() {
        scene.send(ScheduleAction::Select(schedule.id));
        scene.send(Action::Show(Page::Solution));
    }
}

fn ready_ui(ui: &mut Ui, scene: Scene, document: &Document) {
    let summary = &document.summary;
    let sizes = [
        counted(summary.books, "book"),
        counted(summary.libraries, "library"),
        counted(summary.days, "day"),
    ];
    empty_ui(ui, "Ready to solve", &sizes.join(" · "), |ui| {
        shortcuts::SOLVE.button_ui(ui, main_button("Solve now"), scene);
        let solver = scene.state.solver();
        if let Some(schedule) = document.selected_schedule().filter(|_| solver.takes_start(false)) {
            let button = Button::new(format!("Continue from {}", schedule.label));
            scene.on_click(
                ui.add_enabled(scene.state.solve_obstacle().is_none(), button),
                RunAction::Continue,
            );
        }
        ui.add_space(8.0);
        ui.weak(match solver.settings.algorithm {
            Algorithm::Auto => {
                "Auto needs no tuning, and stops by itself when it has proved its schedule optimal."
                    .into()
            }
            _ => format!("The solver is {}. The toolbar's list has the others.", solver.label()),
        });
    });
}

fn describe_run(schedule: &Schedule, Solved { progress, start, .. }: &Solved) -> String {
    let state = match progress.stopped_by {
        Some(_) if progress.has_no_result() => "failed.".into(),
        Some(reason) => format!(
            "{} after {:.1} s. Its best was found after {:.1} s.",
            reason.describe(),
            progress.seconds,
            progress.seconds_to_best
        ),
        None if progress.paused => "paused.".into(),
        None => format!("{:.0} s, now: {}", progress.seconds, progress.phase),
    };
    let from = start.as_ref().map(|start| {
        let gain = signed(progress.best.score.saturating_sub(start.score) as i64);
        format!(" from {} ({}, {gain})", start.label, grouped(start.score))
    });
    format!("{}{}, {state}", schedule.label, from.unwrap_or_default())
}

pub fn describe_settings(settings: &Settings) -> String {
    match settings.departures().join(", ") {
        departures if departures.is_empty() => {
            format!("{} with the default settings", settings.algorithm_label())
        }
        departures => format!("{} with {departures}", settings.algorithm_label()),
    }
}

/// The command line or the settings that made a run.
fn origin_ui(ui: &mut Ui, run: &Solved) {
    let text = run.command.as_ref().map_or_else(
        || RichText::new(describe_settings(&run.settings)),
        |command| RichText::new(command).monospace(),
    );
    rest_of_row_ui(ui, text.weak());
}

fn origin_button_ui(ui: &mut Ui, scene: Scene, run: &Solved) {
    if run.command.is_some() {
        return scene.on_click(ui.button("Change the program…"), ProgramAction::Edit);
    }
    let button = ui.add_enabled(
        run.settings != *scene.state.editor.settings(),
        Button::new("Use these settings"),
    );
    if button.on_disabled_hover_text("They are the current settings.").clicked() {
        scene.send(SettingsAction::Replace(Box::new(run.settings.clone())));
    }
}

fn pace(Solved { progress, settings, .. }: &Solved) -> String {
    let (unit, count) = match settings.algorithm {
        Algorithm::Plugin => ("iterations", progress.iterations),
        _ => ("tries", progress.tried()),
    };
    format!("{} {unit} a second", abbreviated(count as f64 / progress.seconds.max(1e-3)))
}
