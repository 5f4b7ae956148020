//! Slips that put every id of a submission wrong in the same way.

use crate::{BookId, Code, Instance, LibraryId, Submission};

/// A way to misname libraries and books.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Slip {
    libraries_from_one: bool,
    books_from_one: bool,
    /// A book is named by its place in the instance's list for its library.
    books_by_position: bool,
}

impl Slip {
    /// Ids as they should be.
    pub const NONE: Self = Self::new(false, false, false);
    /// Nearly any small numbers pass for positions, so those readings come last.
    pub const ALL: [Self; 6] = [
        Self::new(true, true, false),
        Self::new(false, true, false),
        Self::new(true, false, false),
        Self::new(false, false, true),
        Self::new(true, true, true),
        Self::new(false, true, true),
    ];

    const fn new(libraries_from_one: bool, books_from_one: bool, books_by_position: bool) -> Self {
        Self { libraries_from_one, books_from_one, books_by_position }
    }

    /// The library that was meant.
    pub fn library(self, written: i64) -> i64 {
        written.saturating_sub(self.libraries_from_one.into())
    }

    /// Puts the books that were meant in place of those written, and -1 where none can have been.
    pub fn correct_books(self, instance: &Instance, library: Option<LibraryId>, books: &mut [i64]) {
        let listed = library.and_then(|library| instance.books_as_listed(library)).unwrap_or(&[]);
        for book in books {
            *book = book.saturating_sub(self.books_from_one.into());
            if self.books_by_position {
                let meant = usize::try_from(*book).ok().and_then(|position| listed.get(position));
                *book = meant.map_or(-1, |&meant| meant.into());
            }
        }
    }

    /// Whether a submission that this slip would explain is more than a coincidence. That of a much
    /// smaller instance would pass for positions, were it not that they all stay near the start.
    pub fn is_likely(self, instance: &Instance, listed: &Submission) -> bool {
        let first = u32::from(self.books_from_one);
        let reaches_far = |(library, books): (LibraryId, &[BookId])| {
            let held = instance.books(self.library(library.into()) as LibraryId).len();
            books.iter().any(|&position| 2 * (position as usize + 1) >= held)
        };
        let counts_up = |(_, books): (LibraryId, &[BookId])| {
            books.iter().copied().eq((first..).take(books.len()))
        };
        !listed.all_books().is_empty()
            && (!self.books_by_position
                || listed.sections().any(reaches_far)
                || listed.sections().all(counts_up))
    }

    /// The finding that names it.
    pub fn finding(self) -> (Code, String) {
        if self.books_by_position {
            let counting = if self.books_from_one { ", counted from 1," } else { "" };
            let message = format!(
                "books are listed by their position in the library{counting} and not by their id"
            );
            return (Code::BookPositions, message);
        }
        let ids = match (self.libraries_from_one, self.books_from_one) {
            (true, true) => "libraries and books",
            (true, false) => "libraries",
            _ => "books",
        };
        (Code::CountsFromOne, format!("the ids of {ids} count from 1, and must count from 0"))
    }
}
