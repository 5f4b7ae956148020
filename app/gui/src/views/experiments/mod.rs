//! Experiments: their set-up, their progress and their results.

mod results;
mod setup;
mod study;
mod verdict;

use egui::{ProgressBar, Ui};

use super::scene::Scene;
use crate::state::{ExperimentAction, FileAction, Purpose};
use crate::widgets::{empty_ui, right_ui};

#[derive(Default)]
pub struct ExperimentsView {
    results: results::ResultsView,
}

impl ExperimentsView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let experiments = &scene.state.experiments;
        ui.horizontal(|ui| {
            for (shows_results, name) in [(false, "Set-up"), (true, "Results")] {
                let label = ui.selectable_label(experiments.shows_results == shows_results, name);
                scene.on_click(label, ExperimentAction::ShowResults(shows_results));
            }
            right_ui(ui, |ui| progress_ui(ui, scene));
        });
        ui.add_space(4.0);
        match (experiments.shows_results, &experiments.digest) {
            (false, _) => {
                egui::ScrollArea::vertical().show(ui, |ui| setup::setup_ui(ui, scene)).inner
            }
            (true, Some(digest)) => self.results.ui(ui, scene, digest),
            (true, None) => {
                let hint =
                    "Set up an experiment and start it, or open the folder of an earlier one.";
                empty_ui(ui, "No results yet", hint, |_| {});
            }
        }
    }
}

fn progress_ui(ui: &mut Ui, scene: Scene) {
    let experiments = &scene.state.experiments;
    if !experiments.is_running() {
        scene.on_click(ui.button("Open results…"), FileAction::Choose(Purpose::OpenExperiment));
        let add = ui.button("Add scores…").on_hover_text("Brings published figures or another tool's runs into the report, from a CSV file with the columns instance, algorithm and score");
        return scene.on_click(add, FileAction::Choose(Purpose::AddScores));
    }
    let stop = ui
        .button("Stop the experiment")
        .on_hover_text("Finished runs are kept, and Start resumes it");
    scene.on_click(stop, ExperimentAction::Cancel);
    let status = experiments.status.clone().unwrap_or_default();
    let bar = ProgressBar::new(status.done as f32 / status.total.max(1) as f32);
    ui.add(bar.desired_width(160.0).desired_height(10.0)).accessible_name("Progress");
    ui.add(egui::Label::new(status.describe()).truncate());
}
