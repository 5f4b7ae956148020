//! The changes that a move can ask for.

use crate::{BookId, LibraryId};

/// One change to a schedule. Positions count from 0, in the order as earlier edits left it.
///
/// After the edits the host fits the books to the slots: a library with room takes its best
/// unscanned books, one with too many drops its worst, and a library that can no longer ship is
/// unsigned. If any edit is invalid, none takes effect.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// Signs a library.
    Insert {
        /// Its position, up to the length of the order.
        position: usize,
        /// An unsigned library.
        library: LibraryId,
    },
    /// Unsigns a library.
    Remove {
        /// Where it stands.
        position: usize,
    },
    /// Signs a library in the place of another.
    Replace {
        /// Where the other stands.
        position: usize,
        /// An unsigned library.
        library: LibraryId,
    },
    /// Lets two signed libraries change places.
    Swap {
        /// One position.
        first: usize,
        /// The other.
        second: usize,
    },
    /// Moves a signed library.
    Relocate {
        /// Where it stands.
        from: usize,
        /// Where it ends up.
        to: usize,
    },
    /// Has a library ship a book, taking it from any other that does.
    Ship {
        /// A signed library.
        library: LibraryId,
        /// A book that it holds and does not ship.
        book: BookId,
    },
    /// Takes a book from its shipper. Another signed holder may pick it up.
    Drop {
        /// A shipped book.
        book: BookId,
    },
}
