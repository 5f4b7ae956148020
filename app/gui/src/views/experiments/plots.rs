//! An experiment's figures: for one instance its scores and convergence, and a profile across all.

use bookscan_experiment::Results;
use bookscan_figure::{Axis, Colour, Figure, Marks, Series};
use bookscan_model::counted;

/// Curves beyond this many seeds would only blur.
const MOST_SEEDS: usize = 30;
/// This share of a run is left to climb into the frame.
const FIRST_MOMENTS: f64 = 0.2;

fn configurations(results: &Results) -> impl Iterator<Item = (usize, &String, Colour)> {
    let all = results.manifest.configurations.iter().enumerate();
    all.map(|(index, one)| (index, &one.name, Colour::of_series(index)))
}

fn score_axis(scores: impl Iterator<Item = f64> + Clone, room_below: f64) -> Axis {
    let (low, high) = (scores.clone().reduce(f64::min).unwrap_or(0.0), scores.fold(0.0, f64::max));
    let margin = (0.08 * (high - low)).max(2.0);
    Axis::whole("Score", [low - room_below * margin, high + margin])
}

pub fn scores(results: &Results, instance: usize) -> Figure {
    let (mut series, mut all_scores) = (Vec::new(), Vec::new());
    for (index, name, colour) in configurations(results) {
        let Some(summary) = results.summary(instance, index) else { continue };
        let quantiles = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| summary.quantile(share));
        let points = summary.scores.iter().map(|&score| [index as f64, score as f64]).collect();
        series.push(Series::new(name, colour, Marks::Spread(index as f64, quantiles)));
        series.push(Series::new(name, colour, Marks::Points(points)));
        all_scores.extend(quantiles);
    }
    Figure {
        title: format!("Scores over seeds: {}", results.manifest.instances[instance].name),
        x: Axis::named(
            "Configuration",
            configurations(results).map(|(_, name, _)| name.clone()).collect(),
        ),
        y: score_axis(all_scores.into_iter(), 1.0),
        series,
    }
}

pub fn convergence(results: &Results, instance: usize) -> Figure {
    let (mut series, mut framed, mut end) = (Vec::new(), Vec::new(), 0.01);
    for (index, name, colour) in configurations(results) {
        for (run, _) in results.runs(instance, index).take(MOST_SEEDS) {
            let early =
                run.curve.iter().rfind(|&&(seconds, _)| seconds <= FIRST_MOMENTS * run.seconds);
            framed.extend([
                early.or(run.curve.first()).map_or(run.score, |&(_, score)| score),
                run.score,
            ]);
            end = run.seconds.max(end);
            let points = run.curve.iter().map(|&(seconds, score)| [seconds, score as f64]);
            series.push(Series::new(
                name,
                colour,
                Marks::Line(staircase(points, run.seconds), 1.2),
            ));
        }
    }
    Figure {
        title: format!("Convergence: {}", results.manifest.instances[instance].name),
        x: Axis::new("Seconds", [0.0, end * 1.02]),
        // The legend goes in the room below.
        y: score_axis(framed.iter().map(|&score| score as f64), 3.0),
        series,
    }
}

/// Dolan and Moré's performance profile. The curve that is highest and furthest left is the best.
pub fn profile(results: &Results) -> Figure {
    let instances = results.manifest.instances.len();
    let worst = configurations(results)
        .flat_map(|(index, ..)| results.shortfalls(index))
        .fold(0.0, f64::max);
    let end = if worst > 0.0 { 1.1 * worst } else { 1.0 };
    let curve = |(index, name, colour): (usize, &String, Colour)| {
        let reached = results.shortfalls(index).into_iter().zip(1..);
        let points = reached
            .map(|(shortfall, count)| [shortfall, 100.0 * f64::from(count) / instances as f64]);
        Series::new(
            name,
            colour,
            Marks::Line(staircase([[0.0, 0.0]].into_iter().chain(points), end), 2.2),
        )
    };
    Figure {
        title: format!("Performance profile: {}", counted(instances, "instance")),
        x: Axis::new("Mean score within this % of the best configuration's", [-0.01 * end, end]),
        y: Axis::new("% of instances", [-2.0, 104.0]),
        series: configurations(results).map(curve).collect(),
    }
}

/// Holds each value until the next point, and the last until `end`.
fn staircase(points: impl Iterator<Item = [f64; 2]>, end: f64) -> Vec<[f64; 2]> {
    let points: Vec<[f64; 2]> = points.collect();
    let next = points.iter().skip(1).map(|&[x, _]| x).chain([end]);
    points.iter().zip(next).flat_map(|(&[from, y], to)| [[from, y], [to, y]]).collect()
}
