//! The flat arrays that the host lends.

/// Stands for "no position" and "no library" in the arrays.
pub const NONE: u32 = u32::MAX;

/// See `BookscanInstance` in the header.
#[derive(Debug, Clone, Copy)]
pub struct InstanceArrays<'a> {
    pub days: u32,
    pub scores: &'a [u32],
    pub signup_days: &'a [u32],
    pub books_per_day: &'a [u32],
    pub book_starts: &'a [u32],
    pub books: &'a [u32],
    pub holder_starts: &'a [u32],
    pub holders: &'a [u32],
}

/// See `BookscanSchedule` in the header.
#[derive(Debug, Clone, Copy)]
pub struct ScheduleArrays<'a> {
    pub score: u64,
    pub order: &'a [u32],
    pub ready_days: &'a [u32],
    pub positions: &'a [u32],
    pub shipped_counts: &'a [u32],
    pub shipped_scores: &'a [u64],
    pub shippers: &'a [u32],
}
