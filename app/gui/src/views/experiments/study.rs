//! A study's own tables: its summary, its comparison, its runs and its operators.

use bookscan_figure::Colour;
use bookscan_model::gap_percent;
use bookscan_model::table::{Cell, Table};
use bookscan_report::Solver;
use egui::{RichText, Ui};

use crate::state::ExperimentAction;
use crate::tasks::experiments::Study;
use crate::theme::paint;
use crate::views::exports::table_buttons_ui;
use crate::views::scene::Scene;
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{choice_ui, rest_of_row_ui, right_ui, swatch_ui};

/// These columns are shown only if something went wrong.
const MISHAPS: [&str; 3] = ["failed", "disabled", "problem"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StudyTable {
    Summary,
    Comparison,
    Runs,
    Operators,
}

pub fn study_table_ui(
    ui: &mut Ui,
    scene: Scene,
    study: &Study,
    which: StudyTable,
    baseline: usize,
    solvers: &[Solver],
) {
    let (name, table, hint) = match which {
        StudyTable::Summary => {
            ("summary", &study.summary, "★ marks the highest mean on each instance.")
        }
        StudyTable::Comparison => {
            ("comparison", &study.comparison, "Each configuration's mean against the baseline's.")
        }
        StudyTable::Runs => ("runs", &study.runs, "Click a run to open its submission."),
        StudyTable::Operators => {
            ("operators", &study.operators, "What each operator did, summed over the seeds.")
        }
    };
    ui.horizontal(|ui| {
        if which == StudyTable::Comparison {
            let (names, mut chosen) = (
                study.results.manifest.configurations.iter().map(|one| one.name.clone()),
                baseline,
            );
            ui.label("Baseline");
            choice_ui(ui, "Baseline configuration", 150.0, &mut chosen, names.enumerate());
            if chosen != baseline {
                scene.send(ExperimentAction::SetBaseline(chosen));
            }
        }
        right_ui(ui, |ui| {
            table_buttons_ui(ui, scene, name, table);
            rest_of_row_ui(ui, RichText::new(hint).weak());
        });
    });
    if let Some(row) = any_table_ui(ui, name, table, solvers, &|row| bound_gap(scene, study, row))
        && let Some(files) = &study.run_files[row]
    {
        scene.send(ExperimentAction::OpenRun(files.clone()));
    }
}

/// A summary row's gap to the window's own bound, where that is tighter than the experiment's. There
/// is no honest gap to a crude bound.
fn bound_gap(scene: Scene, study: &Study, row: &[Cell]) -> Option<Cell> {
    let (manifest, headers) = (&study.results.manifest, &study.summary.headers);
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
    match document {
        Some(document) => {
            Some(Cell::Real(gap_percent(mean, own.min(document.bound().into()) as f64), 4))
        }
        None => (cell("bound_is")? == &Cell::text("crude")).then(|| Cell::text("not known")),
    }
}

/// Shows the columns that fit a window; the exports have them all.
fn any_table_ui(
    ui: &mut Ui,
    name: &str,
    table: &Table,
    solvers: &[Solver],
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
    // A configuration has the colour that it has in the plots.
    let custom = |ui: &mut Ui, row: usize, column: usize| {
        let cell = &table.rows[row][columns[column]];
        let is_name = Some(columns[column]) == column_of("algorithm");
        if let Some(solver) =
            solvers.iter().position(|solver| is_name && *cell == Cell::text(&solver.name))
        {
            swatch_ui(ui, paint(ui, Colour::of_series(solver)));
        }
        false
    };
    let rows = Rows {
        count: table.rows.len(),
        selectable: name == "runs",
        custom: Some(&custom),
        ..Rows::default()
    };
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
        "gap_to_bound_percent" => {
            Heading::number("Bound gap %", 76.0).with_help("To the tightest bound that is known")
        }
        "gap_to_best_known_percent" => {
            Heading::number("Record gap %", 80.0).with_help("To the best published score")
        }
        "seconds" => Heading::number("Seconds", 60.0),
        "seconds_to_best" if table == "runs" => Heading::number("To best", 60.0),
        "stopped_by" => Heading::text("Stopped by", 76.0),
        "winner" if table == "comparison" => Heading::text("Winner", 100.0),
        "failed" => {
            Heading::number("Failed", 40.0).with_help("Runs in which a plugin or a program failed")
        }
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
