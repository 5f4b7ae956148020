//! The round at a glance: each source's total, a row for each instance, and the files that do not count.

use bookscan_figure::Colour;
use bookscan_model::table::Cell;
use bookscan_model::{counted, grouped, signed};
use bookscan_round::{
    Column, Problem, ProblemKind, Standing, Target, add_source_columns, describe_passed_over,
    standings_table,
};
use egui::{Button, Label, Panel, ProgressBar, RichText, ScrollArea, Sense, Ui};

use super::exports::{TableFormat, table_button_ui};
use super::history::undo_button_ui;
use super::scene::Scene;
use super::standing::CRUDE;
use crate::state::{Document, FileAction, HistoryAction, RunAction};
use crate::theme::{ROW_HEIGHT, paint};
use crate::widgets::table::{Heading, Rows, Sort, table_ui};
use crate::widgets::{figure_ui, rest_of_row_ui, right_ui};

/// The list of problems scrolls beyond this many.
const VISIBLE_PROBLEMS: usize = 6;
/// So many sources have their totals above the table. Its last row has them all.
const LARGE_TOTALS: usize = 5;

/// What a column of the table holds.
#[derive(Clone, Copy, PartialEq)]
enum Field {
    Instance,
    /// By its index among the workspace's columns.
    Source(usize),
    Best,
    Change,
    Published,
    Bound,
    Left,
    Bar,
}

impl Field {
    fn heading<'a>(self, sources: &'a [Column], titles: &'a [String]) -> Heading<'a> {
        match self {
            Self::Instance => Heading::text("Instance", 150.0),
            Self::Source(index) => {
                // A heading is about as wide as a score, and a long one is cut short.
                let width = (7.0 * titles[index].chars().count() as f32).clamp(76.0, 130.0);
                Heading::number(&titles[index], width).with_help(&sources[index].description)
            }
            Self::Best => Heading::number("Best of all", 84.0).with_help("Of every file and run. A star marks a schedule that is in no file."),
            Self::Change => Heading::number("Last rewrite", 80.0).with_help("What the latest rewrite of one of its files gained or lost"),
            Self::Published => Heading::number("Published", 76.0).with_help("The best published score"),
            Self::Bound => Heading::number("Bound", 76.0).with_help("No schedule scores more. A crude one is grey; opening or solving the instance tightens it."),
            Self::Left => Heading::number("Points left", 72.0).with_help("From the best of all to the bound, or while that is crude, to the best published score"),
            Self::Bar => Heading::text("", 64.0),
        }
    }
}

#[derive(Default)]
pub struct ScoreboardView {
    sort: Sort,
}

struct Line<'a> {
    document: &'a Document,
    standing: Standing,
    change: Option<i64>,
}

impl Line<'_> {
    fn number(&self, field: Field, sources: &[Column]) -> Option<i64> {
        let standing = &self.standing;
        let score = match field {
            Field::Instance | Field::Bar => None,
            Field::Source(index) => sources[index].score(self.document.fingerprint()),
            Field::Best => standing.score,
            Field::Change => return self.change,
            Field::Published => standing.best_known,
            Field::Bound => Some(standing.bound),
            Field::Left => {
                (standing.target().1 != Target::CrudeBound).then(|| standing.points_left())
            }
        };
        score.map(u64::cast_signed)
    }

    fn cell(&self, field: Field, sources: &[Column]) -> Cell {
        match (field, self.number(field, sources)) {
            (Field::Instance, _) => Cell::text(&self.standing.name),
            (Field::Best, None) => Cell::text("none"),
            (Field::Best, Some(score)) if self.document.improvement().is_some() => {
                Cell::Text(format!("* {}", grouped(score)))
            }
            (Field::Change, Some(change)) => Cell::Change(change),
            (_, number) => number.map_or(Cell::Empty, |number| Cell::Whole(number.into())),
        }
    }
}

