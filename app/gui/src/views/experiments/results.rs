//! An experiment's verdicts, tables and plots.

use bookscan_engine::bounds::gap_percent;
use bookscan_engine::settings::Algorithm;
use bookscan_model::table::{Cell, Table};
use egui::{RichText, ScrollArea, Ui};

use super::plots;
use crate::state::ExperimentAction;
use crate::tasks::experiments::Digest;
use crate::views::exports::{TableFormat, chart_ui, table_button_ui};
use crate::views::scene::Scene;
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{choice_ui, rest_of_row_ui, right_ui};

/// These columns are shown only if something went wrong.
const MISHAPS: [&str; 3] = ["failed", "disabled", "problem"];

#[derive(Default, Clone, Copy, PartialEq, Eq)]
enum Page {
    #[default]
    Summary,
    Comparison,
    Runs,
    Operators,
    Plots,
    Profile,
}

#[derive(Default)]
pub struct ResultsView {
    page: Page,
    instance: usize,
}

impl ResultsView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene, digest: &Digest) {
        let (results, manifest) = (&digest.results, &digest.results.manifest);
        self.instance = self.instance.min(manifest.instances.len() - 1);
        verdicts_ui(ui, scene, digest);
        ui.separator();
        let table = match self.page {
            Page::Summary => Some(("summary", &digest.summary)),
            Page::Comparison => Some(("comparison", &digest.comparison)),
            Page::Runs => Some(("runs", &digest.runs)),
            Page::Operators => Some(("operators", &digest.operators)),
            Page::Plots | Page::Profile => None,
        };
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            for (page, name) in [
                (Page::Summary, "Summary"),
                (Page::Comparison, "Against the baseline"),
                (Page::Runs, "Runs"),
                (Page::Operators, "Operators"),
                (Page::Plots, "Plots"),
                (Page::Profile, "All instances"),
            ] {
                ui.selectable_value(&mut self.page, page, name);
            }
        });
        ui.horizontal(|ui| match table {
            Some((name, table)) => right_ui(ui, |ui| {
                for format in [TableFormat::Latex, TableFormat::Markdown, TableFormat::Csv] {
                    table_button_ui(ui, scene, name, format, || table.clone());
                }
                let hint = match name {
                    "runs" => "Click a run to open it in the Solution view.",
                    "operators" => "What each operator did, summed over the seeds.",
                    "summary" => "★ marks the highest mean on each instance.",
                    _ => "Each configuration's mean against the baseline's.",
                };
                rest_of_row_ui(ui, RichText::new(hint).weak());
            }),
            None if self.page == Page::Plots => {
                let names = manifest.instances.iter().map(|one| one.name.clone()).enumerate();
                choice_ui(ui, "Instance to plot", 260.0, &mut self.instance, names);
            }
            None => {
                let hint = "On what share of the instances each configuration comes this close to the best. Higher is better.";
                rest_of_row_ui(ui, RichText::new(hint).weak());
            }
        });
        let height = ui.available_height();
        match table {
            Some((name, table)) => {
                if let Some(row) =
                    any_table_ui(ui, name, table, &|row| bound_gap(scene, digest, row))
                    && let Some(files) = &digest.run_files[row]
                {
                    scene.send(ExperimentAction::OpenRun(files.clone()));
                }
            }
            None if self.page == Page::Plots => ui.columns_const(|[left, right]| {
                chart_ui(
                    left,
                    scene,
                    "Scores over seeds",
                    height,
                    &plots::scores(results, self.instance),
                );
                chart_ui(
                    right,
                    scene,
                    "Convergence",
                    height,
                    &plots::convergence(results, self.instance),
                );
            }),
            None => chart_ui(ui, scene, "Performance profile", height, &plots::profile(results)),
        }
    }
}

fn verdicts_ui(ui: &mut Ui, scene: Scene, digest: &Digest) {
    ScrollArea::vertical().id_salt("verdicts").max_height(84.0).show(ui, |ui| {
        for sentence in &digest.sentences {
            ui.label(RichText::new(sentence).size(14.5).strong());
        }
    });
    ui.horizontal(|ui| {
        let (configurations, mut baseline) =
            (&digest.results.manifest.configurations, digest.baseline);
        if configurations.len() > 1 {
            ui.label("Baseline");
            let names = configurations.iter().map(|one| one.name.clone()).enumerate();
            choice_ui(ui, "Baseline configuration", 150.0, &mut baseline, names);
        }
        if baseline != digest.baseline {
            scene.send(ExperimentAction::SetBaseline(baseline));
        }
        rest_of_row_ui(
            ui,
            RichText::new(format!("Stored in {}", digest.results.folder.display())).weak(),
        );
    });
}

