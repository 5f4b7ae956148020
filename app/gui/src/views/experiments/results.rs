//! An experiment's verdicts, tables and plots.

use std::path::PathBuf;
use std::sync::Arc;

use bookscan_experiment::Results;
use bookscan_experiment::table::Table;
use egui::{RichText, ScrollArea, Ui};

use super::plots;
use crate::background::{Background, Derived};
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{choice_ui, rest_of_row_ui, right_ui};

#[derive(Default, Clone, Copy, PartialEq, Eq)]
enum Page {
    #[default]
    Summary,
    Comparison,
    Runs,
    Plots,
}

/// What is made of one reading of the folder, for one baseline.
struct Digest {
    /// Kept so that no later reading can have its address, which is the digest's key.
    _of: Arc<Results>,
    sentences: Vec<String>,
    /// By page.
    tables: [Arc<Table>; 3],
    /// For each row of the runs: its instance and its submission.
    runs: Vec<(usize, PathBuf)>,
}

impl Digest {
    fn new(results: Arc<Results>, baseline: usize) -> Self {
        let tables =
            [results.summary_table(), results.comparison_table(baseline), results.runs_table()]
                .map(Arc::new);
        let configurations = results.manifest.configurations.len();
        let cells = (0..results.manifest.instances.len())
            .flat_map(|i| (0..configurations).map(move |c| (i, c)));
        let runs = cells.flat_map(|(i, c)| results.runs(i, c).map(move |run| (i, run.1))).collect();
        Self { sentences: results.sentences(baseline), tables, runs, _of: results }
    }
}

#[derive(Default)]
pub struct ResultsView {
    page: Page,
    baseline: usize,
    instance: usize,
    digest: Derived<(usize, usize), Digest>,
}

impl ResultsView {
    pub fn ui(&mut self, ui: &mut Ui, results: &Arc<Results>, background: &Background) {
        let manifest = &results.manifest;
        self.baseline = self.baseline.min(manifest.configurations.len() - 1);
        self.instance = self.instance.min(manifest.instances.len() - 1);
        let (shared, baseline) = (Arc::clone(results), self.baseline);
        let Some(digest) =
            self.digest.get((Arc::as_ptr(results).addr(), baseline), ui.ctx(), move || {
                Digest::new(shared, baseline)
            })
        else {
            return;
        };
        ScrollArea::vertical().id_salt("verdicts").max_height(84.0).show(ui, |ui| {
            digest
                .sentences
                .iter()
                .for_each(|sentence| drop(ui.label(RichText::new(sentence).size(14.5).strong())));
        });
        ui.horizontal(|ui| {
            if manifest.configurations.len() > 1 {
                ui.label("Baseline");
                choice_ui(
                    ui,
                    "Baseline configuration",
                    150.0,
                    &mut self.baseline,
                    manifest.configurations.iter().map(|one| one.name.clone()).enumerate(),
                );
            }
            rest_of_row_ui(
                ui,
                RichText::new(format!("Stored in {}", results.folder.display())).weak(),
            );
        });
        ui.separator();
        ui.horizontal(|ui| {
            for (page, name) in [
                (Page::Summary, "Summary"),
                (Page::Comparison, "Against the baseline"),
                (Page::Runs, "Runs"),
                (Page::Plots, "Plots"),
            ] {
                ui.selectable_value(&mut self.page, page, name);
            }
            right_ui(ui, |ui| match digest.tables.get(self.page as usize) {
                Some(table) => exports_ui(
                    ui,
                    table,
                    ["summary", "comparison", "runs"][self.page as usize],
                    background,
                ),
                None => drop(choice_ui(
                    ui,
                    "Instance to plot",
                    220.0,
                    &mut self.instance,
                    manifest.instances.iter().map(|one| one.name.clone()).enumerate(),
                )),
            });
        });
        let Some(table) = digest.tables.get(self.page as usize) else {
            return plots::plots_ui(ui, results, self.instance, background);
        };
        if self.page == Page::Runs {
            ui.weak("Click a run to open it in the Solution view.");
        }
        if let Some(row) = any_table_ui(ui, table, self.page) {
            let (instance, submission) = digest.runs[row].clone();
            background.post(move |state| state.open_experiment_run(instance, submission));
        }
    }
}

fn exports_ui(ui: &mut Ui, table: &Arc<Table>, name: &str, background: &Background) {
    let formats = [
        ("LaTeX", "tex", Table::to_latex as fn(&Table) -> String),
        ("Markdown", "md", Table::to_markdown),
        ("CSV", "csv", Table::to_csv),
    ];
    for (format, extension, write) in formats {
        if ui
            .small_button(format)
            .accessible_name(format!("Export as {format}"))
            .on_hover_text("Export this table")
            .clicked()
        {
            let (table, name) = (Arc::clone(table), format!("{name}.{extension}"));
            background.post(move |state| {
                state.export(name, move |out| out.write_all(write(&table).as_bytes()))
            });
        }
    }
}

/// Shows the columns that fit a window; the exports have them all.
fn any_table_ui(ui: &mut Ui, table: &Table, page: Page) -> Option<usize> {
    let shown: Vec<(usize, Heading)> = table
        .headers
        .iter()
        .enumerate()
        .filter_map(|(column, header)| Some((column, heading(header, page)?)))
        .collect();
    let headings: Vec<Heading> = shown.iter().map(|column| column.1).collect();
    let rows = Rows { count: table.rows.len(), selectable: page == Page::Runs, ..Rows::default() };
    table_ui(ui, &table.headers.join(" "), &headings, rows, |row| {
        shown.iter().map(|column| table.rows[row][column.0].clone()).collect()
    })
}

fn heading(header: &str, page: Page) -> Option<Heading<'static>> {
    Some(match header {
        "instance" => ("Instance", 114.0, true),
        "algorithm" => ("Configuration", 115.0, true),
        "runs" => ("Runs", 32.0, false),
        "seed" => ("Seed", 40.0, false),
        "score" => ("Score", 76.0, false),
        "best" => ("Best", 70.0, false),
        "mean" => ("Mean", 80.0, false),
        "std" => ("Std", 56.0, false),
        "baseline_mean" => ("Baseline", 80.0, false),
        "difference" => ("Difference", 76.0, false),
        "difference_percent" => ("Difference %", 80.0, false),
        "gap_to_bound_percent" => ("Bound gap %", 76.0, false),
        "gap_to_best_known_percent" => ("Record gap %", 80.0, false),
        "seconds" => ("Seconds", 60.0, false),
        "seconds_to_best" if page == Page::Runs => ("To best", 60.0, false),
        "stopped_by" => ("Stopped by", 76.0, true),
        _ => return None,
    })
}
