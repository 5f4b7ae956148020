//! The instance: its sizes, bounds and distributions.

use std::sync::Arc;

use bookscan_figure::Colour;
use bookscan_model::grouped;
use egui::{ScrollArea, Ui};

use super::exports::chart_ui;
use super::histogram::{Layer, histogram};
use super::scene::Scene;
use crate::state::{Document, FileAction, Purpose};
use crate::tasks::loading::Contents;
use crate::tasks::writing::{Export, ExportContent};
use crate::widgets::figure_ui;

const LEAST_CHART_SIZE: [f32; 2] = [230.0, 170.0];

pub fn instance_ui(ui: &mut Ui, scene: Scene) {
    let workspace = &scene.state.workspace;
    let (Some(document), Some(contents)) = (workspace.current(), &workspace.contents) else {
        ui.weak("Reading…");
        return;
    };
    let height = ui.available_height();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let top = ui.cursor().top();
        figures_ui(ui, scene, document, contents);
        ui.separator();
        let chart_height =
            ((height - (ui.cursor().top() - top)) / 2.0 - 8.0).max(LEAST_CHART_SIZE[1]);
        let across = ((ui.available_width() / LEAST_CHART_SIZE[0]) as usize).clamp(1, 3);
        for row in contents.statistics.distributions().chunks(across) {
            ui.columns(across, |columns| {
                for (ui, &(name, distribution)) in columns.iter_mut().zip(row) {
                    let counted = if name.contains("ook score") || name.contains("Holders") {
                        "Books"
                    } else {
                        "Libraries"
                    };
                    let layer =
                        Layer { name: counted, colour: Colour::Blue, counts: &distribution.bars };
                    let title = format!("{name}: {}", document.summary.name);
                    let measure = format!("{name} (mean {:.1})", distribution.mean);
                    chart_ui(
                        ui,
                        scene,
                        name,
                        chart_height,
                        &histogram(title, measure, counted, distribution, &[layer]),
                    );
                }
            });
        }
    });
}

fn figures_ui(ui: &mut Ui, scene: Scene, document: &Document, contents: &Contents) {
    let (instance, statistics) = (&contents.instance, &contents.statistics);
    ui.horizontal_wrapped(|ui| {
        figure_ui(ui, "Books", grouped(instance.book_count()))
            .on_hover_text(format!("In some library: {}", grouped(statistics.held_books)));
        figure_ui(ui, "Libraries", grouped(instance.library_count()));
        figure_ui(ui, "Days", grouped(instance.days()));
        figure_ui(ui, "Most that can sign up", grouped(statistics.most_signups));
        figure_ui(ui, "Shippable", format!("{:.0}%", 100.0 * statistics.shippable_share)).on_hover_text(
            "The share of its books that a library has slots for, if it is ready halfway through the signups",
        );
        let name = format!("{}.txt", document.summary.stem());
        let export = Export { name, content: ExportContent::Instance(Arc::clone(instance)) };
        scene.on_click(ui.button("Save instance…"), FileAction::Choose(Purpose::Export(export)));
    });
    ui.label(statistics.scarce.explanation());
    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| {
        let caption = if document.is_tightened() { "Bound" } else { "Crude bound" };
        figure_ui(ui, caption, grouped(document.bound()))
            .on_hover_text("The tightest that is known");
        if let Some(record) = document.summary.best_known {
            figure_ui(ui, "Best published", grouped(record));
        }
        for (name, bound) in contents.bounds.named() {
            figure_ui(ui, name, egui::RichText::new(grouped(bound)).weak())
                .on_hover_text("A simple bound that needs no search");
        }
    });
    for warning in &contents.warnings {
        ui.colored_label(ui.visuals().warn_fg_color, format!("In the file, {warning}."));
    }
}
