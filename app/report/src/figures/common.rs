//! What several figures share.

use bookscan_figure::{Axis, Colour, Marks, Series};

use crate::report::Report;

/// A longer name would crowd out the plot.
const LONGEST_NAME: usize = 40;
/// A curve is thinned to about this many steps.
const MOST_STEPS: usize = 400;

pub fn name(report: &Report, solver: usize) -> String {
    let letters: Vec<char> = report.solver_name(solver).chars().collect();
    match letters.len() > LONGEST_NAME {
        // The names of a grid differ at their ends.
        true => letters[..LONGEST_NAME / 2]
            .iter()
            .chain(&['…'])
            .chain(&letters[letters.len() - LONGEST_NAME / 2..])
            .collect(),
        false => letters.into_iter().collect(),
    }
}

pub fn series(report: &Report, solver: usize, marks: Marks) -> Series {
    Series::new(name(report, solver), Colour::of_series(solver), marks)
}

/// From the least of some values to the greatest, with a margin of at least so much.
pub fn range(values: impl Iterator<Item = f64> + Clone, least_margin: f64) -> [f64; 2] {
    let (low, high) = (values.clone().reduce(f64::min).unwrap_or(0.0), values.fold(0.0, f64::max));
    let margin = (0.08 * (high - low)).max(least_margin);
    [low - margin, high + margin]
}

pub fn share_axis(label: &str) -> Axis {
    Axis::new(label, [-2.0, 104.0])
}

/// The percentage of `total` cases whose value is at most x, from 0 to `end`.
pub fn cumulative(mut values: Vec<f64>, total: usize, end: f64) -> Marks {
    values.sort_by(f64::total_cmp);
    let mut steps: Vec<[f64; 2]> = values
        .iter()
        .zip(1..)
        .map(|(&value, count)| [value, 100.0 * f64::from(count) / total as f64])
        .collect();
    steps = steps.iter().rev().step_by(steps.len() / MOST_STEPS + 1).rev().copied().collect();
    steps.insert(0, [0.0, 0.0]);
    let next = steps.iter().skip(1).map(|&[x, _]| x).chain([end]);
    Marks::Line(
        steps.iter().zip(next).flat_map(|(&[from, y], to)| [[from, y], [to, y]]).collect(),
        2.2,
    )
}
