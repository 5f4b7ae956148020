//! Fits books to slots after an edit, touching only the libraries concerned.
//!
//! This is greedy with one step of look-ahead. The engine's `assignment` is exact, and far slower.

use super::problem::Problem;
use super::schedule::Schedule;
use crate::host::NONE;
use crate::invalid::Reason;
use crate::{BookId, LibraryId};

impl<P: Problem> Schedule<P> {
    /// Carries out [`Edit::Ship`](crate::Edit::Ship).
    pub(super) fn ship(&mut self, library: LibraryId, book: BookId) -> Result<(), Reason> {
        let shipper = self.shipper(book)?;
        if self.position(library)? == NONE {
            return Err(Reason::NotSigned);
        } else if shipper == library {
            return Err(Reason::AlreadyShipped);
        }
        let held = self.problem.ranked_holders(book).find(|&(holder, _)| holder == library);
        let (_, rank) = held.ok_or(Reason::NotHeld)?;
        if shipper != NONE {
            self.release(shipper, book);
            self.unsettled.push(shipper);
        }
        self.take(library, book, rank);
        self.unsettled.push(library);
        Ok(())
    }

    /// Carries out [`Edit::Drop`](crate::Edit::Drop).
    pub(super) fn drop_book(&mut self, book: BookId) -> Result<(), Reason> {
        let shipper = self.shipper(book)?;
        if shipper == NONE {
            return Err(Reason::NotShipped);
        }
        self.release(shipper, book);
        self.freed.push((book, shipper));
        Ok(())
    }

    fn shipper(&self, book: BookId) -> Result<LibraryId, Reason> {
        let books = self.shippers.len();
        self.shippers.get(book as usize).copied().ok_or(Reason::NoSuchBook { books })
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
        let score = |schedule: &Self, book| u64::from(schedule.problem.score(book));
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
        self.shipped_counts[library as usize] < self.slots[library as usize].usable
    }

    fn take(&mut self, library: LibraryId, book: BookId, rank: u32) {
        let slots = self.touch(library);
        slots.shipped_end = slots.shipped_end.max(rank + 1);
        let score = u64::from(self.problem.score(book));
        self.journal.shippers.push((book, NONE));
        self.shippers[book as usize] = library;
        self.shipped_counts[library as usize] += 1;
        self.shipped_scores[library as usize] += score;
        self.score += score;
    }

    fn release(&mut self, library: LibraryId, book: BookId) {
        self.touch(library);
        let score = u64::from(self.problem.score(book));
        self.journal.shippers.push((book, library));
        self.shippers[book as usize] = NONE;
        self.shipped_counts[library as usize] -= 1;
        self.shipped_scores[library as usize] -= score;
        self.score -= score;
    }

    /// Drops a library's worst books until the rest fit.
    fn trim(&mut self, library: LibraryId) {
        let at = library as usize;
        let (problem, slots) = (&*self.problem, &mut self.slots[at]);
        let books = problem.books(library);
        let (mut count, mut end, mut lost) = (self.shipped_counts[at], slots.shipped_end, 0);
        while count > slots.usable {
            end -= 1;
            let book = books[end as usize];
            if self.shippers[book as usize] == library {
                self.shippers[book as usize] = NONE;
                self.journal.shippers.push((book, library));
                if self.signed_holders[book as usize] > 1 {
                    self.freed.push((book, NONE));
                }
                lost += u64::from(problem.score(book));
                count -= 1;
            }
        }
        slots.shipped_end = end;
        // An unsigned library is not told of freed books, so it must start afresh.
        slots.first_free = if slots.usable == 0 { 0 } else { slots.first_free.min(end) };
        self.shipped_counts[at] = count;
        self.shipped_scores[at] -= lost;
        self.score -= lost;
    }

    /// Takes a library's best unscanned books while it has room. Says if it has just run out of them.
    pub(super) fn fill(&mut self, library: LibraryId) -> bool {
        let at = library as usize;
        let (problem, slots) = (&*self.problem, &mut self.slots[at]);
        let books = problem.books(library);
        let (mut count, mut rank, mut gained) = (self.shipped_counts[at], slots.first_free, 0);
        while count < slots.usable && (rank as usize) < books.len() {
            let book = books[rank as usize];
            rank += 1;
            if self.shippers[book as usize] == NONE {
                self.shippers[book as usize] = library;
                self.journal.shippers.push((book, NONE));
                slots.shipped_end = slots.shipped_end.max(rank);
                gained += u64::from(problem.score(book));
                count += 1;
            }
        }
        let advanced = std::mem::replace(&mut slots.first_free, rank) < rank;
        self.shipped_counts[at] = count;
        self.shipped_scores[at] += gained;
        self.score += gained;
        advanced && count < slots.usable
    }

    /// Spends spare slots on books of full libraries, which can then ship something else.
    fn relieve_others(&mut self, library: LibraryId) {
        for rank in 0..self.problem.books(library).len() {
            let book = self.problem.books(library)[rank];
            let shipper = self.shippers[book as usize];
            if shipper == library || shipper == NONE || self.has_room(shipper) {
                continue;
            }
            let first_free = self.slots[shipper as usize].first_free as usize;
            if first_free < self.problem.books(shipper).len() {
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
            let problem = &*self.problem;
            let (mut taker, mut least, mut passed_over) = (None, problem.score(book), false);
            for (holder, rank) in self.problem.ranked_holders(book) {
                let slots = &self.slots[holder as usize];
                if slots.usable == 0 {
                    continue;
                }
                passed_over |= rank < slots.first_free;
                if holder == barred {
                    continue;
                }
                if self.has_room(holder) {
                    return self.take(holder, book, rank);
                }
                if rank < slots.shipped_end {
                    let shipped = problem.books(holder)[..slots.shipped_end as usize].iter();
                    let worst = shipped.rev().find(|&&b| self.shippers[b as usize] == holder);
                    if let Some(&worst) = worst.filter(|&&worst| problem.score(worst) < least) {
                        (taker, least) = (Some((holder, rank, worst)), problem.score(worst));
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
        let (books, slots) = (self.problem.books(library), &mut self.slots[library as usize]);
        while self.shippers[books[slots.shipped_end as usize - 1] as usize] != library {
            slots.shipped_end -= 1;
        }
    }

    fn note_unscanned(&mut self, book: BookId) {
        let mut next = 0;
        // The search begins anew after each find, because `touch` needs the whole schedule.
        loop {
            let holders = self.problem.ranked_holders(book).enumerate().skip(next);
            let is_passed = |&(_, (holder, rank)): &(usize, (LibraryId, u32))| {
                rank < self.slots[holder as usize].first_free
            };
            let Some((index, (holder, rank))) = { holders }.find(is_passed) else { return };
            self.touch(holder).first_free = rank;
            next = index + 1;
        }
    }
}
