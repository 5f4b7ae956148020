//! Round numbers along an axis.

use bookscan_model::grouped;

use crate::figure::{Axis, Ticks};

/// No axis has room for more.
const MOST_TICKS: usize = 200;

/// The least of 1, 2, 5, 10, 20 and so on, or of their tenths, that is at least `rough`.
pub fn round_step(rough: f64) -> f64 {
    let unit = 10f64.powf(rough.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * unit);
    steps.into_iter().find(|&step| step >= rough).unwrap_or(10.0 * unit)
}

/// The multiples of a step within a range. No chart here has negative values.
pub fn multiples(step: f64, [from, to]: [f64; 2]) -> impl Iterator<Item = f64> {
    let (low, high) = (from.min(to).max(0.0), from.max(to));
    ((low / step).ceil() as i64..=(high / step).floor() as i64)
        .take(MOST_TICKS)
        .map(move |n| n as f64 * step)
}

/// A value with separators, and as many decimals as tell it from the next step.
pub fn number(value: f64, step: f64) -> String {
    let places = (-step.log10()).ceil().clamp(0.0, 9.0) as usize;
    let plain = format!("{value:.places$}");
    match plain.split_once('.') {
        Some((whole, fraction)) => format!("{}.{fraction}", grouped(whole)),
        None => grouped(plain),
    }
}

/// At most about `count` ticks, each with its text.
pub(crate) fn along(axis: &Axis, count: f32) -> Vec<(f64, String)> {
    let rough = (axis.range[1] - axis.range[0]).abs() / f64::from(count.max(2.0));
    let step = match &axis.ticks {
        Ticks::Names(names) => return (0..).map(f64::from).zip(names.iter().cloned()).collect(),
        Ticks::Numbers => round_step(rough.max(f64::MIN_POSITIVE)),
        Ticks::Whole => round_step(rough.max(1.0)),
    };
    multiples(step, axis.range).map(|value| (value, number(value, step))).collect()
}
