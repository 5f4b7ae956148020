//! Tests of several solvers at once.

use crate::distributions::chi_square_above;
use crate::ranks::ranks_and_ties;

/// The p of Friedman's chi-square with the correction for ties. Each block has one value for each
/// solver. No test applies to fewer than three solvers or two blocks, or if every block is one tie.
pub fn friedman(blocks: &[Vec<f64>]) -> Option<f64> {
    let solvers = blocks.first()?.len();
    let (mut rank_sums, mut ties) = (vec![0.0; solvers], 0.0);
    for block in blocks {
        let (ranks, ties_in_block) = ranks_and_ties(block);
        rank_sums.iter_mut().zip(ranks).for_each(|(sum, rank)| *sum += rank);
        ties += ties_in_block;
    }
    let (n, k) = (blocks.len() as f64, solvers as f64);
    let correction = 1.0 - ties / (n * k * (k * k - 1.0));
    let spread: f64 = rank_sums.iter().map(|sum| (sum - n * (k + 1.0) / 2.0).powi(2)).sum();
    let applies = solvers >= 3 && blocks.len() >= 2 && correction > 0.0;
    applies.then(|| chi_square_above(12.0 * spread / (n * k * (k + 1.0)) / correction, solvers - 1))
}

/// Holm's correction of each p for the number of tests. A comparison without a test counts as one with
/// a p of 1, since it was planned like the others.
pub fn holm(p_values: &[Option<f64>]) -> Vec<Option<f64>> {
    let mut order: Vec<(f64, usize)> =
        p_values.iter().enumerate().filter_map(|(index, p)| Some(((*p)?, index))).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut corrected, mut highest) = (vec![None; p_values.len()], 0.0);
    for (place, (p, index)) in order.into_iter().enumerate() {
        highest = (p * (p_values.len() - place) as f64).clamp(highest, 1.0);
        corrected[index] = Some(highest);
    }
    corrected
}
