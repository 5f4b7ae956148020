//! A run: its figures, its curves, and what each move did.

use bookscan_engine::run::{OperatorReport, Progress, Sample};
use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_figure::{Axis, Colour, Figure, Marks, Series};
use bookscan_model::table::Cell;
use bookscan_model::{counted, grouped, signed};
use egui::{Button, RichText, Ui};
use egui_plot::Corner;

use super::exports::{csv_button_ui, figure_button_ui};
use super::printed::printed_ui;
use super::scene::Scene;
use super::shortcuts;
use super::standing::standing_ui;
use crate::state::{Document, Entry, EntryId, ProgramAction, RunAction, SettingsAction, Solved};
use crate::theme::{ROW_HEIGHT, paint};
use crate::widgets::plot::{Framing, plot_ui};
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{abbreviated, empty_ui, figure_ui, primary, rest_of_row_ui, right_ui};

const CHART: &str = "Score over time";
const MOVE_HEADINGS: [Heading; 8] = [
    Heading::text("Operator", 130.0),
    Heading::text("Kind", 84.0),
    Heading::number("Time %", 48.0),
    Heading::number("Tried", 76.0),
    Heading::number("Accepted", 70.0),
    Heading::number("Improved", 60.0),
    Heading::number("Gain", 70.0),
    Heading::number("Invalid", 48.0),
];
/// The latest other runs are drawn too, each in a colour that the run's own curves do not use.
const OTHER_RUNS: [Colour; 4] = [Colour::Red, Colour::Sky, Colour::Olive, Colour::Grey];
/// The share of a run that **Last gains** leaves out.
const FIRST_MOMENTS: f64 = 0.12;

#[derive(Default, Clone, Copy, PartialEq)]
enum Frame {
    #[default]
    Gains,
    Everything,
    /// Wherever the user has dragged or zoomed to.
    Free([[f64; 2]; 2]),
}

#[derive(Default)]
pub struct RunView {
    frame: Frame,
    shown: Option<EntryId>,
}

impl RunView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let Some(document) = scene.state.workspace.current() else { return };
        let Some((entry, solved)) = document.shown_run() else {
            return ready_ui(ui, scene, document);
        };
        if self.shown.replace(entry.id) != Some(entry.id) && matches!(self.frame, Frame::Free(_)) {
            self.frame = Frame::Gains;
        }
        let progress = &solved.progress;
        ui.horizontal_wrapped(|ui| figures_ui(ui, scene, document, solved));
        ui.horizontal(|ui| rest_of_row_ui(ui, describe_run(entry, solved)));
        ui.horizontal(|ui| {
            right_ui(ui, |ui| match &solved.command {
                Some(command) => command_ui(ui, scene, command),
                None => settings_ui(ui, scene, &solved.settings),
            })
        });
        if progress.has_no_result() {
            return printed_ui(ui, "run", &progress.notices, &progress.printed);
        }

        let figure = curves(document, entry, progress, self.frame);
        ui.horizontal(|ui| {
            ui.strong(CHART);
            right_ui(ui, |ui| {
                figure_button_ui(ui, scene, CHART, || figure.clone());
                ui.selectable_value(&mut self.frame, Frame::Everything, "Everything");
                ui.selectable_value(&mut self.frame, Frame::Gains, "Last gains")
                    .on_hover_text("Frames the part of the curve that is still changing");
            });
        });
        let table_height = (56.0 + ROW_HEIGHT * progress.rows().count().max(6) as f32)
            .min(ui.available_height() * 0.38);
        let framing =
            if matches!(self.frame, Frame::Free(_)) { Framing::Free } else { Framing::Following };
        let size = ui.available_size() - egui::vec2(0.0, table_height);
        let moved =
            ui.allocate_ui(size, |ui| plot_ui(ui, CHART, &figure, framing, Corner::RightBottom));
        self.frame = moved.inner.map_or(self.frame, Frame::Free);
        if solved.command.is_some() {
            ui.strong(if progress.printed.is_empty() {
                "The program has printed nothing besides its submission"
            } else {
                "What the program printed"
            });
            printed_ui(ui, "run", &[], &progress.printed);
        } else {
            operators_ui(ui, scene, progress);
        }
    }
}

