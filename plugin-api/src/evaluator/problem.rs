//! An instance as the evaluator reads it.

use std::iter::{Copied, Zip};
use std::ops::Range;

use crate::host::InstanceArrays;
use crate::{BookId, LibraryId};

type Ids<'a> = Copied<std::slice::Iter<'a, u32>>;

/// Running sums and ranks, which follow from an instance.
#[derive(Debug, Default)]
pub struct Index {
    /// By holding: the score of the library's books up to and including this one.
    running_scores: Vec<u64>,
    /// Beside each holder of a book: where the book stands in that library's list.
    ranks: Vec<u32>,
}

impl Index {
    pub fn new(instance: &InstanceArrays) -> Self {
        let mut running_scores = Vec::with_capacity(instance.books.len());
        let mut ranks = vec![0; instance.books.len()];
        let mut next_holder = instance.holder_starts.to_vec();
        for library in 0..instance.signup_days.len() as LibraryId {
            let mut sum = 0;
            let books = &instance.books[span(instance.book_starts, library)];
            for (rank, &book) in books.iter().enumerate() {
                sum += u64::from(instance.scores[book as usize]);
                running_scores.push(sum);
                ranks[next_holder[book as usize] as usize] = rank as u32;
                next_holder[book as usize] += 1;
            }
        }
        Self { running_scores, ranks }
    }
}

#[inline]
pub(super) fn span(starts: &[u32], id: u32) -> Range<usize> {
    starts[id as usize] as usize..starts[id as usize + 1] as usize
}

/// Whatever owns an instance and its index.
pub trait Problem {
    fn arrays(&self) -> InstanceArrays<'_>;
    fn index(&self) -> &Index;

    #[inline]
    fn score(&self, book: BookId) -> u32 {
        self.arrays().scores[book as usize]
    }

    #[inline]
    fn signup_days(&self, library: LibraryId) -> u32 {
        self.arrays().signup_days[library as usize]
    }

    /// A library's books, best first.
    #[inline]
    fn books(&self, library: LibraryId) -> &[BookId] {
        let instance = self.arrays();
        &instance.books[span(instance.book_starts, library)]
    }

    /// A library's slots, but no more than it has books.
    #[inline]
    fn usable_slots(&self, library: LibraryId, ready_day: u32) -> usize {
        let instance = self.arrays();
        let days_left = u64::from(instance.days.saturating_sub(ready_day));
        let slots = days_left * u64::from(instance.books_per_day[library as usize]);
        slots.min(span(instance.book_starts, library).len() as u64) as usize
    }

    /// The score of a library's best `count` books.
    #[inline]
    fn best_score(&self, library: LibraryId, count: usize) -> u64 {
        let start = self.arrays().book_starts[library as usize] as usize;
        if count == 0 { 0 } else { self.index().running_scores[start + count - 1] }
    }

    /// A book's holders, each with the book's place in its list.
    #[inline]
    fn ranked_holders(&self, book: BookId) -> Zip<Ids<'_>, Ids<'_>> {
        let instance = self.arrays();
        let holders = span(instance.holder_starts, book);
        let ranks = self.index().ranks[holders.clone()].iter().copied();
        instance.holders[holders].iter().copied().zip(ranks)
    }
}
