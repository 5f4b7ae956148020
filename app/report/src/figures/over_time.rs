//! Figures of how the runs came to their scores. Solvers from a spreadsheet have no curves.

use bookscan_figure::{Axis, Figure, Marks};
use bookscan_model::counted;

use super::common::{cumulative, range, series, share_axis};
use crate::report::Report;
use crate::scores::Run;
use crate::summary::Summary;

/// The moments at which the curves are read.
const MOMENTS: u32 = 200;
/// This share of the time is left to climb into the frame.
const FIRST_MOMENTS: f64 = 0.1;
/// The target is this share of the best score of any run on the instance.
const TARGET_SHARE: f64 = 0.999;

fn timed_runs(
    report: &Report,
    instance: usize,
    solver: usize,
) -> impl Iterator<Item = &Run> + Clone {
    report
        .scores
        .runs(instance, solver)
        .iter()
        .filter(|run| !run.curve.is_empty() && !run.is_spoiled)
}

/// `None` before its first schedule.
fn score_at(run: &Run, seconds: f64) -> Option<f64> {
    let reached = &run.curve[..run.curve.partition_point(|&(at, _)| at <= seconds)];
    reached.last().map(|&(_, score)| score as f64).filter(|&score| score > 0.0)
}

/// Each solver's median score on one instance, in a band from its worst run to its best.
pub fn score_over_time(report: &Report, instance: usize) -> Option<Figure> {
    let all_runs = report.solvers().flat_map(|solver| timed_runs(report, instance, solver));
    let end = all_runs.map(|run| run.seconds).reduce(f64::max)?.max(1e-3);
    let (mut bands, mut lines, mut framed) = (Vec::new(), Vec::new(), Vec::new());
    for solver in report.solvers() {
        let runs = timed_runs(report, instance, solver);
        // A curve begins once every run has a schedule.
        let spread_at = |seconds: f64| {
            let summary = Summary::of(
                runs.clone().map(|run| score_at(run, seconds)).collect::<Option<Vec<_>>>()?,
            )?;
            Some((seconds, [0.0, 0.5, 1.0].map(|share| summary.quantile(share))))
        };
        let spreads: Vec<(f64, [f64; 3])> = (0..=MOMENTS)
            .filter_map(|moment| spread_at(end * (f64::from(moment) / f64::from(MOMENTS))))
            .collect();
        if spreads.is_empty() {
            continue;
        }
        framed.extend(
            spreads
                .iter()
                .filter(|(seconds, _)| *seconds >= FIRST_MOMENTS * end)
                .flat_map(|&(_, [_, median, most])| [median, most]),
        );
        framed.extend(spreads.last().map(|&(_, [least, ..])| least));
        bands.push(series(
            report,
            solver,
            Marks::Band(
                spreads.iter().map(|&(seconds, [least, _, most])| [seconds, least, most]).collect(),
            ),
        ));
        let medians: Vec<[f64; 2]> =
            spreads.iter().map(|&(seconds, [_, median, _])| [seconds, median]).collect();
        // A program that answers only at its end would otherwise leave no mark.
        lines.push(series(
            report,
            solver,
            Marks::Points(medians.last().copied().into_iter().collect()),
        ));
        lines.push(series(report, solver, Marks::Line(medians, 2.0)));
    }
    (!lines.is_empty()).then(|| Figure {
        title: format!(
            "Score over time, median and range of the seeds: {}",
            report.instance_name(instance)
        ),
        x: Axis::new("Seconds", [0.0, end * 1.02]),
        y: Axis::whole("Score", range(framed.iter().copied(), 2.0)),
        series: bands.into_iter().chain(lines).collect(),
    })
}

/// The share of each solver's runs that had come within 0.1% of the best score by each time. A failed
/// run never gets there.
pub fn time_to_target(report: &Report) -> Option<Figure> {
    let instances = &report.analysis.compared;
    let runs_of = |solver: usize| {
        instances.iter().flat_map(move |&instance| timed_runs(report, instance, solver))
    };
    let end = report.solvers().flat_map(runs_of).map(|run| run.seconds).reduce(f64::max)?.max(1e-3)
        * 1.02;
    let targets: Vec<f64> = instances
        .iter()
        .map(|&instance| TARGET_SHARE * report.analysis.best_score(instance))
        .collect();
    let curve = |solver: usize| {
        let times = instances.iter().zip(&targets).flat_map(|(&instance, &target)| {
            timed_runs(report, instance, solver).filter_map(move |run| {
                Some(run.curve.iter().find(|&&(_, score)| score as f64 >= target)?.0)
            })
        });
        let runs =
            instances.iter().map(|&instance| report.scores.runs(instance, solver).len()).sum();
        series(report, solver, cumulative(times.collect(), runs, end))
    };
    Some(Figure {
        title: format!("Time to target: {}", counted(instances.len(), "instance")),
        x: Axis::new(
            "Seconds to come within 0.1% of the best score of any run",
            [-0.01 * end, end],
        ),
        y: share_axis("% of runs"),
        series: report
            .solvers()
            .filter(|&solver| runs_of(solver).next().is_some())
            .map(curve)
            .collect(),
    })
}
