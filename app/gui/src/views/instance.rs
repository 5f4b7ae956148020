//! The instance: its sizes, bounds and distributions.

use std::sync::Arc;

use bookscan_model::grouped;
use egui::{ScrollArea, Ui};

use crate::state::State;
use crate::theme::Palette;
use crate::widgets::chart::{bars, chart_ui, histogram};
use crate::widgets::{figure_ui, right_ui};

pub fn instance_ui(ui: &mut Ui, state: &mut State) {
    let (Some(document), background) = (&state.document, &state.background) else { return };
    let (instance, figures, height) =
        (&document.instance, &document.statistics, ui.available_height());
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let top = ui.cursor().top();
        ui.horizontal(|ui| {
            figure_ui(ui, "Books", grouped(instance.book_count())).on_hover_text(format!("{} are in some library", grouped(figures.held_books)));
            figure_ui(ui, "Libraries", grouped(instance.library_count()));
            figure_ui(ui, "Days", grouped(instance.days()));
            figure_ui(ui, "Most that can sign up", grouped(figures.most_signups));
            figure_ui(ui, "Shippable", format!("{:.0}%", 100.0 * figures.shippable_share))
                .on_hover_text("The share of its books that a library has slots for, if it is ready halfway through the signups");
            if right_ui(ui, |ui| ui.button("Save instance…")).clicked() {
                let (instance, name) = (Arc::clone(instance), format!("{}.txt", document.stem()));
                background.post(|state| state.export(name, move |out| instance.write(out)));
            }
        });
        ui.label(figures.scarce.explanation());
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            for (name, bound) in document.bounds.named() {
                figure_ui(ui, name, grouped(bound));
            }
            if document.bound() < document.bounds.tightest() {
                figure_ui(ui, "Bound from runs", grouped(document.bound()));
            }
            if let Some(record) = document.best_known {
                figure_ui(ui, "Best published", grouped(record));
            }
        });
        for warning in &document.warnings {
            ui.colored_label(ui.visuals().warn_fg_color, format!("In the file, {warning}."));
        }
        ui.separator();
        let chart_height = ((height - (ui.cursor().top() - top)) / 2.0 - 8.0).max(170.0);
        let colour = Palette::of(ui).blue;
        for row in figures.distributions().chunks(3) {
            ui.columns(3, |columns| {
                for (ui, &(name, distribution)) in columns.iter_mut().zip(row) {
                    let mean = format!("mean {:.1}", distribution.mean);
                    chart_ui(ui, background, name, chart_height, |_| {}, |ui| {
                        let chart = bars(name, distribution, &distribution.bars, colour);
                        histogram(name, &mean, distribution).show(ui, |plot| plot.bar_chart(chart)).response.accessible_name(name);
                    });
                }
            });
        }
    });
}