impl ScoreboardView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let workspace = &scene.state.workspace;
        let sources = &workspace.columns[..];
        let line = |document| Line {
            document,
            standing: Document::standing(document),
            change: document.latest_change(),
        };
        let mut lines: Vec<Line> = workspace.round().map(line).collect();
        // A source that has results only for a sample has nothing to show.
        let shown = (0..sources.len()).filter(|&index| {
            lines
                .iter()
                .any(|line| sources[index].results.contains_key(line.document.fingerprint()))
        });
        let shown: Vec<usize> = shown.collect();
        let mut fields = vec![Field::Instance];
        fields.extend(shown.iter().map(|&index| Field::Source(index)));
        fields.extend([
            Field::Best,
            Field::Change,
            Field::Published,
            Field::Bound,
            Field::Left,
            Field::Bar,
        ]);
        fields.retain(|&field| {
            field != Field::Change || lines.iter().any(|line| line.change.is_some())
        });
        lines.sort_by_key(|line| {
            fields.get(self.sort.column).and_then(|&field| line.number(field, sources))
        });
        if self.sort.descending {
            lines.reverse();
        }

        let titles: Vec<String> = sources.iter().map(title).collect();
        ui.horizontal_wrapped(|ui| {
            for &index in shown.iter().take(LARGE_TOTALS) {
                let total =
                    sources[index].total(lines.iter().map(|line| line.document.fingerprint()));
                figure_ui(ui, &titles[index], grouped(total))
                    .on_hover_text(&sources[index].description);
            }
            totals_ui(ui, &lines);
        });
        ui.horizontal(|ui| right_ui(ui, |ui| actions_ui(ui, scene, &lines)));
        if let Some(recap) = &scene.state.recap {
            ui.add(Label::new(RichText::new(recap).size(15.0).strong()).wrap());
        }
        if !workspace.problems.is_empty() || !workspace.passed_over.is_empty() {
            let frame =
                egui::Frame::NONE.inner_margin(egui::Margin { top: 8, ..egui::Margin::ZERO });
            let problem_rows = workspace.problems.len().min(VISIBLE_PROBLEMS)
                + usize::from(!workspace.problems.is_empty());
            let rows = problem_rows + usize::from(!workspace.passed_over.is_empty());
            let panel = Panel::bottom("problems")
                .frame(frame)
                .resizable(false)
                .exact_size(19.0 + ROW_HEIGHT * rows as f32);
            panel.show(ui, |ui| problems_ui(ui, scene, &workspace.problems));
        }

        let most_left =
            lines.iter().filter_map(|line| line.number(Field::Left, sources)).max().unwrap_or(0);
        let custom = |ui: &mut Ui, row: usize, column: usize| match lines.get(row) {
            Some(line) => cell_ui(ui, scene, line, fields[column], most_left.unsigned_abs()),
            None => ui.strong(total_cell(&lines, fields[column], sources).display()).enabled(),
        };
        let cells = |row: usize| {
            fields
                .iter()
                .map(|&field| lines.get(row).map_or(Cell::Empty, |line| line.cell(field, sources)))
                .collect()
        };
        let rows = Rows {
            count: lines.len() + 1,
            selectable: true,
            selected: lines.iter().position(|line| workspace.is_open(line.document)),
            sort: Some(&mut self.sort),
            custom: Some(&custom),
            ..Rows::default()
        };
        let headings: Vec<Heading> =
            fields.iter().map(|field| field.heading(sources, &titles)).collect();
        if let Some(line) =
            table_ui(ui, "scoreboard", &headings, rows, cells).and_then(|row| lines.get(row))
        {
            scene.send(FileAction::Switch(line.document.fingerprint().into()));
        }
    }
}

/// A first version goes without saying.
fn title(source: &Column) -> String {
    match source.version.as_deref() {
        None | Some("v1") => source.name.clone(),
        Some(version) => format!("{} {version}", source.name),
    }
}

fn total_cell(lines: &[Line], field: Field, sources: &[Column]) -> Cell {
    let numbers = lines.iter().map(|line| line.number(field, sources));
    let sum = match field {
        Field::Instance => return Cell::text("Total"),
        Field::Bar => None,
        Field::Change => return Cell::Change(numbers.flatten().sum()),
        Field::Source(_) | Field::Best => Some(numbers.flatten().sum()),
        // A sum of only some would look like a total to beat.
        Field::Published | Field::Bound | Field::Left => numbers.sum::<Option<i64>>(),
    };
    sum.map_or(Cell::Empty, |sum| Cell::Whole(sum.into()))
}

