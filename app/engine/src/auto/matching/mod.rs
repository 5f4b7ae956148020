//! Exact book assignment, kept up to date as libraries' slots change, with undo.
//!
//! A library with slots for all its books just covers them. Each other signed library has a *seat*
//! in a small graph, with an edge to every seat that ships a book which it also holds. One slot more
//! or less, or one book more or less, changes the optimum along a single path in that graph; `paths`
//! finds it with bit sets.

mod paths;

use std::sync::Arc;

use bookscan_model::statistics::most_signups;
use bookscan_model::{BookId, LibraryId, Submission};
use bookscan_plugin_api::evaluator::Problem;

use crate::schedule::Tables;

/// Owners of a book that are not seats.
const FREE: u32 = u32::MAX;
const COVERED: u32 = u32::MAX - 1;
const NO_SEAT: u32 = u32::MAX;
/// The edge counts take four bytes for each pair of seats.
const MOST_SEATS: usize = 4096;

#[derive(Debug, Clone, Copy, Default)]
struct Seat {
    library: LibraryId,
    shipped: u32,
    /// No book before this rank is free.
    first_free: u32,
    /// No book from this rank on is shipped from here.
    shipped_end: u32,
}

enum UndoRecord {
    Owner(BookId, u32),
    Slots(LibraryId, u32),
    Covered(LibraryId),
    Uncovered(LibraryId),
    Seated(LibraryId),
    Unseated(LibraryId, u32),
}

pub struct Matching {
    tables: Arc<Tables>,
    score: u64,
    /// Work since it was last taken, in the workers' units.
    pub work: usize,
    /// By book.
    owners: Vec<u32>,
    covers: Vec<u32>,
    /// By library.
    slots: Vec<u32>,
    seat_of: Vec<u32>,
    seats: Vec<Seat>,
    occupied: Vec<bool>,
    graph: paths::Graph,
    journal: Vec<UndoRecord>,
    scratch: Vec<u32>,
}

impl Matching {
    /// `None` if too many libraries could bind at once.
    pub fn seats_needed(tables: &Tables) -> Option<usize> {
        let instance = &tables.instance;
        let signups = instance.libraries().map(|library| instance.signup_days(library));
        let instant = signups.clone().filter(|&days| days == 0).count();
        let quickest = signups.filter(|&days| days > 0).min().unwrap_or(1);
        let in_tail = (tables.horizon.tail_days() / quickest) as usize + 2 + instant;
        // While one schedule turns into another, the binding libraries of both may be seated.
        let seats = (2 * in_tail.min(most_signups(instance))).min(instance.library_count());
        (seats <= MOST_SEATS).then_some(seats)
    }

    /// With nothing signed, unless the seats would be too many.
    pub fn new(tables: &Arc<Tables>) -> Option<Self> {
        Self::seats_needed(tables).map(|seats| Self::with_seats(tables, seats))
    }

