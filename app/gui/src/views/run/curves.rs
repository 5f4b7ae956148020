//! A run's score over time, beside the bound and the latest other runs.

use bookscan_engine::run::{Progress, Sample};
use bookscan_figure::{Axis, Colour, Figure, Marks, Series};

use crate::state::{Document, Schedule, Solved};

pub const CHART: &str = "Score over time";

/// So many of the latest other runs are drawn too.
const OTHER_RUNS: usize = 4;

/// The share of a run that **Last gains** leaves out.
const FIRST_MOMENTS: f64 = 0.12;

#[derive(Default, Clone, Copy, PartialEq)]
pub enum Frame {
    #[default]
    Gains,
    Everything,
    /// Wherever the user has dragged or zoomed to.
    Free([[f64; 2]; 2]),
}

pub fn curves(document: &Document, schedule: &Schedule, run: &Solved, frame: Frame) -> Figure {
    let progress = &run.progress;
    let others = document.schedules.iter().rev().filter(|other| other.id != schedule.id);
    let others: Vec<_> =
        others.filter_map(|other| Some((&other.label, other.solved()?))).take(OTHER_RUNS).collect();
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
    let earlier = others.iter().map(|&(label, other)| {
        line(label, other.colour, 1.4, &other.progress.history, &|s| Some(s.best))
    });
    let own = [
        line("Population's mean", Colour::Neutral, 1.4, history, &|s| s.mean),
        line(current, run.colour.paler(), 1.0, history, &|s| s.current),
        line(
            if document.is_tightened() { "Bound" } else { "Crude bound" },
            Colour::Limit,
            1.2,
            history,
            &own_bound,
        ),
        line(&schedule.label, run.colour, 2.4, history, &|s| Some(s.best)),
        history.last().map(|last| {
            Series::new(
                &schedule.label,
                run.colour,
                Marks::Points(vec![[last.seconds, last.best as f64]]),
            )
        }),
    ];
    let other_runs: Vec<&Progress> = others.iter().map(|(_, other)| &other.progress).collect();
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
