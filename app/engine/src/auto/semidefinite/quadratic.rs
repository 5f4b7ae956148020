//! A weighted sum of inequalities, each of which bounds the score of every schedule.

use crate::schedule::Ticks;

/// `weight × score ≤ constant + Σ gains[i] x[i] − Σ overlap(i, j) x[i] x[j]`, over pairs `i < j`.
/// `x[i]` is 1 if library `i` is signed, and otherwise 0.
pub struct Quadratic {
    pub weight: Ticks,
    pub constant: i128,
    pub gains: Vec<Ticks>,
    /// A symmetric matrix, by rows, with 0 on its diagonal.
    overlaps: Vec<Ticks>,
}

impl Quadratic {
    pub fn new(libraries: usize) -> Self {
        Self {
            weight: 0,
            constant: 0,
            gains: vec![0; libraries],
            overlaps: vec![0; libraries * libraries],
        }
    }

    pub fn len(&self) -> usize {
        self.gains.len()
    }

    pub fn overlaps(&self, library: usize) -> &[Ticks] {
        &self.overlaps[library * self.len()..][..self.len()]
    }

    #[inline]
    pub fn add_overlap(&mut self, first: usize, second: usize, amount: Ticks) {
        let count = self.len();
        self.overlaps[first * count + second] += amount;
        self.overlaps[second * count + first] += amount;
    }

    /// With signs `s = 2 x − 1`, four times the right side is
    /// `signed_constant + Σ pull(i) s[i] − Σ overlap(i, j) s[i] s[j]`.
    pub fn pull(&self, library: usize) -> Ticks {
        2 * self.gains[library] - self.overlaps(library).iter().sum::<Ticks>()
    }

    /// See [`Quadratic::pull`].
    pub fn signed_constant(&self) -> i128 {
        let sum = |terms: &[Ticks]| terms.iter().map(|&term| i128::from(term)).sum::<i128>();
        4 * self.constant + 2 * sum(&self.gains) - sum(&self.overlaps) / 2
    }
}
