//! Who among a set of libraries holds a book, and the order in which such a set should sign up.

use std::cmp::Reverse;

use bookscan_model::{Instance, LibraryId};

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

    #[inline]
    pub fn sole(self) -> Option<u32> {
        (self.count == 1).then_some(self.xor)
    }
}

/// The last libraries have few slots, so those with the least to ship alone go there.
pub fn neediest_first(instance: &Instance, libraries: &[LibraryId]) -> Vec<LibraryId> {
    let mut holders = vec![Holders::default(); instance.book_count()];
    for &library in libraries {
        instance.books(library).iter().for_each(|&book| holders[book as usize].add(library));
    }
    let mut order = libraries.to_vec();
    order.sort_by_cached_key(|&library| {
        let alone =
            instance.books(library).iter().filter(|&&book| holders[book as usize].sole().is_some());
        let days = alone.count().div_ceil(instance.books_per_day(library).max(1) as usize);
        Reverse((days, instance.shipping_days(library)))
    });
    order
}
