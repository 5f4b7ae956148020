//! The libraries that a search has placed, and the books that are sure to be scanned.

use bookscan_model::{BookId, Instance, LibraryId};

#[derive(Clone, Copy)]
pub struct Placement {
    pub library: LibraryId,
    pub slots: usize,
}

pub struct Placed<'a> {
    instance: &'a Instance,
    /// In the order of placing.
    pub all: Vec<Placement>,
    /// Those with fewer slots than books.
    pub binding: Vec<Placement>,
    /// By book: how many of the others hold it.
    covers: Vec<u32>,
    pub covered_score: u64,
}

impl<'a> Placed<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let covers = vec![0; instance.book_count()];
        Self { instance, all: Vec::new(), binding: Vec::new(), covers, covered_score: 0 }
    }

    #[inline]
    pub fn is_covered(&self, book: BookId) -> bool {
        self.covers[book as usize] > 0
    }

    pub fn libraries(&self) -> impl DoubleEndedIterator<Item = LibraryId> {
        self.all.iter().map(|placement| placement.library)
    }

    pub fn push(&mut self, library: LibraryId, slots: usize) {
        let (placement, books) = (Placement { library, slots }, self.instance.books(library));
        self.all.push(placement);
        if slots < books.len() {
            return self.binding.push(placement);
        }
        for &book in books {
            let cover = &mut self.covers[book as usize];
            self.covered_score += u64::from(*cover == 0) * u64::from(self.instance.score(book));
            *cover += 1;
        }
    }

    pub fn pop(&mut self) {
        let Some(Placement { library, slots }) = self.all.pop() else { return };
        let books = self.instance.books(library);
        if slots < books.len() {
            self.binding.pop();
            return;
        }
        for &book in books {
            let cover = &mut self.covers[book as usize];
            *cover -= 1;
            self.covered_score -= u64::from(*cover == 0) * u64::from(self.instance.score(book));
        }
    }
}
