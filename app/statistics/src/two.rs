//! Two-sided tests of one solver against another.

use crate::LEVEL;
use crate::distributions::{normal_above, orderings, signed_ranks_at_most, u_at_most};
use crate::ranks::ranks_and_ties;

/// Wilcoxon's p is exact for up to so many pairs, or for fewer if there are ties or zeros.
const EXACT_PAIRS: usize = 50;
const EXACT_PAIRS_WITH_TIES: usize = 13;
/// Mann and Whitney's is exact if there are no ties, and one sample is no larger than this.
const EXACT_SAMPLE: usize = 8;

/// The outcome of a test.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Test {
    /// The chance of so lopsided an outcome if neither were better.
    pub p: f64,
    /// The rank-biserial correlation: 1 if the first is always ahead, and −1 if the second is.
    pub effect: f64,
    /// Whether any outcome on so little data could be significant. Where none could, an approximate p
    /// may still fall below the level, and must not be believed.
    pub has_enough_data: bool,
}

/// Wilcoxon's signed-rank test on the differences within pairs. Zeros are left out, and if nothing else
/// is there, no test applies.
pub fn wilcoxon(differences: &[f64]) -> Option<Test> {
    let differing: Vec<f64> =
        differences.iter().copied().filter(|&difference| difference != 0.0).collect();
    let count = Some(differing.len() as f64).filter(|&count| count > 0.0)?;
    let (ranks, ties) =
        ranks_and_ties(&differing.iter().map(|difference| difference.abs()).collect::<Vec<_>>());
    let total = count * (count + 1.0) / 2.0;
    let ahead: f64 =
        ranks.iter().zip(&differing).filter(|pair| *pair.1 > 0.0).map(|pair| pair.0).sum();
    let lesser = ahead.min(total - ahead);
    let is_plain = ties == 0.0 && differing.len() == differences.len();
    let tail = if differences.len() <= if is_plain { EXACT_PAIRS } else { EXACT_PAIRS_WITH_TIES } {
        signed_ranks_at_most(&ranks, lesser)
    } else {
        let variance = (count * (count + 1.0) * (2.0 * count + 1.0) - ties / 2.0) / 24.0;
        normal_above((total / 2.0 - lesser) / variance.sqrt())
    };
    let least_p = 2.0 * 0.5f64.powf(count);
    Some(Test {
        p: (2.0 * tail).min(1.0),
        effect: 2.0 * ahead / total - 1.0,
        has_enough_data: least_p < LEVEL,
    })
}

/// Mann and Whitney's U test on two independent samples. None applies if a sample is empty, or all
/// values are equal.
pub fn mann_whitney(first: &[f64], second: &[f64]) -> Option<Test> {
    let all = [first, second].concat();
    if first.is_empty() || second.is_empty() || all.iter().all(|&value| value == all[0]) {
        return None;
    }
    let (ranks, ties) = ranks_and_ties(&all);
    let sizes = [first.len().min(second.len()), first.len().max(second.len())];
    let (own, count, pairs) =
        (first.len() as f64, all.len() as f64, (first.len() * second.len()) as f64);
    let ahead = ranks[..first.len()].iter().sum::<f64>() - own * (own + 1.0) / 2.0;
    let lesser = ahead.min(pairs - ahead);
    let tail = if ties == 0.0 && sizes[0] <= EXACT_SAMPLE {
        u_at_most(lesser as usize, sizes)
    } else {
        const CONTINUITY: f64 = 0.5;
        let variance = pairs / 12.0 * (count + 1.0 - ties / (count * (count - 1.0)));
        normal_above((pairs / 2.0 - lesser - CONTINUITY) / variance.sqrt())
    };
    let least_p = 2.0 / orderings(sizes);
    Some(Test {
        p: (2.0 * tail).min(1.0),
        effect: 2.0 * ahead / pairs - 1.0,
        has_enough_data: least_p < LEVEL,
    })
}