    fn with_seats(tables: &Arc<Tables>, seats: usize) -> Self {
        let instance = &tables.instance;
        Self {
            tables: Arc::clone(tables),
            score: 0,
            work: 0,
            owners: vec![FREE; instance.book_count()],
            covers: vec![0; instance.book_count()],
            slots: vec![0; instance.library_count()],
            seat_of: vec![NO_SEAT; instance.library_count()],
            seats: vec![Seat::default(); seats],
            occupied: vec![false; seats],
            graph: paths::Graph::new(seats),
            journal: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// Starts afresh from these slots and the best books for them, which is quicker than arriving
    /// there slot by slot.
    pub fn load(&mut self, slots: &[(LibraryId, usize)], best: &Submission) {
        let tables = Arc::clone(&self.tables);
        *self = Self::with_seats(&tables, self.seats.len());
        let mut seat = 0;
        for &(library, slots) in slots.iter().filter(|signed| signed.1 > 0) {
            self.slots[library as usize] = slots as u32;
            if slots == tables.instance.books(library).len() {
                self.cover(library, &mut Vec::new());
            } else {
                self.attach(library, seat);
                seat += 1;
            }
        }
        for (library, books) in best.sections() {
            let seat = self.seat_of[library as usize];
            if seat != NO_SEAT {
                books.iter().for_each(|&book| self.move_book(book, seat));
            }
        }
        self.keep();
    }

    pub fn score(&self) -> u64 {
        self.score
    }

    pub fn slots(&self, library: LibraryId) -> usize {
        self.slots[library as usize] as usize
    }

    /// Gives a library this many usable slots (0 unsigns it), and restores the optimum.
    pub fn set_slots(&mut self, library: LibraryId, slots: usize) {
        let (before, size) = (self.slots(library), self.tables.instance.books(library).len());
        if slots == before {
            return;
        }
        self.journal.push(UndoRecord::Slots(library, before as u32));
        let is_partial = |slots| 0 < slots && slots < size;
        if is_partial(before) && is_partial(slots) {
            self.slots[library as usize] = slots as u32;
            return self.refit(self.seat_of[library as usize]);
        }
        let mut loose = std::mem::take(&mut self.scratch);
        if is_partial(before) {
            self.unseat(library, &mut loose);
        } else if before > 0 {
            self.uncover(library, &mut loose);
        }
        if slots == size {
            loose.clear();
            self.cover(library, &mut loose);
            for &seat in &loose {
                self.grow(seat);
            }
        } else {
            loose.iter().for_each(|&book| self.place(book));
        }
        loose.clear();
        self.scratch = loose;
        self.slots[library as usize] = slots as u32;
        if is_partial(slots) {
            let seat = self.occupied.iter().position(|&taken| !taken).unwrap_or_default() as u32;
            self.journal.push(UndoRecord::Seated(library));
            self.attach(library, seat);
            self.refit(seat);
        }
    }

    /// Forgets how to undo.
    pub fn keep(&mut self) {
        self.journal.clear();
    }

    /// Goes back to the last [`Matching::keep`].
    pub fn undo(&mut self) {
        while let Some(entry) = self.journal.pop() {
            match entry {
                UndoRecord::Owner(book, owner) => self.move_book(book, owner),
                UndoRecord::Slots(library, slots) => self.slots[library as usize] = slots,
                UndoRecord::Covered(library) => self.count_covers(library, -1),
                UndoRecord::Uncovered(library) => self.count_covers(library, 1),
                UndoRecord::Seated(library) => self.detach(library),
                UndoRecord::Unseated(library, seat) => self.attach(library, seat),
            }
        }
    }

    /// What each of a library's books would add if it had a slot for it: the book's score, or less
    /// if another signed holder could ship it at the cost of that holder's threshold.
    pub fn worths(&self, library: LibraryId, thresholds: &[u32]) -> impl Iterator<Item = u32> {
        let instance = &self.tables.instance;
        let own_cover = u32::from(self.slots(library) == instance.books(library).len());
        instance.books(library).iter().map(move |&book| {
            if self.covers[book as usize] > own_cover {
                return 0;
            }
            let others = instance.holders(book).iter().filter(|&&holder| holder != library);
            let costs =
                others.filter_map(|&holder| thresholds.get(self.seat_of[holder as usize] as usize));
            costs.fold(instance.score(book), |worth, &cost| worth.min(cost))
        })
    }

    fn refit(&mut self, seat: u32) {
        while self.spare_slots(seat) < 0 {
            self.shrink(seat);
        }
        while self.spare_slots(seat) > 0 && self.grow(seat) {}
    }

    fn spare_slots(&self, seat: u32) -> i64 {
        let seat = &self.seats[seat as usize];
        i64::from(self.slots[seat.library as usize]) - i64::from(seat.shipped)
    }

    fn count_covers(&mut self, library: LibraryId, change: i32) {
        let books = self.tables.instance.books(library);
        for &book in books {
            self.covers[book as usize] = self.covers[book as usize].wrapping_add_signed(change);
        }
        self.work += 2 * books.len();
    }

    /// Lists a seat for each book that it loses.
    fn cover(&mut self, library: LibraryId, robbed: &mut Vec<u32>) {
        self.journal.push(UndoRecord::Covered(library));
        self.count_covers(library, 1);
        for rank in 0..self.tables.instance.books(library).len() {
            let book = self.tables.instance.books(library)[rank];
            match self.owners[book as usize] {
                COVERED => continue,
                FREE => {}
                seat => robbed.push(seat),
            }
            self.set_owner(book, COVERED);
        }
    }

    fn uncover(&mut self, library: LibraryId, freed: &mut Vec<BookId>) {
        self.journal.push(UndoRecord::Uncovered(library));
        self.count_covers(library, -1);
        let books = self.tables.instance.books(library).iter();
        freed.extend(books.filter(|&&book| self.covers[book as usize] == 0));
        freed.iter().for_each(|&book| self.set_owner(book, FREE));
    }

    fn unseat(&mut self, library: LibraryId, freed: &mut Vec<BookId>) {
        let seat = self.seat_of[library as usize];
        let books = self.tables.instance.books(library).iter();
        freed.extend(books.filter(|&&book| self.owners[book as usize] == seat));
        freed.iter().for_each(|&book| self.set_owner(book, FREE));
        self.journal.push(UndoRecord::Unseated(library, seat));
        self.detach(library);
    }

    fn attach(&mut self, library: LibraryId, seat: u32) {
        (self.seat_of[library as usize], self.occupied[seat as usize]) = (seat, true);
        self.seats[seat as usize] = Seat { library, ..Seat::default() };
        self.graph.include(seat);
        self.count_edges(library, seat, 1);
    }

    fn detach(&mut self, library: LibraryId) {
        let seat = std::mem::replace(&mut self.seat_of[library as usize], NO_SEAT);
        self.occupied[seat as usize] = false;
        self.count_edges(library, seat, -1);
    }

    fn count_edges(&mut self, library: LibraryId, seat: u32, change: i32) {
        let books = self.tables.instance.books(library);
        for owner in
            books.iter().map(|&book| self.owners[book as usize]).filter(|&owner| owner < COVERED)
        {
            self.graph.add(seat, owner, change);
        }
        self.work += 4 * books.len();
    }

    fn set_owner(&mut self, book: BookId, owner: u32) {
        self.journal.push(UndoRecord::Owner(book, self.owners[book as usize]));
        self.move_book(book, owner);
    }

    fn move_book(&mut self, book: BookId, to: u32) {
        let from = std::mem::replace(&mut self.owners[book as usize], to);
        let score = u64::from(self.tables.instance.score(book));
        self.score =
            self.score + if from == FREE { score } else { 0 } - if to == FREE { score } else { 0 };
        self.work += 50;
        for (holder, rank) in self.tables.ranked_holders(book) {
            let at = self.seat_of[holder as usize];
            let Some(seat) = self.seats.get_mut(at as usize) else { continue };
            if at == from {
                seat.shipped -= 1;
            } else if from < COVERED {
                self.graph.add(at, from, -1);
            }
            if at == to {
                seat.shipped += 1;
                seat.shipped_end = seat.shipped_end.max(rank + 1);
            } else if to < COVERED {
                self.graph.add(at, to, 1);
            } else if to == FREE {
                seat.first_free = seat.first_free.min(rank);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn agrees_with_the_assignment_from_scratch_through_changes_and_undos() {
        for seed in 0..300 {
            let recipe = bookscan_model::generator::Recipe {
                books: 40,
                libraries: 9,
                days: 12,
                library_size: [1, 20],
                signup_days: [1, 3],
                books_per_day: [1, 2],
                seed,
                ..Default::default()
            };
            let instance = Arc::new(recipe.generate().unwrap());
            let mut matching = Matching::new(&Tables::new(Arc::clone(&instance))).unwrap();
            let (mut random, mut kept) = (crate::task::random_stream(seed, 0), 0);
            for _ in 0..20 {
                let length = random.random_range(0..=9);
                let order = rand::seq::index::sample(&mut random, 9, length);
                let order: Vec<LibraryId> =
                    order.iter().map(|library| library as LibraryId).collect();
                let (mut slots, mut day) = ([0; 9], 0);
                for &library in &order {
                    day += u64::from(instance.signup_days(library));
                    slots[library as usize] = instance.usable_slots(library, day);
                }
                instance.libraries().for_each(|l| matching.set_slots(l, slots[l as usize]));
                assert_eq!(matching.score(), crate::schedule::best_books(&instance, &order).score);
                if random.random_bool(0.5) {
                    matching.keep();
                    kept = matching.score();
                } else {
                    matching.undo();
                    assert_eq!(matching.score(), kept);
                }
            }
        }
    }
}
