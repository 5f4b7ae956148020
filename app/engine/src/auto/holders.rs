//! Who among a set of libraries holds a book, and the order in which such a set should sign up.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bookscan_model::{BookId, Instance, LibraryId};

use crate::schedule::Ranked;

/// The chosen holders of one book, kept just well enough to name the holder if there is only one.
#[derive(Debug, Clone, Copy, Default)]
pub struct Holders {
    count: u32,
    /// Their numbers XORed together: with one holder, its number.
    xor: u32,
}

impl Holders {
    #[inline]
    pub fn add(&mut self, holder: u32) {
        (self.count, self.xor) = (self.count + 1, self.xor ^ holder);
    }

    #[inline]
    pub fn remove(&mut self, holder: u32) {
        (self.count, self.xor) = (self.count - 1, self.xor ^ holder);
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.count == 0
    }

    /// [`Holders::sole`] without a branch.
    #[inline]
    pub fn sole_or(self, otherwise: u32) -> u32 {
        std::hint::select_unpredictable(self.count == 1, self.xor, otherwise)
    }

    #[inline]
    pub fn sole(self) -> Option<u32> {
        (self.count == 1).then_some(self.xor)
    }
}

/// Takes a set of libraries apart, each time giving the one whose `need` is least. A need comes from
/// the books that no other remaining library holds, and must not fall as there come to be more of them.
pub fn least_needed_first<'a>(
    instance: &'a Instance,
    libraries: &[LibraryId],
    need: impl Fn(LibraryId, &mut dyn Iterator<Item = BookId>) -> f64 + 'a,
) -> impl Iterator<Item = LibraryId> + 'a {
    let mut holders = vec![Holders::default(); instance.book_count()];
    for &library in libraries {
        instance.books(library).iter().for_each(|&book| holders[book as usize].add(library));
    }
    let rank = move |library: LibraryId, holders: &[Holders]| {
        let books = instance.books(library).iter().copied();
        let key = need(library, &mut books.filter(|&book| holders[book as usize].sole().is_some()));
        Reverse(Ranked { key, item: library })
    };
    let mut remaining: BinaryHeap<_> =
        libraries.iter().map(|&library| rank(library, &holders)).collect();
    // Needs only grow, so only the least has to be brought up to date.
    std::iter::from_fn(move || {
        loop {
            let stale @ Reverse(Ranked { item: library, .. }) = remaining.pop()?;
            let fresh = rank(library, &holders);
            if fresh == stale {
                instance
                    .books(library)
                    .iter()
                    .for_each(|&book| holders[book as usize].remove(library));
                return Some(library);
            }
            remaining.push(fresh);
        }
    })
}

/// The last places have few slots, so each goes to the library that needs the fewest days for the
/// books which no earlier one holds.
pub fn neediest_first(instance: &Instance, libraries: &[LibraryId]) -> Vec<LibraryId> {
    let shipping_days = |library, alone: &mut dyn Iterator<Item = BookId>| {
        alone.count() as f64 / f64::from(instance.books_per_day(library).max(1))
    };
    let mut order: Vec<LibraryId> =
        least_needed_first(instance, libraries, shipping_days).collect();
    order.reverse();
    order
}
