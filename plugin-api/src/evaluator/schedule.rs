//! The state of a schedule, and the journal from which it is restored.

use std::ops::Range;
use std::sync::Arc;

use super::problem::Problem;
use crate::host::{NONE, ScheduleArrays};
use crate::{BookId, Edit, LibraryId};

/// A library's slots, and where to look in its list.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Slots {
    /// No more than it has books; 0 if it is unsigned.
    pub usable: u32,
    /// No book before this rank is unscanned.
    pub first_free: u32,
    /// No book from this rank on is shipped by the library.
    pub shipped_end: u32,
    pub in_journal: bool,
}

/// A library as it was before a trial.
#[derive(Debug, Clone, Copy)]
pub(super) struct SavedLibrary {
    pub library: LibraryId,
    pub slots: Slots,
    pub shipped_count: u32,
    pub shipped_score: u64,
}

/// The state before the trial.
#[derive(Debug, Clone, Default)]
pub(super) struct Journal {
    pub score: u64,
    pub ceiling: u64,
    pub order: Vec<LibraryId>,
    pub ready_days: Vec<u32>,
    /// The positions that may differ from those above.
    pub dirty: Option<Range<usize>>,
    /// Each change of a book's shipper, with the earlier one.
    pub shippers: Vec<(BookId, LibraryId)>,
    pub libraries: Vec<SavedLibrary>,
}

/// The journals of the trials that make up a draft, end to end.
#[derive(Debug, Clone, Default)]
pub(super) struct Draft {
    pub steps: Vec<DraftStep>,
    pub edits: Vec<Edit>,
    /// Of each step's order and ready days, only the dirty positions.
    pub order: Vec<LibraryId>,
    pub ready_days: Vec<u32>,
    pub shippers: Vec<(BookId, LibraryId)>,
    pub libraries: Vec<SavedLibrary>,
}

/// One trial of a draft: the state before it, and where its parts of the draft's lists begin.
#[derive(Debug, Clone)]
pub(super) struct DraftStep {
    pub score: u64,
    pub ceiling: u64,
    pub signed: usize,
    pub dirty: Option<Range<usize>>,
    pub edits_from: usize,
    pub order_from: usize,
    pub shippers_from: usize,
    pub libraries_from: usize,
}

/// An order of libraries with a shipper for each scanned book.
#[derive(Debug)]
pub struct Schedule<P> {
    pub(super) problem: Arc<P>,
    pub(super) score: u64,
    /// What the slots would score if no book were shared.
    pub(super) ceiling: u64,
    pub(super) order: Vec<LibraryId>,
    pub(super) ready_days: Vec<u32>,
    pub(super) positions: Vec<u32>,
    pub(super) shippers: Vec<LibraryId>,
    /// By book: how many signed libraries held it before this trial.
    pub(super) signed_holders: Vec<u32>,
    pub(super) shipped_counts: Vec<u32>,
    pub(super) shipped_scores: Vec<u64>,
    pub(super) slots: Vec<Slots>,
    pub(super) journal: Journal,
    pub(super) draft: Draft,
    /// Libraries whose books must be refitted.
    pub(super) unsettled: Vec<LibraryId>,
    /// Books to offer to other holders, each with the library that may not take it back.
    pub(super) freed: Vec<(BookId, LibraryId)>,
}

impl<P: Problem> Schedule<P> {
    /// An empty schedule.
    pub fn new(problem: Arc<P>) -> Self {
        let (books, libraries) =
            (problem.arrays().scores.len(), problem.arrays().signup_days.len());
        Self {
            problem,
            score: 0,
            ceiling: 0,
            order: Vec::new(),
            ready_days: Vec::new(),
            positions: vec![NONE; libraries],
            shippers: vec![NONE; books],
            signed_holders: vec![0; books],
            shipped_counts: vec![0; libraries],
            shipped_scores: vec![0; libraries],
            slots: vec![Slots::default(); libraries],
            journal: Journal::default(),
            draft: Draft::default(),
            unsettled: Vec::new(),
            freed: Vec::new(),
        }
    }