fn ready_ui(ui: &mut Ui, scene: Scene, document: &Document) {
    let summary = &document.summary;
    let sizes = [
        counted(summary.books, "book"),
        counted(summary.libraries, "library"),
        counted(summary.days, "day"),
    ];
    empty_ui(ui, "Ready to solve", &sizes.join(" · "), |ui| {
        shortcuts::SOLVE.button_ui(ui, primary("Solve now").min_size([130.0, 30.0].into()), scene);
        let solver = scene.state.solver();
        if let Some(entry) = document.selected_entry().filter(|_| solver.takes_start(false)) {
            let button = Button::new(format!("Continue from {}", entry.label));
            scene.on_click(
                ui.add_enabled(scene.state.solve_obstacle().is_none(), button),
                RunAction::Continue,
            );
        }
        ui.add_space(8.0);
        ui.weak(match solver.settings.algorithm {
            Algorithm::Auto => {
                "Auto needs no tuning, and stops by itself when it has proved its schedule optimal."
                    .into()
            }
            _ => format!("The solver is {}. The toolbar's list has the others.", solver.label()),
        });
    });
}

fn describe_run(entry: &Entry, Solved { progress, start, .. }: &Solved) -> String {
    let state = match progress.stopped_by {
        Some(_) if progress.has_no_result() => "failed.".into(),
        Some(reason) => format!(
            "{}. The best was found after {:.1} s.",
            reason.describe(),
            progress.seconds_to_best
        ),
        None if progress.paused => "paused.".into(),
        None => format!("now: {}", progress.phase),
    };
    let from = start.as_ref().map(|start| {
        let gain = signed(progress.best.score.saturating_sub(start.score) as i64);
        format!(" from {} ({}, {gain})", start.label, grouped(start.score))
    });
    format!("{}{}, {state}", entry.label, from.unwrap_or_default())
}

pub fn describe_settings(settings: &Settings) -> String {
    match settings.departures().join(", ") {
        departures if departures.is_empty() => {
            format!("{} with the default settings", settings.algorithm_label())
        }
        departures => format!("{} with {departures}", settings.algorithm_label()),
    }
}

fn command_ui(ui: &mut Ui, scene: Scene, command: &str) {
    scene.on_click(ui.add(Button::new("Change the program…").small()), ProgramAction::Edit);
    rest_of_row_ui(ui, RichText::new(command).monospace().weak());
}

fn settings_ui(ui: &mut Ui, scene: Scene, settings: &Settings) {
    let differs = settings != scene.state.editor.settings();
    let button = ui.add_enabled(differs, Button::new("Use these settings").small());
    if button.on_disabled_hover_text("They are the current settings.").clicked() {
        scene.send(SettingsAction::Replace(Box::new(settings.clone())));
    }
    rest_of_row_ui(ui, RichText::new(describe_settings(settings)).weak());
}

fn figures_ui(ui: &mut Ui, scene: Scene, document: &Document, solved: &Solved) {
    let (progress, score) = (&solved.progress, solved.progress.best.score);
    figure_ui(ui, "Best", RichText::new(grouped(score)).color(paint(ui, Colour::Blue)));
    standing_ui(ui, scene, document, score);
    figure_ui(ui, "Time", format!("{:.1} s", progress.seconds));
    let (caption, count) = match solved.settings.algorithm {
        Algorithm::Command => return,
        Algorithm::Plugin => ("Iterations a second", progress.iterations),
        _ => ("Tries a second", progress.tried()),
    };
    figure_ui(ui, caption, abbreviated(count as f64 / progress.seconds.max(1e-3)));
}