fn actions_ui(ui: &mut Ui, scene: Scene, lines: &[Line]) {
    let table = || {
        let mut table =
            standings_table(&lines.iter().map(|line| line.standing.clone()).collect::<Vec<_>>());
        add_source_columns(
            &mut table,
            &scene.state.workspace.columns,
            lines.iter().map(|line| line.document.fingerprint()),
        );
        table
    };
    table_button_ui(ui, scene, "scoreboard", TableFormat::Markdown, table);
    table_button_ui(ui, scene, "scoreboard", TableFormat::Csv, table);
    undo_button_ui(ui, scene);
    if scene.state.solving_all().is_some() {
        progress_ui(ui, scene)
    } else {
        rest_of_row_ui(ui, advice(lines))
    }
}

fn result_ui(ui: &mut Ui, scene: Scene, line: &Line, column: usize) {
    let (source, fingerprint) =
        (&scene.state.workspace.columns[column], line.document.fingerprint());
    let Some(result) = source.results.get(fingerprint) else { return };
    let text = match result.score {
        Some(score) => RichText::new(grouped(score)),
        None if source.source.kind.has_files() => {
            RichText::new("invalid").color(ui.visuals().error_fg_color)
        }
        None => RichText::new("failed").color(ui.visuals().error_fg_color),
    };
    let button = ui.add(Button::new(text).frame(false)).on_hover_ui(|ui| {
        ui.label(
            result
                .file
                .as_ref()
                .map_or("It is kept in the history.".into(), |file| file.display().to_string()),
        );
        if result.files > 1 {
            ui.weak(format!(
                "It is the best of {} here. Click it, and all are listed at the left.",
                counted(result.files, "file")
            ));
        }
    });
    scene.on_click(button, HistoryAction::ShowResult(column, fingerprint.into()));
    if result.files > 1 {
        ui.label(RichText::new(format!("×{}", result.files)).small().weak());
    }
}

fn cell_ui(ui: &mut Ui, scene: Scene, line: &Line, field: Field, most_left: u64) -> bool {
    let (standing, target) = (&line.standing, line.standing.target().1);
    let is_running = || line.document.entries.iter().any(|entry| entry.is_running());
    match field {
        Field::Source(column) => {
            result_ui(ui, scene, line, column);
            return true;
        }
        Field::Bound if target != Target::Bound => {
            ui.weak(grouped(standing.bound)).on_hover_text(CRUDE)
        }
        Field::Left if target == Target::CrudeBound => ui.weak("not known").on_hover_text(CRUDE),
        Field::Bar if is_running() => ui.colored_label(paint(ui, Colour::Blue), "solving…"),
        Field::Bar if standing.is_optimal() => {
            ui.colored_label(paint(ui, Colour::Green), "optimal")
        }
        Field::Bar if target == Target::CrudeBound && standing.best_known.is_some() => {
            let (word, help) = match standing.score > standing.best_known {
                true => ("> record", "It beats the best published score."),
                false => ("= record", "It equals the best published score."),
            };
            ui.weak(word).on_hover_text(help)
        }
        Field::Bar if target != Target::CrudeBound => {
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
    figure_ui(ui, "Best of all", RichText::new(grouped(total)).color(paint(ui, Colour::Blue)));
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
    let Some(solving) = scene.state.solving_all() else { return };
    let (count, optimal) = (
        solving.assignments.len(),
        solving.batch.as_ref().map_or(0, |batch| batch.already_optimal),
    );
    let skip = ui
        .add(Button::new("Skip").small())
        .on_hover_text("Keep this instance's best, and go on to the next");
    scene.on_click(skip, RunAction::Skip);
    let running = scene.state.running();
    let share = running.map_or(0.0, |(_, solved)| {
        (solved.progress.seconds / solving.solver.settings.stop.seconds).min(1.0)
    });
    let done = (solving.ended as f64 + share) / count as f64;
    ui.add(ProgressBar::new(done as f32).desired_width(160.0).desired_height(10.0))
        .accessible_name("Progress");
    let name =
        running.map(|(document, _)| format!(": {}", document.summary.name)).unwrap_or_default();
    let skipped =
        if optimal > 0 { format!(" ({} already optimal)", optimal) } else { String::new() };
    rest_of_row_ui(ui, format!("Solving {} of {}{skipped}{name}", solving.place(), count));
}

fn problems_ui(ui: &mut Ui, scene: Scene, problems: &[Problem]) {
    if let Some(line) = describe_passed_over(&scene.state.workspace.passed_over) {
        ui.add(Label::new(RichText::new(format!("bookscan {line}.")).weak()).truncate());
    }
    if problems.is_empty() {
        return;
    }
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
