//! A run: its figures, its curves, and what each move did.

use bookscan_engine::run::{MoveReport, Progress, Sample};
use bookscan_experiment::table::Cell;
use bookscan_model::grouped;
use egui::{RichText, Ui};
use egui_plot::{Corner, PlotBounds, PlotUi, Points};

use crate::background::Background;
use crate::state::{Document, Entry, EntryId, State};
use crate::theme::Palette;
use crate::widgets::chart::{chart_ui, curve, legend, plot};
use crate::widgets::table::{Heading, Rows, csv_button_ui, table_ui};
use crate::widgets::{abbreviated, empty_ui, figure_ui, primary, rest_of_row_ui, right_ui, signed};

const MOVE_HEADINGS: [Heading; 7] = [
    ("Move", 150.0, true),
    ("Time %", 56.0, false),
    ("Tried", 90.0, false),
    ("Accepted", 80.0, false),
    ("Improved", 70.0, false),
    ("Gain", 90.0, false),
    ("Invalid", 56.0, false),
];
/// Earlier runs beyond this many are not drawn.
const MOST_OVERLAID: usize = 8;

#[derive(Default, Clone, Copy, PartialEq, Eq)]
enum Framing {
    #[default]
    Gains,
    Everything,
    /// Wherever the user has dragged or zoomed to.
    Free,
}

#[derive(Default)]
pub struct RunView {
    framing: Framing,
    shown: Option<EntryId>,
}

impl RunView {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut State) {
        let Some((document, (entry, progress))) =
            state.document.as_ref().and_then(|d| Some((d, d.shown_run()?)))
        else {
            let hint = "Auto needs no tuning, and stops by itself when it has proved its schedule optimal.";
            return empty_ui(ui, "Ready to solve", hint, |ui| {
                if ui
                    .add_enabled(
                        state.solve_obstacle().is_none(),
                        primary("Solve now").min_size([130.0, 30.0].into()),
                    )
                    .clicked()
                {
                    state.solve(false);
                }
            });
        };
        if self.shown.replace(entry.id) != Some(entry.id) && self.framing == Framing::Free {
            self.framing = Framing::Gains;
        }
        ui.horizontal(|ui| figures_ui(ui, document, progress));
        let phase = match progress.stopped_by {
            Some(reason) => format!(
                "{}, {}. The best was found after {:.1} s.",
                entry.label,
                reason.describe(),
                progress.seconds_to_best
            ),
            None if progress.paused => format!("{}, paused.", entry.label),
            None => format!("{}, now: {}", entry.label, progress.phase),
        };
        ui.horizontal(|ui| rest_of_row_ui(ui, RichText::new(phase).weak()));

        let table_height =
            (56.0 + 21.0 * progress.moves.len().max(6) as f32).min(ui.available_height() * 0.36);
        let (mut framing, mut was_moved) = (self.framing, false);
        let controls = |ui: &mut Ui| {
            ui.selectable_value(&mut framing, Framing::Everything, "Everything");
            ui.selectable_value(&mut framing, Framing::Gains, "Last gains")
                .on_hover_text("Frames the part of the curve that is still changing");
        };
        let body = |ui: &mut Ui| was_moved = curves_ui(ui, document, entry, progress, self.framing);
        chart_ui(
            ui,
            &state.background,
            "Score over time",
            ui.available_height() - table_height,
            controls,
            body,
        );
        self.framing = if was_moved { Framing::Free } else { framing };
        moves_ui(ui, &state.background, &progress.moves);
    }
}

fn figures_ui(ui: &mut Ui, document: &Document, progress: &Progress) {
    let palette = Palette::of(ui);
    figure_ui(ui, "Best", RichText::new(grouped(progress.best.score)).color(palette.blue));
    figure_ui(ui, "Bound", progress.bound.map_or("…".into(), grouped))
        .on_hover_text("No schedule can score more. Only Auto and MILP tighten it as they run.");
    let gap = match progress.gap_percent() {
        _ if progress.is_optimal() => RichText::new("optimal").color(palette.green),
        Some(gap @ ..0.001) => format!("{gap:.4}%").into(),
        Some(gap) => format!("{gap:.3}%").into(),
        None => "…".into(),
    };
    figure_ui(ui, "Gap", gap).on_hover_text("How far the best can be from the optimum, at most");
    figure_ui(ui, "Time", format!("{:.1} s", progress.seconds));
    figure_ui(
        ui,
        "Tries a second",
        abbreviated(progress.tried() as f64 / progress.seconds.max(1e-3)),
    );
    if let Some(record) = document.best_known {
        let lead = progress.best.score as i64 - record as i64;
        let text = if lead == 0 { "equal".into() } else { signed(lead) };
        figure_ui(ui, "Against the record", text)
            .on_hover_text(format!("The best published score is {}", grouped(record)));
    }
}

