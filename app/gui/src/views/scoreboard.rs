//! The round at a glance: the total, a row for each instance, and the files that do not count.

use bookscan_experiment::table::Cell;
use bookscan_figure::Colour;
use bookscan_model::{counted, grouped, signed};
use bookscan_round::{Problem, ProblemKind, Standing, Target, standings_table};
use egui::{Button, Label, Panel, ProgressBar, RichText, ScrollArea, Sense, Ui};

use super::exports::{TableFormat, table_button_ui};
use super::scene::Scene;
use super::standing::CRUDE;
use crate::state::{Document, FileAction, RunAction};
use crate::theme::{ROW_HEIGHT, paint};
use crate::widgets::table::{Heading, Rows, Sort, table_ui};
use crate::widgets::{figure_ui, rest_of_row_ui, right_ui};

const HEADINGS: [Heading; 7] = [
    Heading::text("Instance", 140.0),
    Heading::number("Best score", 80.0).with_help("Of its valid files and schedules. A star marks one that is not saved."),
    Heading::number("Change", 68.0).with_help("The latest change: by a rewrite of one of its files, or by a new schedule against them"),
    Heading::number("Published", 76.0).with_help("The best published score"),
    Heading::number("Bound", 76.0).with_help("No schedule scores more. A crude one is grey; opening or solving the instance tightens it."),
    Heading::number("Points left", 84.0).with_help("To the bound, or while that is crude, to the best published score"),
    Heading::text("", 110.0),
];
const SCORE: usize = 1;
const CHANGE: usize = 2;
const PUBLISHED: usize = 3;
const BOUND: usize = 4;
const LEFT: usize = 5;
const BAR: usize = 6;
/// The list of problems scrolls beyond this many.
const VISIBLE_PROBLEMS: usize = 6;

#[derive(Default)]
pub struct ScoreboardView {
    sort: Sort,
}

struct Line<'a> {
    document: &'a Document,
    standing: Standing,
    change: Option<i64>,
}

impl ScoreboardView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let workspace = &scene.state.workspace;
        let lines = self.lines(&workspace.documents);
        ui.horizontal_wrapped(|ui| totals_ui(ui, &lines));
        ui.horizontal(|ui| {
            right_ui(ui, |ui| {
                let table = || {
                    standings_table(
                        &lines.iter().map(|line| line.standing.clone()).collect::<Vec<_>>(),
                    )
                };
                table_button_ui(ui, scene, "scoreboard", TableFormat::Markdown, table);
                table_button_ui(ui, scene, "scoreboard", TableFormat::Csv, table);
                if scene.state.solver.batch.is_some() {
                    progress_ui(ui, scene)
                } else {
                    rest_of_row_ui(ui, advice(&lines))
                }
            })
        });
        if !workspace.problems.is_empty() {
            let frame =
                egui::Frame::NONE.inner_margin(egui::Margin { top: 8, ..egui::Margin::ZERO });
            let height = 40.0 + ROW_HEIGHT * workspace.problems.len().min(VISIBLE_PROBLEMS) as f32;
            let panel = Panel::bottom("problems").frame(frame).resizable(false).exact_size(height);
            panel.show(ui, |ui| problems_ui(ui, scene, &workspace.problems));
        }

        let is_honest = |line: &&Line| line.standing.target().1 != Target::CrudeBound;
        let most_left =
            lines.iter().filter(is_honest).map(|line| line.standing.points_left()).max();
        let custom = |ui: &mut Ui, row: usize, column| {
            cell_ui(ui, scene, &lines[row], column, most_left.unwrap_or(0))
        };
        let selected = lines.iter().position(|line| workspace.is_open(line.document));
        let sort = Some(&mut self.sort);
        let rows = Rows {
            count: lines.len(),
            selectable: true,
            selected,
            sort,
            custom: Some(&custom),
            ..Rows::default()
        };
        if let Some(row) = table_ui(ui, "scoreboard", &HEADINGS, rows, |row| cells(&lines[row])) {
            scene.send(FileAction::Switch(lines[row].document.fingerprint().into()));
        }
    }

    fn lines<'a>(&self, documents: &'a [Document]) -> Vec<Line<'a>> {
        let line = |document: &'a Document| Line {
            document,
            standing: document.standing(),
            change: document.latest_change(),
        };
        let mut lines: Vec<Line> = documents.iter().map(line).collect();
        lines.sort_by_key(|Line { standing, change, .. }| match self.sort.column {
            SCORE => standing.score.map(i128::from),
            CHANGE => change.map(i128::from),
            PUBLISHED => standing.best_known.map(i128::from),
            BOUND => Some(standing.bound.into()),
            LEFT => Some(standing.points_left().into()),
            _ => None,
        });
        if self.sort.descending {
            lines.reverse();
        }
        lines
    }
}

fn cells(Line { document, standing, change }: &Line) -> Vec<Cell> {
    let star = if document.improvement().is_some() { "* " } else { "" };
    vec![
        Cell::text(&standing.name),
        Cell::Text(
            standing.score.map_or("none".into(), |score| format!("{star}{}", grouped(score))),
        ),
        change.map_or(Cell::Empty, Cell::Change),
        standing.best_known.map_or(Cell::Empty, Cell::from),
        standing.bound.into(),
        standing.points_left().into(),
        Cell::Empty,
    ]
}

