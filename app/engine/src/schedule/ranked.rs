//! Items with keys, for heaps and sorts.

use std::cmp::Ordering;

use bookscan_model::BookId;

/// The greater key ranks higher, and of equal keys the lesser item.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ranked<T> {
    pub key: f64,
    pub item: T,
}

impl<T: Ord> Ord for Ranked<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.key.total_cmp(&other.key).then_with(|| other.item.cmp(&self.item))
    }
}

impl<T: Ord> PartialOrd for Ranked<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Ord> PartialEq for Ranked<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T: Ord> Eq for Ranked<T> {}

/// A book and its worth in one word, which sorts much faster than a pair. The best comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RankedBook(u64);

impl RankedBook {
    #[inline]
    pub fn new(worth: u32, book: BookId) -> Self {
        Self(u64::from(u32::MAX - worth) << u32::BITS | u64::from(book))
    }

    /// The bits of a real number that is not negative are in the same order as the number.
    #[inline]
    pub fn by_real_worth(worth: f32, book: BookId) -> Self {
        Self::new(worth.to_bits(), book)
    }

    #[inline]
    pub fn real_worth(self) -> f32 {
        f32::from_bits(u32::MAX - (self.0 >> u32::BITS) as u32)
    }

    #[inline]
    pub fn book(self) -> BookId {
        self.0 as BookId
    }
}
