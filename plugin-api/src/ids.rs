//! The ids of the instance's file.

/// A book's id, as in the files.
pub type BookId = u32;
/// A library's id, as in the files.
pub type LibraryId = u32;
