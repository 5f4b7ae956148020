//! The results in words: the verdict at their head, and the findings behind it.

use egui::{Label, RichText, ScrollArea, Ui};

use crate::state::{FileAction, Purpose};
use crate::tasks::experiments::Digest;
use crate::views::page::{details_ui, lead_ui, main_button};
use crate::views::scene::Scene;
use crate::widgets::rest_of_row_ui;

pub fn verdict_ui(ui: &mut Ui, scene: Scene, digest: &Digest) {
    lead_ui(ui, &digest.headline, |ui| {
        let save = ui.add(main_button("Save the report…")).on_hover_text("An HTML page, with the tables as CSV, Markdown and LaTeX, and the figures as SVG and PNG");
        scene.on_click(save, FileAction::Choose(Purpose::SaveReport));
    });
    // While an experiment runs, its caveats come and go. Their line stays, so that nothing moves.
    if !digest.caveats.is_empty() || scene.state.experiments.is_running() {
        ui.add(
            Label::new(
                RichText::new(digest.caveats.join(" ") + " ").color(ui.visuals().warn_fg_color),
            )
            .truncate(),
        );
    }
}

pub fn findings_ui(ui: &mut Ui, scene: Scene, digest: &Digest) {
    let selection = &digest.selection;
    let sources: Vec<String> = selection
        .folder
        .iter()
        .chain(&selection.others)
        .map(|path| path.display().to_string())
        .collect();
    let origin = |ui: &mut Ui| {
        rest_of_row_ui(ui, RichText::new(format!("From {}", sources.join(" and "))).weak())
    };
    if details_ui(ui, scene, "The tests behind the verdict, in words", origin) {
        ScrollArea::vertical().id_salt("findings").auto_shrink(false).show(ui, |ui| {
            digest
                .caveats
                .iter()
                .for_each(|caveat| drop(ui.colored_label(ui.visuals().warn_fg_color, caveat)));
            ui.label(&digest.headline);
            digest.findings.iter().for_each(|finding| drop(ui.label(finding)));
        });
    }
}
