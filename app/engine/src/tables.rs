//! Look-up tables that every search thread of a run shares.

use std::iter::{Copied, Zip};
use std::sync::Arc;

use bookscan_model::{BookId, Instance, LibraryId};
use bookscan_plugin_api::host::InstanceArrays;

type Ids<'a> = Copied<std::slice::Iter<'a, u32>>;

/// An instance with running sums and ranks.
#[derive(Debug)]
pub struct Tables {
    pub instance: Arc<Instance>,
    /// By holding: the score of the library's books up to and including this one.
    running_scores: Vec<u64>,
    /// Beside each holder of a book: where the book stands in that library's list.
    ranks: Vec<u32>,
}

impl Tables {
    pub fn new(instance: Arc<Instance>) -> Arc<Self> {
        let mut running_scores = Vec::with_capacity(instance.holding_count());
        let mut ranks = vec![0; instance.holding_count()];
        let books = 0..instance.book_count() as BookId;
        let mut next: Vec<u32> = books.map(|b| instance.holder_range(b).start as u32).collect();
        for library in instance.libraries() {
            let mut sum = 0;
            for (rank, &book) in instance.books(library).iter().enumerate() {
                sum += u64::from(instance.score(book));
                running_scores.push(sum);
                ranks[next[book as usize] as usize] = rank as u32;
                next[book as usize] += 1;
            }
        }
        Arc::new(Self { instance, running_scores, ranks })
    }

    /// The score of a library's best `count` books.
    #[inline]
    pub fn best_score(&self, library: LibraryId, count: usize) -> u64 {
        let start = self.instance.holdings(library).start;
        if count == 0 { 0 } else { self.running_scores[start + count - 1] }
    }

    /// What a library is worth if it signs up first.
    pub fn first_value(&self, library: LibraryId) -> u64 {
        let ready_day = self.instance.signup_days(library).into();
        self.best_score(library, self.instance.usable_slots(library, ready_day))
    }

    /// The libraries that can score at all.
    pub fn useful_libraries(&self) -> Vec<LibraryId> {
        self.instance.libraries().filter(|&library| self.first_value(library) > 0).collect()
    }

    /// The last day on which any library can be ready and still ship all that it holds.
    pub fn safe_day(&self) -> u32 {
        let needs = self.useful_libraries().into_iter().map(|l| self.instance.shipping_days(l));
        self.instance.days().saturating_sub(needs.max().unwrap_or(1))
    }

    /// A book's holders, each with the book's place in its list.
    #[inline]
    pub fn ranked_holders(&self, book: BookId) -> Zip<Ids<'_>, Ids<'_>> {
        let ranks = &self.ranks[self.instance.holder_range(book)];
        self.instance.holders(book).iter().copied().zip(ranks.iter().copied())
    }

    /// One of [`Tables::ranked_holders`].
    #[inline]
    pub fn ranked_holder(&self, book: BookId, index: usize) -> (LibraryId, u32) {
        let start = self.instance.holder_range(book).start;
        (self.instance.holders(book)[index], self.ranks[start + index])
    }

    /// The instance as moves see it.
    #[inline]
    pub fn arrays(&self) -> InstanceArrays<'_> {
        let [signup_days, books_per_day, book_starts, books, holder_starts, holders] =
            self.instance.arrays();
        let (days, scores) = (self.instance.days(), self.instance.scores());
        InstanceArrays {
            days,
            scores,
            signup_days,
            books_per_day,
            book_starts,
            books,
            holder_starts,
            holders,
        }
    }
}
