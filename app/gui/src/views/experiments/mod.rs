//! Experiments: their set-up, their progress and their results.

mod plots;
mod results;
mod setup;

use egui::{ProgressBar, Ui};

use crate::state::State;
use crate::widgets::{empty_ui, right_ui};

#[derive(Default)]
pub struct ExperimentsView {
    results: results::ResultsView,
}

impl ExperimentsView {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut State) {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut state.experiments.shows_results, false, "Set-up");
            ui.selectable_value(&mut state.experiments.shows_results, true, "Results");
            right_ui(ui, |ui| progress_ui(ui, state));
        });
        ui.add_space(4.0);
        match (state.experiments.shows_results, state.experiments.results.clone()) {
            (false, _) => setup::setup_ui(ui, state),
            (true, Some(results)) => self.results.ui(ui, &results, &state.background),
            (true, None) => empty_ui(
                ui,
                "No results yet",
                "Set up an experiment and start it, or open the folder of an earlier one.",
                |_| {},
            ),
        }
    }
}

fn progress_ui(ui: &mut Ui, state: &mut State) {
    if !state.experiments.is_running() {
        if ui.button("Open results…").clicked() {
            state.choose_experiment();
        }
        return;
    }
    if ui
        .button("Stop the experiment")
        .on_hover_text("Finished runs are kept, and Start resumes it")
        .clicked()
    {
        state.experiments.cancel();
    }
    let status = state.experiments.status.clone().unwrap_or_default();
    ui.add(
        ProgressBar::new(status.done as f32 / status.total.max(1) as f32)
            .desired_width(200.0)
            .desired_height(10.0),
    )
    .accessible_name("Progress");
    ui.label(status.describe());
}
