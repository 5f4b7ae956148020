//! A submission: libraries in signup order, each with its books in shipping order.

use std::io::{self, Write};

use crate::instance::write_list;
use crate::{BookId, LibraryId};

/// What a submission file says. Only [`crate::judge`] can tell whether it obeys the rules.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Submission {
    order: Vec<LibraryId>,
    ends: Vec<usize>,
    books: Vec<BookId>,
}

impl Submission {
    /// Signs up one more library.
    pub fn push(&mut self, library: LibraryId, books: impl IntoIterator<Item = BookId>) {
        self.order.push(library);
        self.books.extend(books);
        self.ends.push(self.books.len());
    }

    /// Signs up one more library unless it ships nothing, which the rules forbid.
    pub fn push_if_shipping(
        &mut self,
        library: LibraryId,
        books: impl IntoIterator<Item = BookId>,
    ) {
        let before = self.books.len();
        self.books.extend(books);
        if self.books.len() > before {
            self.push(library, []);
        }
    }

    /// The libraries in signup order.
    pub fn order(&self) -> &[LibraryId] {
        &self.order
    }

    /// The books of the library at a position.
    pub fn books(&self, position: usize) -> &[BookId] {
        let start = position.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.books[start..self.ends[position]]
    }

    /// Every listed book, library after library.
    pub fn all_books(&self) -> &[BookId] {
        &self.books
    }

    /// Each library with its books.
    pub fn sections(&self) -> impl Iterator<Item = (LibraryId, &[BookId])> {
        self.order.iter().enumerate().map(|(position, &library)| (library, self.books(position)))
    }

    /// A hash of the content, the same for a submission and for any file that spells it. The store
    /// keeps it, so it must not change between releases.
    pub fn digest(&self) -> u64 {
        // FNV-1a, taking a number at a time.
        const OFFSET: u64 = 0xCBF2_9CE4_8422_2325;
        const PRIME: u64 = 0x0100_0000_01B3;
        let mix = |hash: u64, number: &u32| (hash ^ u64::from(*number)).wrapping_mul(PRIME);
        self.sections().fold(OFFSET, |hash, (library, books)| {
            [library, books.len() as u32].iter().chain(books).fold(hash, mix)
        })
    }

    /// The submission in the contest's format.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        self.write(&mut bytes).ok();
        bytes
    }

    /// Writes the submission in the contest's format.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.order.len())?;
        for (library, books) in self.sections() {
            writeln!(out, "{library} {}", books.len())?;
            write_list(out, books)?;
        }
        Ok(())
    }
}
