//! A chart's legend: one line above it, so that it covers no curve. Clicking it offers to hide some.

use std::collections::BTreeSet;

use bookscan_figure::{Figure, Series};
use egui::text::{LayoutJob, TextFormat};
use egui::{Button, Popup, PopupCloseBehavior, TextStyle, Ui};

use crate::theme::paint;

/// Returns the names of the series that are hidden.
pub fn legend_ui(ui: &mut Ui, chart: &str, figure: &Figure) -> BTreeSet<String> {
    let mut named: Vec<&Series> = Vec::new();
    for series in figure.series.iter().filter(|series| !series.name.is_empty()) {
        if named.iter().all(|other| other.name != series.name) {
            named.push(series);
        }
    }
    if named.len() < 2 {
        return BTreeSet::new();
    }
    let id = ui.scope_id().with((chart, "hidden"));
    let mut hidden: BTreeSet<String> = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let mut job = LayoutJob::default();
    let format = |colour| TextFormat::simple(TextStyle::Small.resolve(ui.style()), colour);
    for series in &named {
        let fade = if hidden.contains(&series.name) { 0.3 } else { 1.0 };
        job.append("■ ", 0.0, format(paint(ui, series.colour).gamma_multiply(fade)));
        job.append(
            &format!("{}     ", series.name),
            0.0,
            format(ui.visuals().text_color().gamma_multiply(fade)),
        );
    }
    let names: Vec<&str> = named.iter().map(|series| series.name.as_str()).collect();
    let legend = ui
        .add(Button::new(job).frame(false).small().truncate())
        .accessible_name(format!("Legend: {}", names.join(", ")));
    Popup::menu(&legend).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        for name in names {
            if ui.checkbox(&mut !hidden.contains(name), name).changed() && !hidden.remove(name) {
                hidden.insert(name.into());
            }
        }
    });
    ui.data_mut(|data| data.insert_temp(id, hidden.clone()));
    hidden
}
