//! The chance that a statistic is at least, or at most, some value.

use std::f64::consts::SQRT_2;

/// That a standard normal variable exceeds `z`.
pub fn normal_above(z: f64) -> f64 {
    libm::erfc(z / SQRT_2) / 2.0
}

/// That a chi-square variable exceeds `x`. For whole degrees of freedom this is a finite sum
/// (Abramowitz and Stegun, 26.4.4 and 26.4.5).
pub fn chi_square_above(x: f64, degrees: usize) -> f64 {
    if x <= 0.0 {
        return 1.0;
    }
    let (half, is_odd) = (x / 2.0, degrees % 2 == 1);
    let powers = (0..degrees / 2).map(|term| term as f64 + if is_odd { 0.5 } else { 0.0 });
    let sum: f64 =
        powers.map(|power| (power * half.ln() - half - libm::lgamma(power + 1.0)).exp()).sum();
    (sum + if is_odd { libm::erfc(half.sqrt()) } else { 0.0 }).min(1.0)
}

/// That the ranks which a coin picks add up to at most `limit`.
pub fn signed_ranks_at_most(ranks: &[f64], limit: f64) -> f64 {
    // Doubling keeps shared ranks whole.
    let doubled = |value: f64| (2.0 * value) as usize;
    let mut chances = vec![0.0; doubled(limit) + 1];
    chances[0] = 1.0;
    for &rank in ranks {
        for sum in (0..chances.len()).rev() {
            chances[sum] = 0.5
                * (chances[sum] + sum.checked_sub(doubled(rank)).map_or(0.0, |rest| chances[rest]));
        }
    }
    chances.iter().sum()
}

/// That Mann and Whitney's U is at most `limit`, for samples of these sizes without ties. The numbers of
/// orderings are the coefficients of a Gaussian binomial, which is built up factor by factor.
pub fn u_at_most(limit: usize, [small, large]: [usize; 2]) -> f64 {
    let mut counts = vec![0.0; limit + 1];
    counts[0] = 1.0;
    for step in 1..=small {
        for u in (large + step..=limit).rev() {
            counts[u] -= counts[u - large - step];
        }
        for u in step..=limit {
            counts[u] += counts[u - step];
        }
    }
    counts.iter().sum::<f64>() / orderings([small, large])
}

/// In how many ways two samples of these sizes can be interleaved.
pub fn orderings([small, large]: [usize; 2]) -> f64 {
    (1..=small).map(|step| (large + step) as f64 / step as f64).product()
}
