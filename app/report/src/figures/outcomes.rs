//! Figures of the runs' final scores.

use bookscan_figure::{Axis, Colour, Figure, Marks, Series};
use bookscan_model::{counted, gap_percent};

use super::common::{cumulative, name, range, series, share_axis};
use crate::report::Report;
use crate::summary::Summary;

/// A box is drawn with its values as dots, unless there are more than this.
const MOST_DOTS: usize = 50;

/// Box plots of each solver's runs on one instance.
pub fn scores_over_seeds(report: &Report, instance: usize) -> Option<Figure> {
    let samples = report.analysis.summaries[instance].iter().enumerate();
    let samples: Vec<(usize, Summary)> =
        samples.filter_map(|(solver, summary)| Some((solver, summary.clone()?))).collect();
    let title = format!("Scores over seeds: {}", report.instance_name(instance));
    boxes(report, title, &samples, |values| {
        Axis::whole("Score", range(values.iter().copied(), 2.0))
    })
}

/// Box plots, across the instances, of how far each solver's mean is below the best solver's.
pub fn shortfalls(report: &Report) -> Option<Figure> {
    let samples: Vec<(usize, Summary)> = all_shortfalls(report)
        .into_iter()
        .filter_map(|(solver, values)| Some((solver, Summary::of(values)?)))
        .collect();
    let title = format!(
        "Distance to the best solver: {}",
        counted(report.analysis.compared.len(), "instance")
    );
    boxes(report, title, &samples, |values| {
        Axis::new("% below the best mean", range(values.iter().copied(), 1e-4))
    })
}

fn boxes(
    report: &Report,
    title: String,
    samples: &[(usize, Summary)],
    axis: impl Fn(&[f64]) -> Axis,
) -> Option<Figure> {
    let (mut drawn, mut extremes) = (Vec::new(), Vec::new());
    for ((solver, summary), place) in samples.iter().zip((0..).map(f64::from)) {
        let quantiles = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| summary.quantile(share));
        drawn.push(series(report, *solver, Marks::Spread(place, quantiles)));
        if summary.scores.len() <= MOST_DOTS {
            drawn.push(series(
                report,
                *solver,
                Marks::Points(summary.scores.iter().map(|&value| [place, value]).collect()),
            ));
        }
        extremes.extend(quantiles);
    }
    let names = samples.iter().map(|(solver, _)| name(report, *solver)).collect();
    (!samples.is_empty()).then(|| Figure {
        title,
        x: Axis::named("Solver", names),
        y: axis(&extremes),
        series: drawn,
    })
}

/// For each ranked solver, in the order of their colours: its distance to the best mean on each instance.
fn all_shortfalls(report: &Report) -> Vec<(usize, Vec<f64>)> {
    let analysis = &report.analysis;
    let mut solvers: Vec<usize> = analysis.ranking.iter().map(|&(solver, _)| solver).collect();
    solvers.sort_unstable();
    let best_mean = |&instance: &usize| {
        solvers.iter().map(|&solver| analysis.mean(instance, solver)).fold(0.0, f64::max)
    };
    let best: Vec<f64> = analysis.compared.iter().map(best_mean).collect();
    let of_solver = |solver: usize| {
        analysis
            .compared
            .iter()
            .zip(&best)
            .map(|(&instance, &best)| gap_percent(analysis.mean(instance, solver), best))
            .collect()
    };
    solvers
        .iter()
        .filter(|_| solvers.len() > 1)
        .map(|&solver| (solver, of_solver(solver)))
        .collect()
}

/// Dolan and Moré's performance profile. The curve that is highest and furthest left is the best.
pub fn performance_profile(report: &Report) -> Option<Figure> {
    let (shortfalls, instances) = (all_shortfalls(report), report.analysis.compared.len());
    let worst =
        shortfalls.iter().flat_map(|(_, values)| values.iter().copied()).reduce(f64::max)?;
    let end = if worst > 0.0 { 1.1 * worst } else { 1.0 };
    Some(Figure {
        title: format!("Performance profile: {}", counted(instances, "instance")),
        x: Axis::new("Mean score within this % of the best solver's", [-0.01 * end, end]),
        y: share_axis("% of instances"),
        series: shortfalls
            .into_iter()
            .map(|(solver, values)| series(report, solver, cumulative(values, instances, end)))
            .collect(),
    })
}

/// A row for each solver with its mean rank, and below them a bar for each group that cannot be told apart.
pub fn mean_ranks(report: &Report) -> Option<Figure> {
    const GROUP: &str = "not told apart";
    let ranking = Some(&report.analysis.ranking).filter(|ranking| ranking.len() > 1)?;
    let groups = report.analysis.groups();
    let rows = ranking.len() + groups.len();
    // The axis runs upwards, and the best is at the top.
    let height = |row: usize| (rows - 1 - row) as f64;
    let mut drawn = Vec::new();
    for (group, row) in groups.iter().zip(ranking.len()..) {
        for place in group.clone() {
            let rank = ranking[place].1;
            drawn.push(Series::new(
                GROUP,
                Colour::Neutral,
                Marks::Line(vec![[rank, height(place)], [rank, height(row)]], 0.7),
            ));
        }
        // Solvers of one rank still get a bar that can be seen.
        let overhang = 0.01 * ranking.len() as f64;
        let ends = [ranking[group.start].1 - overhang, ranking[group.end - 1].1 + overhang];
        drawn.push(Series::new(
            GROUP,
            Colour::Neutral,
            Marks::Line(ends.map(|rank| [rank, height(row)]).into(), 6.0),
        ));
    }
    for (row, &(solver, rank)) in ranking.iter().enumerate() {
        drawn.push(series(
            report,
            solver,
            Marks::Line(vec![[0.0, height(row)], [rank, height(row)]], 2.5),
        ));
        drawn.push(series(report, solver, Marks::Points(vec![[rank, height(row)]])));
    }
    let names = ranking
        .iter()
        .map(|&(solver, _)| name(report, solver))
        .chain(groups.iter().map(|_| GROUP.into()));
    Some(Figure {
        title: format!("Mean ranks: {}", counted(report.analysis.compared.len(), "instance")),
        x: Axis::new("Mean rank; 1 is the best", [0.9, ranking.len() as f64 + 0.1]),
        y: Axis::named("", names.rev().collect()),
        series: drawn,
    })
}
