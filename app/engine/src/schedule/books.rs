//! Fits books to slots after an edit, touching only the libraries concerned.
//!
//! This is greedy with one step of look-ahead. `assignment` is exact, and far slower.

use bookscan_model::{BookId, LibraryId};
use bookscan_plugin_api::Edit;
use bookscan_plugin_api::host::NONE;

use super::Schedule;

impl Schedule {
    /// Carries out an edit, or returns `None` if it is invalid.
    pub(super) fn edit_books(&mut self, edit: Edit) -> Option<()> {
        match edit {
            Edit::Ship { library, book } => {
                let shipper = *self.shippers.get(book as usize).filter(|&&one| one != library)?;
                let (_, rank) = self.tables.ranked_holders(book).find(|held| held.0 == library)?;
                if self.positions[library as usize] == NONE {
                    return None;
                }
                if shipper != NONE {
                    self.release(shipper, book);
                    self.unsettled.push(shipper);
                }
                self.take(library, book, rank);
                self.unsettled.push(library);
            }
            Edit::Drop { book } => {
                let shipper = *self.shippers.get(book as usize).filter(|&&one| one != NONE)?;
                self.release(shipper, book);
                self.freed.push((book, shipper));
            }
            _ => return None,
        }
        Some(())
    }

    pub(super) fn is_restocked(&self) -> bool {
        let log = &self.journal.shippers;
        // Only a book's first entry holds its shipper from before the trial.
        log.iter().enumerate().any(|(index, &(book, before))| {
            self.shippers[book as usize] != before && log[..index].iter().all(|e| e.0 != book)
        })
    }

    /// Gives up, and says so, as soon as the score is certain to end below `at_least`.
    pub(super) fn refit(&mut self, at_least: u64) -> bool {
        let mut unsettled = std::mem::take(&mut self.unsettled);
        for &library in &unsettled {
            self.trim(library);
        }
        for &library in &unsettled {
            if self.has_room(library) && self.fill(library) {
                self.relieve_others(library);
            }
        }
        unsettled.clear();
        self.unsettled = unsettled;
        // An offer gains at most the book's score.
        let score = |schedule: &Self, book| u64::from(schedule.tables.instance.score(book));
        let mut hope: u64 = self.freed.iter().map(|freed| score(self, freed.0)).sum();
        for index in 0..self.freed.len() {
            if self.score + hope < at_least {
                return false;
            }
            let (book, barred) = self.freed[index];
            hope -= score(self, book);
            if self.shippers[book as usize] == NONE {
                self.offer(book, barred);
            }
        }
        self.freed.clear();
        true
    }

    fn has_room(&self, library: LibraryId) -> bool {
        self.shipped_counts[library as usize] < self.shelves[library as usize].slots
    }

    fn take(&mut self, library: LibraryId, book: BookId, rank: u32) {
        let shelf = self.touch(library);
        shelf.shipped_end = shelf.shipped_end.max(rank + 1);
        let score = u64::from(self.tables.instance.score(book));
        self.journal.shippers.push((book, NONE));
        self.shippers[book as usize] = library;
        self.shipped_counts[library as usize] += 1;
        self.shipped_scores[library as usize] += score;
        self.score += score;
    }

    fn release(&mut self, library: LibraryId, book: BookId) {
        self.touch(library);
        let score = u64::from(self.tables.instance.score(book));
        self.journal.shippers.push((book, library));
        self.shippers[book as usize] = NONE;
        self.shipped_counts[library as usize] -= 1;
        self.shipped_scores[library as usize] -= score;
        self.score -= score;
    }

    /// Drops a library's worst books until the rest fit.
    fn trim(&mut self, library: LibraryId) {
        let at = library as usize;
        let (instance, shelf) = (&*self.tables.instance, &mut self.shelves[at]);
        let books = instance.books(library);
        let (mut count, mut end, mut lost) = (self.shipped_counts[at], shelf.shipped_end, 0);
        while count > shelf.slots {
            end -= 1;
            let book = books[end as usize];
            if self.shippers[book as usize] == library {
                self.shippers[book as usize] = NONE;
                self.journal.shippers.push((book, library));
                if self.signed_holders[book as usize] > 1 {
                    self.freed.push((book, NONE));
                }
                lost += u64::from(instance.score(book));
                count -= 1;
            }
        }
        shelf.shipped_end = end;
        // An unsigned library is not told of freed books, so it must start afresh.
        shelf.first_free = if shelf.slots == 0 { 0 } else { shelf.first_free.min(end) };
        self.shipped_counts[at] = count;
        self.shipped_scores[at] -= lost;
        self.score -= lost;
    }

