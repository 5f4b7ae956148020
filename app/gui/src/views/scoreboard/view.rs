//! The scoreboard's layout, its totals, and its sentence.

use bookscan_model::{counted, grouped, signed};
use bookscan_round::{add_source_columns, standings_table};
use egui::{ProgressBar, RichText, Ui};

use super::chart::{CHART, chart};
use super::duel::Duel;
use super::lines::{Line, Source};
use super::notes::notes_ui;
use super::table::ScoreTable;
use crate::state::{FileAction, RunAction, State};
use crate::theme::paint;
use crate::views::exports::{TableFormat, figure_item_ui, table_button_ui};
use crate::views::history::undo_button_ui;
use crate::views::page::{lead_ui, main_button};
use crate::views::scene::Scene;
use crate::widgets::plot::{Framing, plot_ui};
use crate::widgets::{box_ui, figure_ui, more_ui, right_ui};

/// The room for one total, whose caption is cut to this many characters.
const TOTAL_SIZE: [f32; 2] = [128.0, 38.0];
const LONGEST_CAPTION: usize = 20;

/// The chart's share of the height.
const CHART_SHARE: f32 = 0.38;

#[derive(Default)]
pub struct ScoreboardView {
    table: ScoreTable,
}

impl ScoreboardView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let lines = Line::all(scene.state);
        let sources = Source::all(scene.state, &lines);
        let figure = chart(&lines, &sources, ui.available_width());
        box_ui(ui, TOTAL_SIZE[1], |ui| ui.horizontal(|ui| totals_ui(ui, &lines, &sources)));
        lead_ui(ui, &sentence(scene.state, &lines, &sources), |ui| {
            main_button_ui(ui, scene, &lines, &sources)
        });
        let head = |ui: &mut Ui| {
            more_ui(ui, "More for the scoreboard", |ui| {
                undo_button_ui(ui, scene);
                figure
                    .iter()
                    .for_each(|figure| figure_item_ui(ui, scene, CHART, || figure.clone()));
                ui.horizontal(|ui| exports_ui(ui, scene, &lines));
            });
            progress_ui(ui, scene.state);
        };
        ui.horizontal(|ui| {
            ui.strong(format!("{CHART} on each instance (lower is better)"))
                .on_hover_text("To the bound, or while that is crude, to the best published score");
            right_ui(ui, head);
        });
        box_ui(ui, CHART_SHARE * ui.available_height(), |ui| match &figure {
            Some(figure) => drop(plot_ui(ui, CHART, figure, Framing::Fixed)),
            None => {
                ui.painter().rect_filled(ui.max_rect(), 2.0, ui.visuals().faint_bg_color);
                let hint = if sources.is_empty() {
                    "Open your submissions, or solve, to see where points are left."
                } else {
                    "No points are known to be left. Solving tightens the bounds, and may show some."
                };
                ui.centered_and_justified(|ui| ui.weak(hint));
            }
        });
        notes_ui(ui, scene);
        self.table.ui(ui, scene, lines, &sources);
    }
}

/// As many as there is room for. The table's last row has them all.
fn totals_ui(ui: &mut Ui, lines: &[Line], sources: &[Source]) {
    let standings = || lines.iter().map(|line| &line.standing);
    let total: u64 = standings().filter_map(|standing| standing.score).sum();
    let room = (ui.available_width() / TOTAL_SIZE[0]) as usize;
    let mut totals = Vec::new();
    for source in sources.iter().take(room.saturating_sub(1)) {
        let title = source.title();
        let caption = if title.chars().count() > LONGEST_CAPTION {
            title.chars().take(LONGEST_CAPTION - 1).chain(['…']).collect()
        } else {
            title.clone()
        };
        totals.push((
            caption,
            RichText::new(grouped(source.total(lines))).color(paint(ui, source.colour)),
            format!("{title}\n{}", source.description()),
        ));
    }
    totals.push((
        "Best of all".into(),
        RichText::new(grouped(total)).strong(),
        "Each instance's best file or run".into(),
    ));
    if let Some(records) = standings().map(|standing| standing.best_known).sum::<Option<u64>>() {
        let help = format!("The best of all stands at {}.", signed(total as i64 - records as i64));
        totals.push(("Best published".into(), grouped(records).into(), help));
    }
    let optimal = standings().filter(|standing| standing.is_optimal()).count();
    totals.push((
        "Proved optimal".into(),
        format!("{} of {}", grouped(optimal), grouped(lines.len())).into(),
        "Instances whose best score meets the bound".into(),
    ));
    for (caption, value, help) in totals.into_iter().take(room) {
        figure_ui(ui, &caption, value).on_hover_text(help);
    }
}

