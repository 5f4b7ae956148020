//! Why an edit cannot be made.

use std::fmt;

use crate::Edit;

/// The rule that an edit breaks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    NoSuchPosition { signed: usize },
    NoSuchLibrary { libraries: usize },
    NoSuchBook { books: usize },
    AlreadySigned,
    NotSigned,
    NotHeld,
    AlreadyShipped,
    NotShipped,
    ReadOnly,
}

/// The first invalid edit of a proposal. It prints as the edit's index, the edit and the reason.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct InvalidEdit {
    pub(crate) index: usize,
    pub(crate) edit: Edit,
    pub(crate) reason: Reason,
}

impl InvalidEdit {
    /// Where it stands in the proposal, counted from 0. Edits on the draft come first.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The edit.
    pub fn edit(&self) -> Edit {
        self.edit
    }

    /// The same, in a proposal that lacks so many edits at its start.
    #[doc(hidden)]
    pub fn without_first(self, edits: usize) -> Self {
        Self { index: self.index.saturating_sub(edits), ..self }
    }
}

impl fmt::Display for InvalidEdit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.edit == Edit::UNKNOWN {
            return write!(out, "the edit at index {} is of an unknown kind", self.index);
        }
        write!(out, "the edit at index {} ({}) is invalid: ", self.index, self.edit)?;
        match self.reason {
            Reason::NoSuchPosition { signed: 0 } => write!(out, "the order is empty"),
            Reason::NoSuchPosition { signed } => {
                write!(out, "the order has positions 0 to {} at that point", signed - 1)
            }
            Reason::NoSuchLibrary { libraries } => {
                write!(out, "there is no such library; ids are below {libraries}")
            }
            Reason::NoSuchBook { books } => {
                write!(out, "there is no such book; ids are below {books}")
            }
            Reason::AlreadySigned => write!(out, "the library is signed already"),
            Reason::NotSigned => write!(out, "the library is not signed"),
            Reason::NotHeld => write!(out, "the library does not hold the book"),
            Reason::AlreadyShipped => write!(out, "the library ships the book already"),
            Reason::NotShipped => write!(out, "no library ships the book"),
            Reason::ReadOnly => write!(out, "an acceptance may only read the schedule"),
        }
    }
}

impl std::error::Error for InvalidEdit {}
