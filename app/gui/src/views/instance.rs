//! The instance: its sizes, bounds and distributions.

use std::sync::Arc;

use bookscan_figure::{Colour, Figure};
use bookscan_model::statistics::Distribution;
use bookscan_model::{counted, grouped};
use egui::{RichText, ScrollArea, Ui};

use super::exports::figure_button_ui;
use super::histogram::{Layer, histogram};
use super::page::{details_ui, lead_ui, main_button, picture_height};
use super::scene::Scene;
use super::shortcuts;
use crate::state::{Document, FileAction, Purpose};
use crate::tasks::loading::Contents;
use crate::tasks::writing::{Export, ExportContent};
use crate::widgets::plot::{Framing, plot_ui};
use crate::widgets::{box_ui, figure_ui, right_ui};

#[derive(Default)]
pub struct InstanceView {
    /// An index into the instance's distributions.
    shown: usize,
}

impl InstanceView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene, document: &Document) {
        let Some(contents) = &scene.state.workspace.contents else {
            ui.weak("Reading…");
            return;
        };
        let (summary, statistics) = (&document.summary, &contents.statistics);
        let sizes = [
            counted(summary.books, "book"),
            counted(summary.libraries, "library"),
            counted(summary.days, "day"),
        ];
        let sentence = format!("{}. {}", sizes.join(", "), statistics.scarce.explanation());
        lead_ui(ui, &sentence, |ui| {
            drop(shortcuts::SOLVE.button_ui(ui, main_button("Solve it"), scene))
        });
        for warning in &contents.warnings {
            ui.colored_label(ui.visuals().warn_fg_color, format!("In the file, {warning}."));
        }
        let distributions = statistics.distributions();
        let (name, distribution) = distributions[self.shown];
        let figure = figure(document, name, distribution);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (index, (name, _)) in distributions.into_iter().enumerate() {
                ui.selectable_value(&mut self.shown, index, name);
            }
        });
        box_ui(ui, picture_height(ui, scene), |ui| plot_ui(ui, name, &figure, Framing::Fixed));
        let buttons = |ui: &mut Ui| {
            figure_button_ui(ui, scene, name, || figure.clone());
            let export = Export {
                name: format!("{}.txt", summary.stem()),
                content: ExportContent::Instance(Arc::clone(&contents.instance)),
            };
            scene.on_click(
                ui.small_button("Save instance…"),
                FileAction::Choose(Purpose::Export(export)),
            );
        };
        if details_ui(ui, scene, "Its bounds, how much can ship, and saving it as a file", |ui| {
            right_ui(ui, buttons)
        }) {
            ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| figures_ui(ui, document, contents));
        }
    }
}

fn figure(document: &Document, name: &str, distribution: &Distribution) -> Figure {
    let counted =
        if name.contains("ook score") || name.contains("Holders") { "Books" } else { "Libraries" };
    let layer = Layer { name: counted, colour: Colour::Scored, counts: &distribution.bars };
    let (title, measure) = (
        format!("{name}: {}", document.summary.name),
        format!("{name} (mean {:.1})", distribution.mean),
    );
    histogram(title, measure, counted, distribution, &[layer])
}

fn figures_ui(ui: &mut Ui, document: &Document, Contents { statistics, bounds, .. }: &Contents) {
    ui.horizontal_wrapped(|ui| {
        let caption = if document.is_tightened() { "Bound" } else { "Crude bound" };
        figure_ui(ui, caption, grouped(document.bound()))
            .on_hover_text("The tightest that is known");
        if let Some(record) = document.summary.best_known {
            figure_ui(ui, "Best published", grouped(record));
        }
        for (name, bound) in bounds.named() {
            figure_ui(ui, name, RichText::new(grouped(bound)).weak())
                .on_hover_text("A simple bound that needs no search");
        }
    });
    ui.horizontal_wrapped(|ui| {
        figure_ui(ui, "Books in some library", grouped(statistics.held_books));
        figure_ui(ui, "Most that can sign up", grouped(statistics.most_signups));
        figure_ui(ui, "Shippable", format!("{:.0}%", 100.0 * statistics.shippable_share))
            .on_hover_text("The share of its books that a library has slots for, if it is ready halfway through the signups");
    });
}