/// Says whether the user moved the view.
fn curves_ui(
    ui: &mut Ui,
    document: &Document,
    entry: &Entry,
    progress: &Progress,
    framing: Framing,
) -> bool {
    let palette = Palette::of(ui);
    let others = document
        .entries
        .iter()
        .rev()
        .filter(|other| other.id != entry.id)
        .filter_map(Entry::progress);
    let others: Vec<&Progress> = others.take(MOST_OVERLAID).collect();
    let line = |name: &str, history: &[Sample], value: fn(&Sample) -> Option<u64>| {
        let points: Vec<[f64; 2]> = history
            .iter()
            .filter_map(|sample| Some([sample.seconds, value(sample)? as f64]))
            .collect();
        (!points.is_empty()).then(|| curve(name, points))
    };
    let draw = |plot: &mut PlotUi| {
        if framing != Framing::Free {
            plot.set_plot_bounds(frame(progress, &others, framing));
        }
        let history = &progress.history;
        let is_population = history.iter().any(|sample| sample.mean.is_some());
        let earlier = others.iter().map(|other| {
            line("Other runs", &other.history, |s| Some(s.best)).map(|l| l.color(palette.grey))
        });
        let own = [
            line("Population's mean", history, |s| s.mean).map(|l| l.color(palette.purple)),
            line(if is_population { "Population's best" } else { "Current" }, history, |s| {
                s.current
            })
            .map(|l| l.color(palette.orange).width(1.0)),
            line("Upper bound", history, |s| Some(s.bound))
                .map(|l| l.color(palette.green).width(1.8)),
            line("Best score", history, |s| Some(s.best)).map(|l| l.color(palette.blue).width(2.4)),
        ];
        earlier.chain(own).flatten().for_each(|line| plot.line(line));
        if let Some(last) = history.last() {
            plot.points(
                Points::new("Best score", [last.seconds, last.best as f64])
                    .radius(3.5)
                    .color(palette.blue),
            );
        }
        plot.response().dragged()
            || (plot.response().hovered() && plot.ctx().input(|input| input.zoom_delta() != 1.0))
    };
    let shown = plot("run", "seconds").legend(legend(Corner::RightBottom)).show(ui, draw);
    shown.response.accessible_name("Score over time");
    shown.inner
}

/// The gains are often the last 0.1%, so the first moments, and a far bound, are left out of the frame.
fn frame(progress: &Progress, others: &[&Progress], framing: Framing) -> PlotBounds {
    const SETTLED: f64 = 0.12;
    let (best, history) = (progress.best.score as f64, &progress.history);
    let bound = progress.bound.map_or(best, |bound| bound as f64);
    let settled = history.partition_point(|sample| sample.seconds < SETTLED * progress.seconds);
    let recent = &history[if framing == Framing::Gains {
        settled.min(history.len().saturating_sub(1))
    } else {
        0
    }..];
    let mut lows: Vec<u64> =
        recent.iter().filter_map(|sample| sample.mean.or(sample.current)).collect();
    lows.sort_unstable();
    let low_current = lows.get(if framing == Framing::Gains { lows.len() / 5 } else { 0 }).copied();
    let scores = others
        .iter()
        .map(|other| other.best.score)
        .chain(recent.first().map(|sample| sample.best))
        .chain(low_current);
    let (low, mut high) = scores
        .fold((best, best), |(low, high), score| (low.min(score as f64), high.max(score as f64)));
    if framing == Framing::Everything || bound - high <= (4.0 * (high - low)).max(0.01 * best) {
        high = high.max(bound);
    }
    let margin = (0.12 * (high - low)).max(best * 1e-6).max(2.5);
    let end = others.iter().map(|other| other.seconds).fold(progress.seconds, f64::max).max(0.01);
    PlotBounds::from_min_max([0.0, low - margin], [end * 1.03, high + margin])
}

fn moves_ui(ui: &mut Ui, background: &Background, moves: &[MoveReport]) {
    let total: f64 = moves.iter().map(|row| row.tally.seconds).sum();
    // Auto's methods come after the moves on the board, but do most of the work.
    let moves: Vec<&MoveReport> = moves
        .iter()
        .filter(|row| row.is_method)
        .chain(moves.iter().filter(|row| !row.is_method))
        .collect();
    let cells = |index: usize| {
        let MoveReport { name, tally, failure, .. } = moves[index];
        let name = if failure.is_some() { format!("{name} (disabled)") } else { name.clone() };
        let counts = [tally.tried, tally.accepted, tally.improved, tally.gain, tally.rejected]
            .map(Cell::from);
        [Cell::Text(name), Cell::Real(100.0 * tally.seconds / total.max(1e-9), 1)]
            .into_iter()
            .chain(counts)
            .collect()
    };
    ui.horizontal(|ui| {
        ui.strong("What each move did");
        right_ui(ui, |ui| {
            csv_button_ui(ui, background, "moves", &MOVE_HEADINGS, moves.len(), cells)
        });
    });
    table_ui(ui, "moves", &MOVE_HEADINGS, Rows { count: moves.len(), ..Rows::default() }, cells);
}
