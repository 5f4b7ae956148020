//! Turns the vectors into a bound that is proved in whole numbers.
//!
//! For signs `s` and any matrix `L`, `sᵀ C s ≤ sᵀ (C + L Lᵀ) s`, which is at most the diagonal of
//! `C + L Lᵀ` plus the sizes of its other entries. A Cholesky factor makes those all but vanish. It is
//! found in floating point and rounded, and a poor one only loosens the bound.

use super::quadratic::Quadratic;
use super::vectors::Vectors;
use crate::auto::worker::{Halted, Worker};
use crate::schedule::{MOST_TICKS, Ticks};

/// The factor is rounded to this many binary places, and to no more than this size. With up to 2^11
/// libraries, all products together then stay below 2^123.
const PLACES: u32 = 8;
const MOST_ENTRY: i64 = 1 << 45;
/// The tensions are raised by this share, times each library's doubt, and then by ever more until they have a factor.
const FIRST_LIFT: f64 = 0.002;
const LIFT_GROWTH: f64 = 2.5;
const MOST_LIFTS: i32 = 12;

/// A lower triangular matrix, by rows.
type Triangle<T> = Vec<Vec<T>>;

/// No schedule scores more, in ticks.
pub fn upper_bound(
    quadratic: &Quadratic,
    vectors: &Vectors,
    worker: &mut Worker,
) -> Result<Ticks, Halted> {
    // Eight times the quadratic is twice its signed constant plus `sᵀ C s`, with one more sign that is always 1.
    let count = quadratic.len();
    let row =
        |library| quadratic.overlaps(library)[..library].iter().map(|overlap| -overlap).collect();
    let mut couplings: Triangle<Ticks> = (0..count).map(row).collect();
    couplings.push((0..count).map(|library| quadratic.pull(library)).collect());

    // The libraries in doubt, and those held as loosely, are where the vectors fall short of the optimum.
    let variances: Vec<f64> = vectors
        .shares()
        .iter()
        .map(|&share| f64::from(4.0 * share * (1.0 - share)).max(f64::EPSILON))
        .collect();
    let weighted =
        vectors.tensions.iter().zip(&variances).map(|(tension, variance)| tension * variance);
    let usual_tension = (weighted.sum::<f64>() / variances.iter().sum::<f64>()).max(1.0);
    let doubt = |(tension, variance): (&f64, &f64)| {
        variance.max(1.0 / (1.0 + (tension / usual_tension).powi(2)))
    };
    let doubts: Vec<f64> = vectors.tensions.iter().zip(&variances).map(doubt).collect();
    for attempt in 0..MOST_LIFTS {
        let lift = FIRST_LIFT * LIFT_GROWTH.powi(attempt) * usual_tension;
        let diagonal =
            vectors.tensions.iter().zip(&doubts).map(|(tension, doubt)| tension + lift * doubt);
        if let Some(factor) = factor(&couplings, &diagonal.collect::<Vec<_>>(), worker)? {
            let total =
                2 * quadratic.signed_constant() + most_of_form(&couplings, &factor, worker)?;
            let bound = total.div_euclid(8 * i128::from(quadratic.weight));
            return Ok(bound.clamp(0, MOST_TICKS.into()) as Ticks);
        }
    }
    Ok(MOST_TICKS)
}

/// The rounded Cholesky factor of the diagonal less the couplings, unless it has none. The last row takes
/// the least diagonal entry that will do.
fn factor(
    couplings: &Triangle<Ticks>,
    diagonal: &[f64],
    worker: &mut Worker,
) -> Result<Option<Triangle<i64>>, Halted> {
    let mut factor: Triangle<f64> = Vec::new();
    for (at, coupled) in couplings.iter().enumerate() {
        let mut row = Vec::with_capacity(at + 1);
        for (earlier, &coupling) in factor.iter().zip(coupled) {
            row.push((-coupling as f64 - dot(&row, earlier)) / earlier[row.len()]);
        }
        match diagonal.get(at).map(|entry| entry - dot(&row, &row)) {
            Some(rest) if rest > 0.0 => row.push(rest.sqrt()),
            Some(_) => return Ok(None),
            None => {}
        }
        factor.push(row);
        worker.spend(at * at / 6)?;
    }
    let round = |entry: &f64| {
        ((entry * f64::from(1 << PLACES)).round() as i64).clamp(-MOST_ENTRY, MOST_ENTRY)
    };
    Ok(Some(factor.iter().map(|row| row.iter().map(round).collect()).collect()))
}

/// Over the length of `first`, in independent sums that the compiler can vectorise.
fn dot(first: &[f64], second: &[f64]) -> f64 {
    const WIDTH: usize = 8;
    let ((first, first_rest), (second, second_rest)) =
        (first.as_chunks::<WIDTH>(), second[..first.len()].as_chunks::<WIDTH>());
    let mut sums = [0.0; WIDTH];
    for (first, second) in first.iter().zip(second) {
        (0..WIDTH).for_each(|at| sums[at] += first[at] * second[at]);
    }
    sums.iter().sum::<f64>() + first_rest.iter().zip(second_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// A whole number that `sᵀ C s` exceeds for no signs `s`, whatever the factor is.
fn most_of_form(
    couplings: &Triangle<Ticks>,
    factor: &Triangle<i64>,
    worker: &mut Worker,
) -> Result<i128, Halted> {
    let product = |first: &[i64], second: &[i64]| -> i128 {
        first.iter().zip(second).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
    };
    let mut total = 0;
    for (row, coupled) in factor.iter().zip(couplings) {
        total += product(row, row);
        for (earlier, &coupling) in factor.iter().zip(coupled) {
            total += 2 * ((i128::from(coupling) << (2 * PLACES)) + product(row, earlier)).abs();
        }
        worker.spend(row.len() * row.len() / 2)?;
    }
    Ok(total >> (2 * PLACES))
}