fn curves(document: &Document, entry: &Entry, progress: &Progress, frame: Frame) -> Figure {
    let others = document.entries.iter().rev().filter(|other| other.id != entry.id);
    let others: Vec<_> = others
        .filter_map(|other| Some((&other.label, &other.solved()?.progress)))
        .zip(OTHER_RUNS)
        .collect();
    let line =
        |name: &str, colour, width, history: &[Sample], value: &dyn Fn(&Sample) -> Option<u64>| {
            let points: Vec<_> = history
                .iter()
                .filter_map(|sample| Some([sample.seconds, value(sample)? as f64]))
                .collect();
            (!points.is_empty()).then(|| Series::new(name, colour, Marks::Line(points, width)))
        };
    let (history, bound) = (&progress.history, document.bound());
    let current = if history.iter().any(|sample| sample.mean.is_some()) {
        "Population's best"
    } else {
        "Current"
    };
    // A run that has not itself reached the instance's bound is drawn against that one.
    let own_bound =
        |sample: &Sample| Some(if progress.bound > Some(bound) { bound } else { sample.bound });
    let earlier = others.iter().map(|&((label, other), colour)| {
        line(label, colour, 1.4, &other.history, &|s| Some(s.best))
    });
    let own = [
        line("Population's mean", Colour::Purple, 1.4, history, &|s| s.mean),
        line(current, Colour::Orange, 1.0, history, &|s| s.current),
        line(
            if document.is_tightened() { "Bound" } else { "Crude bound" },
            Colour::Green,
            1.8,
            history,
            &own_bound,
        ),
        line(&entry.label, Colour::Blue, 2.4, history, &|s| Some(s.best)),
        history.last().map(|last| {
            Series::new(
                &entry.label,
                Colour::Blue,
                Marks::Points(vec![[last.seconds, last.best as f64]]),
            )
        }),
    ];
    let other_runs: Vec<&Progress> = others.iter().map(|((_, other), _)| *other).collect();
    let [seconds, scores] = ranges(progress, &other_runs, bound, frame);
    Figure {
        title: format!("{CHART}: {}", document.summary.name),
        x: Axis::new("Seconds", seconds),
        y: Axis::whole("Score", scores),
        series: earlier.chain(own).flatten().collect(),
    }
}

/// The gains are often the last 0.1%, so the first moments, and a far bound, are left out of the frame.
fn ranges(progress: &Progress, others: &[&Progress], bound: u64, frame: Frame) -> [[f64; 2]; 2] {
    let (best, bound, history) = (progress.best.score as f64, bound as f64, &progress.history);
    let settled =
        history.partition_point(|sample| sample.seconds < FIRST_MOMENTS * progress.seconds);
    let recent = match frame {
        Frame::Free(ranges) => return ranges,
        Frame::Gains => &history[settled.min(history.len().saturating_sub(1))..],
        Frame::Everything => &history[..],
    };
    let mut lows: Vec<u64> =
        recent.iter().filter_map(|sample| sample.mean.or(sample.current)).collect();
    lows.sort_unstable();
    let low_current = lows.get(if frame == Frame::Gains { lows.len() / 5 } else { 0 }).copied();
    let scores =
        others.iter().map(|other| other.best.score).chain(recent.first().map(|sample| sample.best));
    let (low, mut high) = scores
        .chain(low_current)
        .fold((best, best), |(low, high), score| (low.min(score as f64), high.max(score as f64)));
    if frame == Frame::Everything || bound - high <= (4.0 * (high - low)).max(0.01 * best) {
        high = high.max(bound);
    }
    // A program that answers once has no curve to frame.
    let least_share = if progress.tried() == 0 && high == low { 0.02 } else { 1e-6 };
    let margin = (0.12 * (high - low)).max(best * least_share).max(2.5);
    let end = others.iter().map(|other| other.seconds).fold(progress.seconds, f64::max).max(0.01);
    [[0.0, end * 1.03], [low - margin, high + margin]]
}

fn operators_ui(ui: &mut Ui, scene: Scene, progress: &Progress) {
    let total: f64 = progress.rows().map(|row| row.tally.seconds).sum();
    // Auto's methods come after the moves on the board, but do most of the work. A plugin's author
    // looks for its row first.
    let mut moves: Vec<&OperatorReport> = progress.rows().collect();
    moves.sort_by_key(|row| (row.kind.is_some(), row.plugin.is_none()));
    let cells = |index: usize| {
        let OperatorReport { name, tally, failure, .. } = moves[index];
        let name = if failure.is_some() { format!("{name} (disabled)") } else { name.clone() };
        let counts = [tally.tried, tally.accepted, tally.improved, tally.gain, tally.rejected]
            .map(Cell::from);
        [
            Cell::Text(name),
            Cell::Text(moves[index].kind_name().into()),
            Cell::Real(100.0 * tally.seconds / total.max(1e-9), 1),
        ]
        .into_iter()
        .chain(counts)
        .collect()
    };
    ui.horizontal(|ui| {
        ui.strong("What each operator did");
        right_ui(ui, |ui| csv_button_ui(ui, scene, "moves", &MOVE_HEADINGS, moves.len(), cells));
    });
    table_ui(ui, "moves", &MOVE_HEADINGS, Rows { count: moves.len(), ..Rows::default() }, cells);
}