fn exports_ui(ui: &mut Ui, scene: Scene, lines: &[Line]) {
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
    ui.label("Export the table as");
    table_button_ui(ui, scene, "scoreboard", TableFormat::Csv, table);
    table_button_ui(ui, scene, "scoreboard", TableFormat::Markdown, table);
}

fn most_left<'a>(lines: &'a [Line]) -> Option<&'a Line<'a>> {
    let known = lines.iter().filter(|line| line.standing.known_points_left() > Some(0));
    known.max_by_key(|line| line.standing.points_left())
}

/// How the user's own work stands, and then the one thing to do next.
fn sentence(state: &State, lines: &[Line], sources: &[Source]) -> String {
    if let Some(solving) = state.solving_all() {
        let name = state
            .running()
            .map(|(document, _)| format!(": {}", document.summary.name))
            .unwrap_or_default();
        let optimal = solving.batch.as_ref().map_or(0, |batch| batch.already_optimal);
        let skipped =
            if optimal > 0 { format!(" ({optimal} already optimal)") } else { String::new() };
        return format!(
            "Solving {} of {}{skipped}{name}",
            solving.place(),
            solving.assignments.len()
        );
    }
    let duel = Duel::new(lines, sources).filter(|_| state.recap.is_none());
    let advice = match (state.workspace.improvements(), most_left(lines)) {
        (1, _) => "1 better schedule is not in a file yet.".into(),
        (unsaved @ 2.., _) => {
            format!("{} are not in a file yet.", counted(unsaved, "better schedule"))
        }
        _ if duel.is_some() => String::new(),
        (_, Some(line)) => format!("The largest known gap is on {}.", line.standing.name),
        _ if lines.iter().all(|line| line.standing.is_optimal()) => {
            "Every instance is proved optimal.".into()
        }
        _ => "Solving may improve the scores, and tightens the bounds.".into(),
    };
    match state.recap.clone().or_else(|| Some(duel?.sentence(lines))) {
        Some(own) => format!("{own} {advice}"),
        None => advice,
    }
}

fn main_button_ui(ui: &mut Ui, scene: Scene, lines: &[Line], sources: &[Source]) {
    let state = scene.state;
    if state.solving_all().is_some() {
        let skip = ui
            .add(main_button("Skip"))
            .on_hover_text("Keep this instance's best, and go on to the next");
        scene.on_click(skip, RunAction::Skip);
    } else if state.workspace.improvements() > 0 {
        scene.on_click(
            ui.add(main_button("Save them…"))
                .on_hover_text("Shows which files would be written, and then asks"),
            FileAction::SaveAll,
        );
    } else if let Some(duel) = Duel::new(lines, sources).filter(|_| state.recap.is_none())
        && let Some(line) = duel.decisive(lines)
    {
        let help = format!("Compares the two on {}", line.standing.name);
        if ui.add(main_button("See why")).on_hover_text(help).clicked() {
            duel.compare_on(line, scene);
        }
    } else if let Some(line) = most_left(lines).filter(|line| line.standing.score.is_some()) {
        scene.on_click(
            ui.add(main_button("See why")).on_hover_text(&line.standing.name),
            FileAction::Switch(line.document.fingerprint().into()),
        );
    } else {
        scene.on_click(
            ui.add_enabled(state.solve_all_obstacle().is_none(), main_button("Solve them all")),
            RunAction::SolveAll,
        );
    }
}

fn progress_ui(ui: &mut Ui, state: &State) {
    let Some(solving) = state.solving_all() else { return };
    let share = state.running().map_or(0.0, |(_, run)| {
        (run.progress.seconds / solving.solver.settings.stop.seconds).min(1.0)
    });
    let done = (solving.ended as f64 + share) / solving.assignments.len() as f64;
    ui.add(ProgressBar::new(done as f32).desired_width(160.0).desired_height(10.0))
        .accessible_name("Progress");
}
