//! Experiments: their set-up, their progress and their results.

mod results;
mod setup;
mod study;
mod verdict;

use egui::{ProgressBar, Ui};

use super::scene::Scene;
use crate::state::{ExperimentAction, FileAction, Purpose};
use crate::widgets::{empty_ui, more_ui, right_ui};

#[derive(Default)]
pub struct ExperimentsView {
    results: results::ResultsView,
}

impl ExperimentsView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let experiments = &scene.state.experiments;
        ui.horizontal(|ui| {
            for (shows_results, name) in [(false, "Set-up"), (true, "Results")] {
                let label = ui.selectable_label(
                    experiments.shows_results == shows_results,
                    egui::RichText::new(name).size(14.0),
                );
                scene.on_click(label, ExperimentAction::ShowResults(shows_results));
            }
            right_ui(ui, |ui| progress_ui(ui, scene));
        });
        ui.separator();
        match (experiments.shows_results, &experiments.digest) {
            (false, _) => setup::setup_ui(ui, scene),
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
        return more_ui(ui, "More for experiments", |ui| menu_ui(ui, scene));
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

fn menu_ui(ui: &mut Ui, scene: Scene) {
    scene.on_click(ui.button("Open results…"), FileAction::Choose(Purpose::OpenExperiment));
    let add = ui.button("Add scores…").on_hover_text("Brings published figures or another tool's runs into the report, from a CSV file with the columns instance, algorithm and score");
    scene.on_click(add, FileAction::Choose(Purpose::AddScores));
    let Some(selection) = scene.state.experiments.digest.as_ref().map(|digest| &digest.selection)
    else {
        return;
    };
    if !selection.others.is_empty() {
        scene.on_click(ui.button("Drop the added scores"), ExperimentAction::DropScores);
    }
    if selection.folder.is_some() {
        let grow = ui
            .button("Add runs…")
            .on_hover_text("More instances, solvers or seeds. Only the missing runs are made.");
        scene.on_click(grow, ExperimentAction::Grow);
        let merge = ui.button("Merge…").on_hover_text("Copies another study's runs into this one");
        scene.on_click(merge, FileAction::Choose(Purpose::MergeExperiment));
    }
}
