//! The changes that an operator can ask for.

use std::fmt;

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

impl Edit {
    /// Stands for an edit from C whose kind does not exist. It is always invalid.
    pub(crate) const UNKNOWN: Self = Self::Relocate { from: usize::MAX, to: usize::MAX - 1 };
}

impl fmt::Display for Edit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Insert { position, library } => {
                write!(out, "insert library {library} at position {position}")
            }
            Self::Remove { position } => write!(out, "remove position {position}"),
            Self::Replace { position, library } => {
                write!(out, "replace position {position} with library {library}")
            }
            Self::Swap { first, second } => write!(out, "swap positions {first} and {second}"),
            Self::Relocate { from, to } => write!(out, "move position {from} to {to}"),
            Self::Ship { library, book } => write!(out, "ship book {book} from library {library}"),
            Self::Drop { book } => write!(out, "drop book {book}"),
        }
    }
}
