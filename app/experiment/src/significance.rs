//! The two-sided Wilcoxon signed-rank test, on relative differences so that instances of different
//! sizes weigh alike. Tied pairs are left out, and equal differences share their ranks.

use bookscan_model::{counted, grouped};

const LEVEL: f64 = 0.05;
/// Up to this many differing pairs the p-value is exact.
const EXACT_UP_TO: usize = 200;
/// With fewer differing pairs no outcome reaches the level.
const FEWEST: usize = 6;

/// The outcome of a paired comparison.
#[derive(Debug, Clone, PartialEq)]
pub struct Verdict {
    /// Pairs in which the challenger scored more, less and the same.
    pub wins_losses_ties: [usize; 3],
    /// The chance of so lopsided an outcome if neither were better.
    pub p_value: f64,
    /// Whether the ranks lean the challenger's way.
    pub leans_better: bool,
}

impl Verdict {
    /// Tests pairs of the challenger's score and the baseline's.
    pub fn new(pairs: &[(u64, u64)]) -> Self {
        let differing = pairs.iter().filter(|(a, b)| a != b);
        let mut differences: Vec<f64> =
            differing.map(|&(a, b)| (a as f64 - b as f64) / a.max(b) as f64).collect();
        differences.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
        // Ranks are doubled, which keeps shared ranks whole.
        let mut ranks = Vec::new();
        for equal in differences.chunk_by(|a, b| a.abs() == b.abs()) {
            ranks.extend(std::iter::repeat_n(2 * ranks.len() + equal.len() + 1, equal.len()));
        }
        let total: usize = ranks.iter().sum();
        let positive: usize =
            ranks.iter().zip(&differences).filter(|pair| *pair.1 > 0.0).map(|pair| pair.0).sum();
        let wins = differences.iter().filter(|&&difference| difference > 0.0).count();
        let lesser = positive.min(total - positive);
        let tail = if ranks.len() <= EXACT_UP_TO {
            exact_tail(&ranks, lesser)
        } else {
            normal_tail(&ranks, lesser)
        };
        Self {
            wins_losses_ties: [wins, ranks.len() - wins, pairs.len() - ranks.len()],
            p_value: (2.0 * tail).min(1.0),
            leans_better: 2 * positive > total,
        }
    }

    /// The result in plain words.
    pub fn in_words(&self, challenger: &str, baseline: &str) -> String {
        let [wins, losses, ties] = self.wins_losses_ties;
        let runs = counted(wins + losses + ties, "paired run");
        let p = if self.p_value < 0.001 {
            "p < 0.001".into()
        } else {
            format!("p = {:.3}", self.p_value)
        };
        let [higher, lower, equal] = self.wins_losses_ties.map(grouped);
        let record = format!("higher in {higher}, lower in {lower} and equal in {equal} of {runs}");
        match self.p_value < LEVEL {
            _ if wins + losses + ties == 0 => {
                format!("{challenger} and {baseline} have no runs to compare yet.")
            }
            _ if wins + losses == 0 => {
                format!("{challenger} and {baseline} scored the same in {runs}.")
            }
            _ if wins + losses < FEWEST => format!(
                "Too few runs differ to tell {challenger} from {baseline}: {record}. Add seeds or instances."
            ),
            true => {
                let word = if self.leans_better { "better" } else { "worse" };
                format!(
                    "{challenger} is {word} than {baseline} on these instances: {record} (Wilcoxon signed-rank, {p})."
                )
            }
            false => format!(
                "The difference between {challenger} and {baseline} could be chance: {record} (Wilcoxon signed-rank, {p})."
            ),
        }
    }
}

/// The chance that a random half of the ranks sums to at most `limit`.
fn exact_tail(ranks: &[usize], limit: usize) -> f64 {
    let mut chances = vec![0.0; limit + 1];
    chances[0] = 1.0;
    for &rank in ranks {
        for sum in (0..=limit).rev() {
            chances[sum] =
                0.5 * (chances[sum] + sum.checked_sub(rank).map_or(0.0, |rest| chances[rest]));
        }
    }
    chances.iter().sum()
}

/// The same by the normal approximation, integrating the density by the midpoint rule.
fn normal_tail(ranks: &[usize], limit: usize) -> f64 {
    const STEP: f64 = 1e-3;
    let mean = ranks.iter().sum::<usize>() as f64 / 2.0;
    let deviation = ranks.iter().map(|&rank| (rank as f64).powi(2)).sum::<f64>().sqrt() / 2.0;
    let from = (mean - limit as f64) / deviation;
    let densities =
        (0..10_000).map(|step| (-(from + (f64::from(step) + 0.5) * STEP).powi(2) / 2.0).exp());
    densities.sum::<f64>() * STEP / std::f64::consts::TAU.sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn six_wins_of_six_are_just_significant_and_five_are_too_few() {
        let pairs: Vec<(u64, u64)> = (1..=6).map(|gain| (100 + gain, 100)).collect();
        assert_eq!(Verdict::new(&pairs).p_value, 2.0 / 64.0);
        assert!(Verdict::new(&pairs).in_words("A", "B").starts_with("A is better than B"));
        assert!(Verdict::new(&pairs[1..]).in_words("A", "B").starts_with("Too few"));
    }

    #[test]
    fn matches_the_tabled_critical_value_for_ten_pairs() {
        // With ten pairs, a rank sum of 8 is the largest that is significant at 5%.
        for (lost_rank, significant) in [(8, true), (9, false)] {
            let pair = |rank: u64| {
                if rank == lost_rank { (1000 - rank, 1000) } else { (1000, 1000 - rank) }
            };
            let verdict = Verdict::new(&(1..=10).map(pair).collect::<Vec<_>>());
            assert_eq!(verdict.p_value < LEVEL, significant);
        }
    }

    #[test]
    fn the_approximation_agrees_with_the_exact_test() {
        let ranks: Vec<usize> = (1..=150).map(|rank| 2 * rank).collect();
        assert!((exact_tail(&ranks, 9500) - normal_tail(&ranks, 9500)).abs() < 1e-3);
    }
}
