//! The schedule that moves work on: scored incrementally, and undone from a journal.
//!
//! A trial is [`Schedule::apply`], then [`Schedule::keep`] or [`Schedule::undo`]. `order` carries
//! out the edits and finds the libraries whose slots change; `books` refits only those. Buffers
//! are reused, so a trial allocates nothing once they have grown.

mod books;
mod order;

use std::ops::Range;
use std::sync::Arc;

use bookscan_model::{BookId, Instance, LibraryId, Submission};
use bookscan_plugin_api::Edit;
use bookscan_plugin_api::host::{NONE, ScheduleArrays};

use crate::Solution;
use crate::tables::Tables;

/// What applying some edits came to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trial {
    /// An edit breaks a rule.
    Invalid,
    /// The edits leave everything as it was.
    Unchanged,
    /// Scoring was cut short, once it was certain to end below the score that was asked for.
    Hopeless,
    /// The new score.
    Scored(u64),
}

/// A library's slots, and where to look in its list.
#[derive(Debug, Clone, Copy, Default)]
struct Shelf {
    /// Usable slots; 0 if unsigned.
    slots: u32,
    /// No book before this rank is unscanned.
    first_free: u32,
    /// No book from this rank on is shipped by the library.
    shipped_end: u32,
    in_journal: bool,
}

/// An order of libraries with a shipper for each scanned book.
#[derive(Debug)]
pub struct Schedule {
    tables: Arc<Tables>,
    score: u64,
    /// What the slots would score if no book were shared.
    ceiling: u64,
    order: Vec<LibraryId>,
    ready_days: Vec<u32>,
    positions: Vec<u32>,
    shippers: Vec<LibraryId>,
    /// By book: how many signed libraries held it before this trial.
    signed_holders: Vec<u32>,
    shipped_counts: Vec<u32>,
    shipped_scores: Vec<u64>,
    shelves: Vec<Shelf>,
    journal: Journal,
    /// Libraries whose books must be refitted.
    unsettled: Vec<LibraryId>,
    /// Books to offer to other holders, each with the library that may not take it back.
    freed: Vec<(BookId, LibraryId)>,
}

/// The state before the trial.
#[derive(Debug, Default)]
struct Journal {
    score: u64,
    ceiling: u64,
    order: Vec<LibraryId>,
    ready_days: Vec<u32>,
    /// The positions that may differ from those above.
    dirty: Option<Range<usize>>,
    shippers: Vec<(BookId, LibraryId)>,
    libraries: Vec<(LibraryId, Shelf, u32, u64)>,
}

impl Schedule {
    /// An empty schedule.
    pub fn new(instance: Arc<Instance>) -> Self {
        Self::with_tables(Tables::new(instance))
    }

    pub(crate) fn with_tables(tables: Arc<Tables>) -> Self {
        let libraries = tables.instance.library_count();
        Self {
            score: 0,
            ceiling: 0,
            order: Vec::new(),
            ready_days: Vec::new(),
            positions: vec![NONE; libraries],
            shippers: vec![NONE; tables.instance.book_count()],
            signed_holders: vec![0; tables.instance.book_count()],
            shipped_counts: vec![0; libraries],
            shipped_scores: vec![0; libraries],
            shelves: vec![Shelf::default(); libraries],
            journal: Journal::default(),
            unsettled: Vec::new(),
            freed: Vec::new(),
            tables,
        }
    }

    /// The score.
    pub fn score(&self) -> u64 {
        self.score
    }

    /// The signed libraries.
    pub fn order(&self) -> &[LibraryId] {
        &self.order
    }

    /// How many books a library ships.
    pub fn shipped_count(&self, library: LibraryId) -> usize {
        self.shipped_counts[library as usize] as usize
    }

    /// Whether some library ships a book.
    pub fn is_scanned(&self, book: BookId) -> bool {
        self.shippers[book as usize] != NONE
    }

    /// Becomes a solution, with any free slots filled.
    pub fn load(&mut self, solution: &Solution) {
        self.shippers.fill(NONE);
        self.signed_holders.fill(0);
        for library in self.order.drain(..).map(|library| library as usize) {
            (self.positions[library], self.shelves[library]) = (NONE, Shelf::default());
            (self.shipped_counts[library], self.shipped_scores[library]) = (0, 0);
        }
        (self.score, self.ceiling) = (solution.score, 0);
        let instance = &self.tables.instance;
        for (library, books) in solution.submission.sections() {
            self.order.push(library);
            books.iter().for_each(|&book| self.shippers[book as usize] = library);
            self.shipped_counts[library as usize] = books.len() as u32;
            self.shipped_scores[library as usize] = instance.total(books);
            let last =
                instance.books(library).iter().rposition(|&b| self.shippers[b as usize] == library);
            self.shelves[library as usize].shipped_end = last.map_or(0, |rank| rank as u32 + 1);
        }
        self.journal.dirty = Some(0..usize::MAX);
        self.retime();
        self.refit(0);
        self.keep();
    }