    /// Takes a library's best unscanned books while it has room. Says if it has just run out of them.
    fn fill(&mut self, library: LibraryId) -> bool {
        let at = library as usize;
        let (instance, shelf) = (&*self.tables.instance, &mut self.shelves[at]);
        let books = instance.books(library);
        let (mut count, mut rank, mut gained) = (self.shipped_counts[at], shelf.first_free, 0);
        while count < shelf.slots && (rank as usize) < books.len() {
            let book = books[rank as usize];
            rank += 1;
            if self.shippers[book as usize] == NONE {
                self.shippers[book as usize] = library;
                self.journal.shippers.push((book, NONE));
                shelf.shipped_end = shelf.shipped_end.max(rank);
                gained += u64::from(instance.score(book));
                count += 1;
            }
        }
        let advanced = std::mem::replace(&mut shelf.first_free, rank) < rank;
        self.shipped_counts[at] = count;
        self.shipped_scores[at] += gained;
        self.score += gained;
        advanced && count < shelf.slots
    }

    /// Spends spare slots on books of full libraries, which can then ship something else.
    fn relieve_others(&mut self, library: LibraryId) {
        for rank in 0..self.tables.instance.books(library).len() {
            let book = self.tables.instance.books(library)[rank];
            let shipper = self.shippers[book as usize];
            if shipper == library || shipper == NONE || self.has_room(shipper) {
                continue;
            }
            let first_free = self.shelves[shipper as usize].first_free as usize;
            if first_free < self.tables.instance.books(shipper).len() {
                self.release(shipper, book);
                self.take(library, book, rank as u32);
                self.fill(shipper);
                if !self.has_room(library) {
                    return;
                }
            }
        }
    }

    /// Gives an unscanned book to the signed holder that loses least by it, if that is a gain. The
    /// book that makes way is offered in turn.
    fn offer(&mut self, mut book: BookId, mut barred: LibraryId) {
        /// Longer chains gain next to nothing, and cost much where slots bind everywhere.
        const LONGEST_CHAIN: usize = 4;
        for _ in 0..LONGEST_CHAIN {
            let instance = &*self.tables.instance;
            let (mut taker, mut least, mut passed_over) = (None, instance.score(book), false);
            for (holder, rank) in self.tables.ranked_holders(book) {
                let shelf = &self.shelves[holder as usize];
                if shelf.slots == 0 {
                    continue;
                }
                passed_over |= rank < shelf.first_free;
                if holder == barred {
                    continue;
                }
                if self.has_room(holder) {
                    return self.take(holder, book, rank);
                }
                if rank < shelf.shipped_end {
                    let shipped = instance.books(holder)[..shelf.shipped_end as usize].iter();
                    let worst = shipped.rev().find(|&&b| self.shippers[b as usize] == holder);
                    if let Some(&worst) = worst.filter(|&&worst| instance.score(worst) < least) {
                        (taker, least) = (Some((holder, rank, worst)), instance.score(worst));
                    }
                }
            }
            let Some((holder, rank, worst)) = taker else {
                return if passed_over {
                    self.note_unscanned(book)
                };
            };
            self.release(holder, worst);
            self.take(holder, book, rank);
            self.tighten(holder);
            (book, barred) = (worst, holder);
        }
        self.note_unscanned(book);
    }

    fn tighten(&mut self, library: LibraryId) {
        let (books, shelf) =
            (self.tables.instance.books(library), &mut self.shelves[library as usize]);
        while self.shippers[books[shelf.shipped_end as usize - 1] as usize] != library {
            shelf.shipped_end -= 1;
        }
    }

    fn note_unscanned(&mut self, book: BookId) {
        for index in 0..self.tables.instance.holders(book).len() {
            let (holder, rank) = self.tables.ranked_holder(book, index);
            if rank < self.shelves[holder as usize].first_free {
                self.touch(holder).first_free = rank;
            }
        }
    }
}