fn cell_ui(ui: &mut Ui, scene: Scene, line: &Line, column: usize, most_left: u64) -> bool {
    let (standing, target) = (&line.standing, line.standing.target().1);
    let is_running =
        scene.state.running().is_some_and(|(running, _)| std::ptr::eq(running, line.document));
    match column {
        BOUND if target != Target::Bound => ui.weak(grouped(standing.bound)).on_hover_text(CRUDE),
        LEFT if target == Target::CrudeBound => ui.weak("not known").on_hover_text(CRUDE),
        BAR if is_running => ui.colored_label(paint(ui, Colour::Blue), "solving…"),
        BAR if standing.is_optimal() => ui.colored_label(paint(ui, Colour::Green), "optimal"),
        BAR if target == Target::CrudeBound && standing.best_known.is_some() => {
            ui.weak(if standing.score > standing.best_known {
                "beats the record"
            } else {
                "equals the record"
            })
        }
        BAR if target != Target::CrudeBound => {
            let (rect, response) =
                ui.allocate_exact_size([ui.available_width(), 10.0].into(), Sense::hover());
            let share = standing.points_left() as f32 / most_left.max(1) as f32;
            ui.painter().rect_filled(
                rect.with_max_x(rect.left() + (share * rect.width()).max(2.0)),
                2.0,
                paint(ui, Colour::Orange),
            );
            response.on_hover_text(format!(
                "{} to the {}",
                counted(standing.points_left(), "point"),
                target.describe()
            ))
        }
        _ => return false,
    };
    true
}

fn totals_ui(ui: &mut Ui, lines: &[Line]) {
    let standings = || lines.iter().map(|line| &line.standing);
    let total: u64 = standings().filter_map(|standing| standing.score).sum();
    figure_ui(ui, "Total", RichText::new(grouped(total)).color(paint(ui, Colour::Blue)));
    if let Some(records) = standings().map(|standing| standing.best_known).sum::<Option<u64>>() {
        figure_ui(
            ui,
            &format!("Best published ({})", signed(total as i64 - records as i64)),
            grouped(records),
        );
    }
    let known = || standings().filter(|standing| standing.target().1 != Target::CrudeBound);
    if known().next().is_some() {
        let caption =
            if known().count() < lines.len() { "Points left, where known" } else { "Points left" };
        figure_ui(ui, caption, grouped(known().map(Standing::points_left).sum::<u64>()));
    }
    let optimal = standings().filter(|standing| standing.is_optimal()).count();
    figure_ui(ui, "Proved optimal", format!("{} of {}", grouped(optimal), grouped(lines.len())));
}

/// The one thing to do next.
fn advice(lines: &[Line]) -> String {
    let unsaved = lines.iter().filter(|line| line.document.improvement().is_some()).count();
    let known = lines.iter().filter(|line| line.standing.target().1 != Target::CrudeBound);
    match known
        .max_by_key(|line| line.standing.points_left())
        .filter(|line| line.standing.points_left() > 0)
    {
        _ if unsaved > 0 => format!(
            "{} not in a file yet. Save all writes only those.",
            match unsaved {
                1 => "1 better schedule is".into(),
                _ => counted(unsaved, "better schedule") + " are",
            }
        ),
        Some(line) => format!(
            "The most is left on {}. Click a row to see why, or press Solve all.",
            line.standing.name
        ),
        None if lines.iter().all(|line| line.standing.is_optimal()) => {
            "Nothing is left to gain.".into()
        }
        None => "Solve all improves every instance, and tightens its bound.".into(),
    }
}

fn progress_ui(ui: &mut Ui, scene: Scene) {
    let Some(batch) = &scene.state.solver.batch else { return };
    let skip = ui
        .add(Button::new("Skip").small())
        .on_hover_text("Keep this instance's best, and go on to the next");
    scene.on_click(skip, RunAction::Skip);
    let running = scene.state.running();
    let share = running.map_or(0.0, |(_, solved)| {
        (solved.progress.seconds / batch.settings.stop.seconds).min(1.0)
    });
    let done = (batch.place().saturating_sub(1) as f64 + share) / batch.to_solve as f64;
    ui.add(ProgressBar::new(done as f32).desired_width(160.0).desired_height(10.0))
        .accessible_name("Progress");
    let name =
        running.map(|(document, _)| format!(": {}", document.summary.name)).unwrap_or_default();
    let skipped = if batch.skipped > 0 {
        format!(" ({} already optimal)", batch.skipped)
    } else {
        String::new()
    };
    rest_of_row_ui(ui, format!("Solving {} of {}{skipped}{name}", batch.place(), batch.to_solve));
}

fn problems_ui(ui: &mut Ui, scene: Scene, problems: &[Problem]) {
    ui.strong(format!("Not counted: {}", counted(problems.len(), "file")));
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show_rows(
        ui,
        ROW_HEIGHT,
        problems.len(),
        |ui, visible| {
            for Problem { file, kind, message } in &problems[visible] {
                let name = file.file_name().unwrap_or_default().to_string_lossy();
                ui.horizontal(|ui| {
                    if *kind == ProblemKind::InvalidSubmission {
                        let link =
                            ui.link(name).on_hover_text("Show everything that is wrong with it");
                        scene.on_click(link, FileAction::Open(vec![file.clone()]));
                    } else {
                        ui.label(name).on_hover_text(file.display().to_string());
                    }
                    ui.add(
                        Label::new(RichText::new(message).color(ui.visuals().warn_fg_color))
                            .truncate(),
                    );
                });
            }
        },
    );
}