/// A summary row's gap to the window's own bound, where that is tighter than the experiment's. ILS and
/// the GA tighten none, so without either there is no honest gap.
fn bound_gap(scene: Scene, digest: &Digest, row: &[Cell]) -> Option<Cell> {
    let (manifest, headers) = (&digest.results.manifest, &digest.summary.headers);
    let cell = |header: &str| row.get(headers.iter().position(|other| other == header)?);
    let (&Cell::Real(mean, _), &Cell::Whole(own)) = (cell("mean")?, cell("upper_bound")?) else {
        return None;
    };
    let instance =
        manifest.instances.iter().find(|one| cell("instance") == Some(&Cell::text(&one.name)))?;
    let document = scene
        .state
        .workspace
        .document(instance.fingerprint.as_ref()?)
        .filter(|one| one.is_tightened());
    let has_auto =
        manifest.configurations.iter().any(|one| one.settings.algorithm == Algorithm::Auto);
    match document {
        Some(document) => {
            Some(Cell::Real(gap_percent(mean, own.min(document.bound().into()) as f64), 4))
        }
        None => (!has_auto && mean < own as f64).then(|| Cell::text("not known")),
    }
}

/// Shows the columns that fit a window; the exports have them all.
fn any_table_ui(
    ui: &mut Ui,
    name: &str,
    table: &Table,
    bound_gap: &dyn Fn(&[Cell]) -> Option<Cell>,
) -> Option<usize> {
    let is_blank = |column: usize| {
        table.rows.iter().all(|row| row[column] == Cell::Whole(0) || row[column] == Cell::text(""))
    };
    let columns = table.headers.iter().enumerate();
    let columns = columns
        .filter(|(column, header)| !(MISHAPS.contains(&header.as_str()) && is_blank(*column)));
    let (columns, headings): (Vec<usize>, Vec<Heading>) =
        columns.filter_map(|(column, header)| Some((column, heading(header, name)?))).unzip();
    let column_of = |header: &str| table.headers.iter().position(|other| other == header);
    let cells = |row: usize| {
        let row = &table.rows[row];
        let wins = column_of("winner")
            .is_some_and(|column| name == "summary" && row[column] == Cell::text("yes"));
        let cell = |&column: &usize| match &row[column] {
            Cell::Text(text) if wins && Some(column) == column_of("algorithm") => {
                Cell::Text(format!("★ {text}"))
            }
            cell if Some(column) == column_of("gap_to_bound_percent") => {
                bound_gap(row).unwrap_or(cell.clone())
            }
            cell => cell.clone(),
        };
        columns.iter().map(cell).collect()
    };
    let rows = Rows { count: table.rows.len(), selectable: name == "runs", ..Rows::default() };
    table_ui(ui, name, &headings, rows, cells)
}

fn heading(header: &str, table: &str) -> Option<Heading<'static>> {
    Some(match header {
        "instance" => Heading::text("Instance", 140.0),
        "algorithm" => Heading::text("Configuration", 115.0),
        "runs" if table == "summary" => Heading::number("Runs", 32.0),
        "seed" => Heading::number("Seed", 40.0),
        "score" => Heading::number("Score", 76.0),
        "best" => Heading::number("Best", 70.0),
        "mean" => Heading::number("Mean", 80.0),
        "std" => Heading::number("Std", 56.0).with_help("The standard deviation over seeds"),
        "baseline_mean" => Heading::number("Baseline", 80.0),
        "difference" => Heading::number("Difference", 76.0),
        "difference_percent" => Heading::number("Difference %", 80.0),
        "gap_to_bound_percent" => Heading::number("Bound gap %", 76.0).with_help(
            "To the tightest bound of the experiment's runs, or of the instance if it is open",
        ),
        "gap_to_best_known_percent" => {
            Heading::number("Record gap %", 80.0).with_help("To the best published score")
        }
        "seconds" => Heading::number("Seconds", 60.0),
        "seconds_to_best" if table == "runs" => Heading::number("To best", 60.0),
        "stopped_by" => Heading::text("Stopped by", 76.0),
        "winner" if table == "comparison" => Heading::text("Winner", 100.0),
        "failed" => Heading::number("Failed", 40.0).with_help("Runs that a plugin crashed or hung"),
        "disabled" => {
            Heading::number("Disabled", 52.0).with_help("Runs in which an operator was disabled")
        }
        "problem" => Heading::text("Problem", 420.0),
        "operator" => Heading::text("Operator", 120.0),
        "kind" => Heading::text("Kind", 76.0),
        "tried" => Heading::number("Tried", 70.0),
        "accepted" => Heading::number("Accepted", 70.0),
        "gain" => Heading::number("Gain", 76.0),
        "rejected" => Heading::number("Invalid", 50.0),
        _ => return None,
    })
}
