//! What the judge can find in a submission, with the remedy for each kind.

use serde::Serialize;

use crate::LibraryId;

/// Findings of one kind are all counted, but no more than this many are listed.
pub const LISTED_FINDINGS: usize = 10_000;

/// Whether a finding makes the submission invalid.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    /// The contest would refuse the file.
    Error,
    /// The file is valid, but wastes something or is oddly written.
    Warning,
}

/// A kind of finding. The names, in snake case, are the `code` of `check --json`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[expect(missing_docs, reason = "`describe` says what each kind is")]
pub enum Code {
    NotASubmission,
    IsInstance,
    OtherInstance,
    BookPositions,
    CountsFromOne,
    PrintedLineEnd,
    PrintedList,
    Header,
    NotANumber,
    LibraryCount,
    SectionHeader,
    BookCount,
    NoBooks,
    UnknownLibrary,
    LibraryTwice,
    UnknownBook,
    BookNotHeld,
    BookTwice,
    LateLibrary,
    OverCapacity,
    RepeatedBook,
    TitleSkipped,
    WrappedList,
}

impl Code {
    /// Whether this kind makes a submission invalid.
    pub fn severity(self) -> Severity {
        if self < Self::LateLibrary { Severity::Error } else { Severity::Warning }
    }

    /// Whether this kind says that ids do not fit the instance. They might fit another.
    pub fn is_misfit(self) -> bool {
        use Code::{
            BookNotHeld, BookPositions, CountsFromOne, OtherInstance, UnknownBook, UnknownLibrary,
        };
        matches!(
            self,
            OtherInstance
                | BookPositions
                | CountsFromOne
                | UnknownLibrary
                | UnknownBook
                | BookNotHeld
        )
    }

    /// A heading for a group of these.
    pub fn title(self) -> &'static str {
        self.describe().0
    }

    /// What to do about it.
    pub fn remedy(self) -> &'static str {
        self.describe().1
    }

    fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::NotASubmission => {
                ("Another kind of file", "Write the schedule in the contest's format.")
            }
            Self::PrintedLineEnd => {
                ("Line end spelled out", "Print a real line end. Repair recovers the schedule.")
            }
            Self::PrintedList => {
                ("List in brackets", "Join the numbers with spaces. Repair recovers the schedule.")
            }
            Self::IsInstance => ("An instance", "Give the instance first, then the submission."),
            Self::OtherInstance => ("Another instance", "Open the instance that it was made for."),
            Self::BookPositions => (
                "Positions instead of ids",
                "Print each book's id, not its index in the library. Repair recovers the schedule.",
            ),
            Self::CountsFromOne => {
                ("Ids count from 1", "Print each id less 1. Repair recovers the schedule.")
            }
            Self::Header => ("No count of libraries", "Put the number of libraries on line 1."),
            Self::NotANumber => ("Not a whole number", "Write whole numbers, separated by spaces."),
            Self::LibraryCount => ("Wrong count of libraries", "Make the count match the list."),
            Self::SectionHeader => {
                ("Line out of place", "Give each library one line `id count`, then one of books.")
            }
            Self::BookCount => ("Wrong count of books", "Make the count match the list."),
            Self::NoBooks => ("Library without books", "Give it a book, or remove the library."),
            Self::UnknownLibrary => ("Unknown library", "Correct the id; ids start at 0."),
            Self::LibraryTwice => ("Library listed twice", "Merge its books into the first entry."),
            Self::UnknownBook => ("Unknown book", "Correct the id; ids start at 0."),
            Self::BookNotHeld => ("Book not held", "Ship it from a library that holds it."),
            Self::BookTwice => ("Book twice in one library", "List each book once."),
            Self::LateLibrary => ("Signs up too late", "Remove the library, or sign it earlier."),
            Self::OverCapacity => ("Books after the deadline", "List the best books first."),
            Self::RepeatedBook => ("Book shipped again", "Give the slot to an unscanned book."),
            Self::TitleSkipped => ("Title line", "Remove it for the contest's own judge."),
            Self::WrappedList => ("Wrapped list", "Join the lines for the contest's own judge."),
        }
    }
}

/// One thing that is wrong or wasteful in a submission.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Finding {
    /// Error or warning.
    pub severity: Severity,
    /// The kind.
    pub code: Code,
    /// The line, counted from 1.
    pub line: usize,
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub remedy: &'static str,
    /// The library concerned, if it exists.
    pub library: Option<LibraryId>,
}