    /// The schedule as a submission.
    pub fn solution(&self) -> Solution {
        let mut submission = Submission::default();
        for &library in &self.order {
            let shipped_end = self.shelves[library as usize].shipped_end as usize;
            let books = self.tables.instance.books(library)[..shipped_end].iter().copied();
            let shipped = books.filter(|&book| self.shippers[book as usize] == library);
            submission.push_if_shipping(library, shipped);
        }
        debug_assert_eq!(self.tables.instance.total(submission.all_books()), self.score);
        Solution { submission, score: self.score }
    }

    /// Starts a trial, which may be cut short once it cannot score `at_least`. Whatever the result,
    /// follow with [`Schedule::undo`], or with [`Schedule::keep`] if it is [`Trial::Scored`].
    pub fn apply(&mut self, edits: &[Edit], at_least: u64) -> Trial {
        let mut retimed = true;
        for &edit in edits {
            let on_books = matches!(edit, Edit::Ship { .. } | Edit::Drop { .. });
            if on_books && !retimed {
                self.retime();
                self.refit(0);
            }
            retimed = on_books;
            if (if on_books { self.edit_books(edit) } else { self.edit_order(edit) }).is_none() {
                return Trial::Invalid;
            }
        }
        if !retimed {
            self.retime();
        }
        let reordered = self.is_reordered();
        if reordered && self.ceiling < at_least {
            return Trial::Hopeless;
        }
        if !self.refit(if reordered { at_least } else { 0 }) {
            return Trial::Hopeless;
        }
        self.check_score();
        if reordered || self.is_restocked() { Trial::Scored(self.score) } else { Trial::Unchanged }
    }

    /// What some edits would add to the score, or `None` if one is invalid.
    pub fn evaluate(&mut self, edits: &[Edit]) -> Option<i64> {
        let trial = self.apply(edits, 0);
        self.undo();
        match trial {
            Trial::Scored(score) => Some(score as i64 - self.score as i64),
            Trial::Unchanged => Some(0),
            Trial::Invalid | Trial::Hopeless => None,
        }
    }

    /// Ends a trial and keeps its result.
    pub fn keep(&mut self) {
        self.keep_order();
        self.journal.shippers.clear();
        for (library, before, ..) in self.journal.libraries.drain(..) {
            let shelf = &mut self.shelves[library as usize];
            shelf.in_journal = false;
            let change = i32::from(shelf.slots > 0) - i32::from(before.slots > 0);
            for &book in self.tables.instance.books(library).iter().take_while(|_| change != 0) {
                let holders = &mut self.signed_holders[book as usize];
                *holders = holders.wrapping_add_signed(change);
            }
        }
        (self.journal.score, self.journal.ceiling) = (self.score, self.ceiling);
    }

    /// Ends a trial and restores what was before it.
    pub fn undo(&mut self) {
        self.undo_order();
        for (book, shipper) in self.journal.shippers.drain(..).rev() {
            self.shippers[book as usize] = shipper;
        }
        for (library, shelf, count, score) in self.journal.libraries.drain(..) {
            self.shelves[library as usize] = shelf;
            self.shipped_counts[library as usize] = count;
            self.shipped_scores[library as usize] = score;
        }
        (self.score, self.ceiling) = (self.journal.score, self.journal.ceiling);
        self.unsettled.clear();
        self.freed.clear();
    }

    pub(crate) fn arrays(&self) -> ScheduleArrays<'_> {
        ScheduleArrays {
            score: self.score,
            order: &self.order,
            ready_days: &self.ready_days,
            positions: &self.positions,
            shipped_counts: &self.shipped_counts,
            shipped_scores: &self.shipped_scores,
            shippers: &self.shippers,
        }
    }

    /// Journals a library before its first change in a trial.
    fn touch(&mut self, library: LibraryId) -> &mut Shelf {
        let at = library as usize;
        let shelf = &mut self.shelves[at];
        if !shelf.in_journal {
            let before = (library, *shelf, self.shipped_counts[at], self.shipped_scores[at]);
            self.journal.libraries.push(before);
            shelf.in_journal = true;
        }
        shelf
    }

    /// Debug builds compare every incremental score with a full one, where that is affordable.
    fn check_score(&self) {
        const SMALL: usize = 2000;
        if cfg!(debug_assertions) && self.tables.instance.holding_count() <= SMALL {
            let report = bookscan_model::judge(&self.tables.instance, &self.solution().submission);
            assert_eq!(report.score(), Some(self.score), "{:?}", report.findings);
        }
    }
}
