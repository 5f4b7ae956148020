//! Fixed-point scores, in which every bound from multipliers is added up exactly.
//!
//! Any multipliers give a true bound. So a search may find them in floating point, as long as they
//! are rounded to whole ticks before a bound is worked out. `docs/bounds.md` shows that nothing overflows.

use bookscan_model::{BookId, Instance};

/// A score in a power of two's parts of a point.
pub type Ticks = i64;

/// More than all holdings together score, in ticks. Sums that could pass it are capped here.
pub const MOST_TICKS: Ticks = 1 << 59;
/// All holdings together take so many bits if they can, which leaves room for a path that repeats libraries.
const USUAL_BITS: u32 = 50;

/// How many ticks make a point.
#[derive(Debug, Clone, Copy)]
pub struct Scale {
    bits: u32,
}

impl Scale {
    pub fn new(instance: &Instance) -> Self {
        Self::fitting(Self::total_score(instance), USUAL_BITS)
    }

    /// The finest at which so many points fit into so many bits, or else whole points.
    pub fn fitting(points: u64, bits: u32) -> Self {
        Self { bits: bits.saturating_sub(u64::BITS - points.leading_zeros()) }
    }

    /// The scores of all holdings, and of the books that nobody holds. An instance's limits keep it below 2^57.
    pub fn total_score(instance: &Instance) -> u64 {
        let copies = |book| instance.holders(book).len().max(1) as u64;
        let books = 0..instance.book_count() as BookId;
        books.map(|book| u64::from(instance.score(book)) * copies(book)).sum()
    }

    /// Exact, for any score that the instance allows.
    #[inline]
    pub fn ticks(self, points: impl Into<u64>) -> Ticks {
        (points.into() as Ticks) << self.bits
    }

    /// Rounds a multiplier to ticks, from 0 to `most`. Even NaN gives such a number.
    #[inline]
    pub fn round(self, points: f64, most: Ticks) -> Ticks {
        ((points * self.ticks_per_point()) as Ticks).clamp(0, most)
    }

    /// The highest whole score that a bound allows.
    #[inline]
    pub fn floor(self, bound: Ticks) -> u64 {
        (bound.max(0) >> self.bits) as u64
    }

    /// Approximate, so only for steering a search.
    #[inline]
    pub fn points(self, ticks: Ticks) -> f64 {
        ticks as f64 / self.ticks_per_point()
    }

    #[inline]
    pub fn ticks_per_point(self) -> f64 {
        (1i64 << self.bits) as f64
    }
}

#[cfg(test)]
mod tests {
    use bookscan_model::limits;

    use super::*;

    #[test]
    fn the_largest_instance_that_can_be_read_fits() {
        let copies = i128::from(limits::HOLDINGS) + i128::from(limits::BOOKS);
        assert!(copies * i128::from(limits::SCORE) < i128::from(MOST_TICKS / 4));
    }

    #[test]
    fn any_multiplier_is_rounded_into_its_range() {
        let scale = Scale { bits: 4 };
        let rounded = [f64::NAN, -1.0, 1.5, f64::INFINITY].map(|points| scale.round(points, 99));
        assert_eq!(rounded, [0, 0, 24, 99]);
    }
}
