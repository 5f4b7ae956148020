//! The buttons that save a table or a chart.

use std::sync::Arc;

use bookscan_figure::Figure;
use bookscan_model::table::{Cell, Table};
use egui::Ui;

use super::scene::Scene;
use crate::state::{FileAction, Purpose};
use crate::tasks::writing::Export;
use crate::widgets::plot::{Framing, plot_ui};
use crate::widgets::table::Heading;
use crate::widgets::{box_ui, rest_of_row_ui, right_ui};

#[derive(Clone, Copy)]
pub enum TableFormat {
    Csv,
    Markdown,
    Latex,
}

/// A button that saves a table. The table is made only when it is pressed.
pub fn table_button_ui(
    ui: &mut Ui,
    scene: Scene,
    name: &str,
    format: TableFormat,
    table: impl FnOnce() -> Table,
) {
    let (label, extension, write): (_, _, fn(&Table) -> String) = match format {
        TableFormat::Csv => ("CSV", "csv", Table::to_csv),
        TableFormat::Markdown => ("Markdown", "md", Table::to_markdown),
        TableFormat::Latex => ("LaTeX", "tex", Table::to_latex),
    };
    let button = ui.small_button(label).accessible_name(format!("Export {name} as {label}"));
    if button.on_hover_text("Export this table").clicked() {
        let export = Export::text(format!("{name}.{extension}"), write(&table()));
        scene.send(FileAction::Choose(Purpose::Export(export)));
    }
}

/// A button for each format, from right to left.
pub fn table_buttons_ui(ui: &mut Ui, scene: Scene, name: &str, table: &Table) {
    for format in [TableFormat::Latex, TableFormat::Markdown, TableFormat::Csv] {
        table_button_ui(ui, scene, name, format, || table.clone());
    }
}

/// The same for a table that is on screen, as CSV.
pub fn csv_button_ui(
    ui: &mut Ui,
    scene: Scene,
    name: &str,
    headings: &[Heading],
    count: usize,
    cells: impl Fn(usize) -> Vec<Cell>,
) {
    table_button_ui(ui, scene, name, TableFormat::Csv, || {
        // A column without a name holds buttons.
        let named = || headings.iter().take_while(|heading| !heading.name.is_empty());
        let headers: Vec<String> =
            named().map(|heading| heading.name.to_lowercase().replace(' ', "_")).collect();
        let rows = (0..count).map(|row| cells(row).into_iter().take(named().count()).collect());
        Table::new(&headers.iter().map(String::as_str).collect::<Vec<_>>(), rows)
    });
}

/// A button that saves a chart. The figure is made only when it is pressed.
pub fn figure_button_ui(ui: &mut Ui, scene: Scene, name: &str, figure: impl FnOnce() -> Figure) {
    let button = ui.small_button("Export").accessible_name(format!("Export {name}"));
    if button.on_hover_text("Save this chart as PNG or SVG").clicked() {
        scene.send(FileAction::ExportFigure(Arc::new(figure())));
    }
}

/// The same as an item of a menu.
pub fn figure_item_ui(ui: &mut Ui, scene: Scene, name: &str, figure: impl FnOnce() -> Figure) {
    if ui.button("Export as a picture…").accessible_name(format!("Export {name}")).clicked() {
        scene.send(FileAction::ExportFigure(Arc::new(figure())));
    }
}

/// A figure that fills a height, under its name and its export button.
pub fn chart_ui(ui: &mut Ui, scene: Scene, name: &str, height: f32, figure: &Figure) {
    let top = ui.cursor().top();
    ui.horizontal(|ui| {
        right_ui(ui, |ui| {
            figure_button_ui(ui, scene, name, || figure.clone());
            rest_of_row_ui(ui, egui::RichText::new(name).strong());
        })
    });
    let height = (height - (ui.cursor().top() - top)).max(40.0);
    box_ui(ui, height, |ui| plot_ui(ui, name, figure, Framing::Fixed));
}
