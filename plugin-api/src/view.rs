//! Read-only views of the host's flat arrays. Nothing is copied.
//!
//! Methods track their caller, so that a wrong id is reported at the plugin's own line.

use crate::host::{InstanceArrays, NONE, ScheduleArrays};
use crate::{BookId, LibraryId};

/// The problem. Methods panic on an id that does not exist.
#[derive(Debug, Clone, Copy)]
pub struct Instance<'a>(pub(crate) &'a InstanceArrays<'a>);

impl<'a> Instance<'a> {
    /// The deadline.
    #[inline]
    pub fn days(self) -> u32 {
        self.0.days
    }

    /// How many books there are.
    #[inline]
    pub fn book_count(self) -> usize {
        self.0.scores.len()
    }

    /// How many libraries there are.
    #[inline]
    pub fn library_count(self) -> usize {
        self.0.signup_days.len()
    }

    /// A book's score.
    #[inline]
    #[track_caller]
    pub fn score(self, book: BookId) -> u32 {
        self.0.scores[book as usize]
    }

    /// How long a library takes to sign up. May be 0.
    #[inline]
    #[track_caller]
    pub fn signup_days(self, library: LibraryId) -> u32 {
        self.0.signup_days[library as usize]
    }

    /// How many books a library ships in a day. May be 0.
    #[inline]
    #[track_caller]
    pub fn books_per_day(self, library: LibraryId) -> u32 {
        self.0.books_per_day[library as usize]
    }

    /// A library's books, best first.
    #[inline]
    #[track_caller]
    pub fn books(self, library: LibraryId) -> &'a [BookId] {
        span(self.0.books, self.0.book_starts, library)
    }

    /// The libraries that hold a book, by id.
    #[inline]
    #[track_caller]
    pub fn holders(self, book: BookId) -> &'a [LibraryId] {
        span(self.0.holders, self.0.holder_starts, book)
    }

    /// How many books a library can ship when its signup ends after `ready_day` days.
    #[inline]
    #[track_caller]
    pub fn slots(self, library: LibraryId, ready_day: u32) -> u64 {
        u64::from(self.days().saturating_sub(ready_day)) * u64::from(self.books_per_day(library))
    }
}

#[inline]
#[track_caller]
fn span<'a>(items: &'a [u32], starts: &[u32], id: u32) -> &'a [u32] {
    &items[starts[id as usize] as usize..starts[id as usize + 1] as usize]
}

/// The current schedule. Methods panic on an id or a position that does not exist.
#[derive(Debug, Clone, Copy)]
pub struct Schedule<'a>(pub(crate) ScheduleArrays<'a>);

impl<'a> Schedule<'a> {
    /// Its score.
    #[inline]
    pub fn score(&self) -> u64 {
        self.0.score
    }

    /// The signed libraries in signup order. May be empty.
    #[inline]
    pub fn order(&self) -> &'a [LibraryId] {
        self.0.order
    }

    /// The day on which a signup at a position begins; the position may be one past the last.
    #[inline]
    #[track_caller]
    pub fn signup_day(&self, position: usize) -> u32 {
        if position == 0 { 0 } else { self.0.ready_days[position - 1] }
    }

    /// The first day on which the library at a position ships.
    #[inline]
    #[track_caller]
    pub fn ready_day(&self, position: usize) -> u32 {
        self.0.ready_days[position]
    }

    /// Where a library stands, if it is signed.
    #[inline]
    #[track_caller]
    pub fn position(&self, library: LibraryId) -> Option<usize> {
        Some(self.0.positions[library as usize]).filter(|&at| at != NONE).map(|at| at as usize)
    }

    /// The library that ships a book, if any does.
    #[inline]
    #[track_caller]
    pub fn shipper(&self, book: BookId) -> Option<LibraryId> {
        Some(self.0.shippers[book as usize]).filter(|&library| library != NONE)
    }

    /// How many books a library ships.
    #[inline]
    #[track_caller]
    pub fn shipped_count(&self, library: LibraryId) -> usize {
        self.0.shipped_counts[library as usize] as usize
    }

    /// The score of the books that a library ships.
    #[inline]
    #[track_caller]
    pub fn shipped_score(&self, library: LibraryId) -> u64 {
        self.0.shipped_scores[library as usize]
    }
}
