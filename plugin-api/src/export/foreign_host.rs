//! The host, as a plugin reaches it through the C ABI.

use std::slice;

use crate::host::{Host, InstanceArrays, ScheduleArrays, Status};
use crate::{Edit, LibraryId, abi};

pub fn encode(edits: &[Edit], raw: &mut Vec<abi::RawEdit>) -> (*const abi::RawEdit, u32) {
    raw.clear();
    raw.extend(edits.iter().map(|&edit| abi::RawEdit::from(edit)));
    (raw.as_ptr(), raw.len() as u32)
}

/// # Safety
/// Unless `count` is 0, `items` must point to that many items, unchanged for `'a`.
pub unsafe fn borrow<'a, T>(items: *const T, count: u32) -> &'a [T] {
    // SAFETY: the caller's promise.
    if count == 0 { &[] } else { unsafe { slice::from_raw_parts(items, count as usize) } }
}

/// # Safety
/// `raw` is as the header describes it.
pub unsafe fn instance_arrays(raw: &abi::Instance) -> InstanceArrays<'_> {
    // SAFETY: the lengths are those that the header states.
    unsafe {
        let book_starts = borrow(raw.book_starts, raw.library_count + 1);
        let holdings = book_starts[raw.library_count as usize];
        InstanceArrays {
            days: raw.days,
            scores: borrow(raw.scores, raw.book_count),
            signup_days: borrow(raw.signup_days, raw.library_count),
            books_per_day: borrow(raw.books_per_day, raw.library_count),
            book_starts,
            books: borrow(raw.books, holdings),
            holder_starts: borrow(raw.holder_starts, raw.book_count + 1),
            holders: borrow(raw.holders, holdings),
        }
    }
}

/// It exists only during one call of an operator, on that call's thread.
pub struct ForeignHost<'a> {
    pub context: &'a abi::Context,
    pub instance: &'a InstanceArrays<'a>,
    pub raw: &'a mut Vec<abi::RawEdit>,
}

impl Host for ForeignHost<'_> {
    fn schedule(&self) -> ScheduleArrays<'_> {
        let libraries = self.instance.signup_days.len() as u32;
        // SAFETY: the arrays are valid until the next edit, which needs `&mut self` and so ends this
        // borrow. The lengths are those that the header states.
        unsafe {
            let raw = &*(self.context.schedule)(self.context.host);
            ScheduleArrays {
                score: raw.score,
                order: borrow(raw.order, raw.signed_count),
                ready_days: borrow(raw.ready_days, raw.signed_count),
                positions: borrow(raw.positions, libraries),
                shipped_counts: borrow(raw.shipped_counts, libraries),
                shipped_scores: borrow(raw.shipped_scores, libraries),
                shippers: borrow(raw.shippers, self.instance.scores.len() as u32),
            }
        }
    }

    fn random(&self) -> u64 {
        // SAFETY: the context is valid.
        unsafe { (self.context.random)(self.context.host) }
    }

    fn evaluate(&mut self, edits: &[Edit]) -> Option<i64> {
        let ((edits, count), mut change) = (encode(edits, self.raw), 0);
        // SAFETY: the context is valid, with `count` edits.
        let valid =
            unsafe { (self.context.evaluate)(self.context.host, edits, count, &mut change) };
        (valid != 0).then_some(change)
    }

    fn apply(&mut self, edits: &[Edit]) -> Option<i64> {
        let ((edits, count), mut change) = (encode(edits, self.raw), 0);
        // SAFETY: the context is valid, with `count` edits.
        let valid = unsafe { (self.context.apply)(self.context.host, edits, count, &mut change) };
        (valid != 0).then_some(change)
    }

    fn append(&mut self, library: LibraryId) -> bool {
        // SAFETY: the context is valid.
        unsafe { (self.context.append)(self.context.host, library) != 0 }
    }

    fn gain(&self, position: usize, library: LibraryId) -> u64 {
        let position = u32::try_from(position).unwrap_or(u32::MAX);
        // SAFETY: the context is valid.
        unsafe { (self.context.gain)(self.context.host, position, library) }
    }

    fn loss(&self, library: LibraryId) -> u64 {
        // SAFETY: the context is valid.
        unsafe { (self.context.loss)(self.context.host, library) }
    }

    fn mark(&self) -> u32 {
        // SAFETY: the context is valid.
        unsafe { (self.context.mark)(self.context.host) }
    }

    fn undo(&mut self, mark: u32) {
        // SAFETY: the context is valid.
        unsafe { (self.context.undo)(self.context.host, mark) }
    }

    fn status(&self) -> Status {
        self.context.status()
    }

    fn should_stop(&self) -> bool {
        // SAFETY: the context is valid.
        unsafe { (self.context.should_stop)(self.context.host) != 0 }
    }
}
