//! The head of the results: the verdict, and what can be done with them.

use egui::{Button, Label, RichText, ScrollArea, Ui};

use crate::state::{ExperimentAction, FileAction, Purpose};
use crate::tasks::experiments::Digest;
use crate::views::scene::Scene;
use crate::widgets::{primary, rest_of_row_ui, right_ui};

/// The sentences below the headline scroll beyond this height.
const DETAILS_HEIGHT: f32 = 120.0;

pub fn verdict_ui(ui: &mut Ui, scene: Scene, digest: &Digest) {
    ui.add(Label::new(RichText::new(&digest.headline).size(15.0).strong()).wrap());
    ScrollArea::vertical()
        .id_salt("verdicts")
        .max_height(DETAILS_HEIGHT)
        .min_scrolled_height(0.0)
        .auto_shrink([false, true])
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            digest
                .caveats
                .iter()
                .for_each(|caveat| drop(ui.colored_label(ui.visuals().warn_fg_color, caveat)));
            digest.findings.iter().for_each(|finding| drop(ui.label(finding)));
        });
    ui.horizontal(|ui| right_ui(ui, |ui| actions_ui(ui, scene, digest)));
}

fn actions_ui(ui: &mut Ui, scene: Scene, digest: &Digest) {
    let save = ui.add(primary("Save the report…")).on_hover_text(
        "An HTML page, with the tables as CSV, Markdown and LaTeX, and the figures as SVG and PNG",
    );
    scene.on_click(save, FileAction::Choose(Purpose::SaveReport));
    let selection = &digest.selection;
    if selection.folder.is_some() {
        let is_idle = !scene.state.experiments.is_running();
        let merge = ui
            .add_enabled(is_idle, Button::new("Merge…"))
            .on_hover_text("Copies another study's runs into this one");
        scene.on_click(merge, FileAction::Choose(Purpose::MergeExperiment));
        let grow = ui
            .add_enabled(is_idle, Button::new("Add runs…"))
            .on_hover_text("More instances, solvers or seeds. Only the missing runs are made.");
        scene.on_click(grow, ExperimentAction::Grow);
    }
    if !selection.others.is_empty() {
        scene.on_click(ui.button("Drop the added scores"), ExperimentAction::DropScores);
    }
    let sources: Vec<String> = selection
        .folder
        .iter()
        .chain(&selection.others)
        .map(|path| path.display().to_string())
        .collect();
    rest_of_row_ui(ui, RichText::new(format!("From {}", sources.join(" and "))).weak());
}