    pub fn problem(&self) -> &Arc<P> {
        &self.problem
    }

    #[inline]
    pub fn score(&self) -> u64 {
        self.score
    }

    #[inline]
    pub fn order(&self) -> &[LibraryId] {
        &self.order
    }

    pub fn shipped_count(&self, library: LibraryId) -> usize {
        self.shipped_counts[library as usize] as usize
    }

    pub fn is_scanned(&self, book: BookId) -> bool {
        self.shippers[book as usize] != NONE
    }

    /// The books that a library ships, best first.
    pub fn shipments(&self, library: LibraryId) -> impl Iterator<Item = BookId> {
        let shipped_end = self.slots[library as usize].shipped_end as usize;
        let books = self.problem.books(library)[..shipped_end].iter().copied();
        books.filter(move |&book| self.shippers[book as usize] == library)
    }

    #[inline]
    pub fn arrays(&self) -> ScheduleArrays<'_> {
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

    /// Keeps the draft, and lets free slots take what they can: as [`Schedule::restore`] would from
    /// a copy of this schedule, without the copying.
    pub fn settle(&mut self) {
        self.commit();
        for position in 0..self.order.len() {
            let library = self.order[position];
            self.touch(library).first_free = 0;
            self.unsettled.push(library);
        }
        self.refit(0);
        self.keep();
    }

    /// Becomes these libraries with these books, which must all ship in time and not repeat. With
    /// `fills_slots`, free slots then take what they can.
    pub fn restore<'a>(
        &mut self,
        sections: impl Iterator<Item = (LibraryId, &'a [BookId])>,
        fills_slots: bool,
    ) {
        self.commit();
        self.shippers.fill(NONE);
        self.signed_holders.fill(0);
        for library in self.order.drain(..).map(|library| library as usize) {
            (self.positions[library], self.slots[library]) = (NONE, Slots::default());
            (self.shipped_counts[library], self.shipped_scores[library]) = (0, 0);
        }
        (self.score, self.ceiling) = (0, 0);
        for (library, books) in sections {
            self.order.push(library);
            books.iter().for_each(|&book| self.shippers[book as usize] = library);
            let score: u64 = books.iter().map(|&book| u64::from(self.problem.score(book))).sum();
            self.shipped_counts[library as usize] = books.len() as u32;
            self.shipped_scores[library as usize] = score;
            self.score += score;
            let is_shipped = |&book: &BookId| self.shippers[book as usize] == library;
            let last = self.problem.books(library).iter().rposition(is_shipped);
            self.slots[library as usize].shipped_end = last.map_or(0, |rank| rank as u32 + 1);
        }
        self.journal.dirty = Some(0..usize::MAX);
        self.retime();
        if !fills_slots {
            self.unsettled.clear();
        }
        self.refit(0);
        self.keep();
    }

    /// Becomes what another schedule was before its draft and its trial. Both must be of one problem.
    pub fn copy_base_of(&mut self, other: &Self) {
        (self.score, self.ceiling) = (other.score, other.ceiling);
        self.order.clone_from(&other.order);
        self.ready_days.clone_from(&other.ready_days);
        self.positions.clone_from(&other.positions);
        self.shippers.clone_from(&other.shippers);
        self.signed_holders.clone_from(&other.signed_holders);
        self.shipped_counts.clone_from(&other.shipped_counts);
        self.shipped_scores.clone_from(&other.shipped_scores);
        self.slots.clone_from(&other.slots);
        self.journal.clone_from(&other.journal);
        self.draft.clone_from(&other.draft);
        self.roll_back();
    }

    /// Journals a library before its first change in a trial.
    #[inline]
    pub(super) fn touch(&mut self, library: LibraryId) -> &mut Slots {
        let at = library as usize;
        let slots = &mut self.slots[at];
        if !slots.in_journal {
            self.journal.libraries.push(SavedLibrary {
                library,
                slots: *slots,
                shipped_count: self.shipped_counts[at],
                shipped_score: self.shipped_scores[at],
            });
            slots.in_journal = true;
        }
        slots
    }
}
