//! The host, as a plugin reaches it through the C ABI.

use std::ffi::c_char;
use std::slice;

use crate::host::{Host, InstanceArrays, ScheduleArrays, SearchHost, Status};
use crate::{Candidate, Edit, LibraryId, abi};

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
    /// Only an algorithm is given this.
    pub search: Option<&'a abi::Search>,
    /// Room for an operator's name as a C string.
    pub name: Vec<u8>,
}

impl ForeignHost<'_> {
    /// It is valid until the next call of this.
    fn c_name(&mut self, name: &str) -> *const c_char {
        self.name.clear();
        self.name.extend(name.bytes().chain([0]));
        self.name.as_ptr().cast()
    }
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

    fn best_books(&mut self, order: &[LibraryId]) -> Option<u64> {
        let mut score = 0;
        // SAFETY: the context is valid, and the order has this length.
        let valid = unsafe {
            (self.context.best_books)(
                self.context.host,
                order.as_ptr(),
                order.len() as u32,
                &mut score,
            )
        };
        (valid != 0).then_some(score)
    }

    fn score_of_order(&self, order: &[LibraryId]) -> Option<u64> {
        let mut score = 0;
        // SAFETY: the context is valid, and the order has this length.
        let valid = unsafe {
            (self.context.score_of_order)(
                self.context.host,
                order.as_ptr(),
                order.len() as u32,
                &mut score,
            )
        };
        (valid != 0).then_some(score)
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
        let Some(search) = self.search else { return self.context.status() };
        // SAFETY: the context and the search are valid.
        let (progress, best_score) = unsafe {
            ((search.progress)(self.context.host), (search.best_score)(self.context.host))
        };
        Status { progress, best_score, last_outcome: None }
    }

    fn should_stop(&self) -> bool {
        // SAFETY: the context is valid.
        unsafe { (self.context.should_stop)(self.context.host) != 0 }
    }

    fn search(&mut self) -> Option<&mut dyn SearchHost> {
        Some(self)
    }
}

impl SearchHost for ForeignHost<'_> {
    fn next_iteration(&mut self) -> bool {
        // SAFETY: the context and the search are valid.
        self.search.is_some_and(|search| unsafe { (search.next_iteration)(self.context.host) != 0 })
    }

    fn report(&mut self) {
        // SAFETY: the context and the search are valid.
        self.search.into_iter().for_each(|search| unsafe { (search.report)(self.context.host) });
    }

    fn call(&mut self, operator: &str) -> bool {
        let name = self.c_name(operator);
        // SAFETY: the context, the search and the name are valid.
        self.search.is_some_and(|search| unsafe { (search.call)(self.context.host, name) != 0 })
    }

    fn try_move(&mut self, name: &str, at_least: u64) -> bool {
        let name = self.c_name(name);
        // SAFETY: the context, the search and the name are valid.
        self.search.is_some_and(|search| unsafe {
            (search.try_move)(self.context.host, name, at_least) != 0
        })
    }

    fn cross(&mut self, name: &str, first: &[LibraryId], second: &[LibraryId]) {
        let (name, parents) = (self.c_name(name), abi::Parents::of(first, second));
        // SAFETY: the context, the search, the name and the parents are valid.
        self.search
            .into_iter()
            .for_each(|search| unsafe { (search.cross)(self.context.host, name, &parents) });
    }

    fn accepts(&mut self, name: &str, candidate: Candidate) -> bool {
        let (name, candidate) = (self.c_name(name), abi::Candidate::from(candidate));
        // SAFETY: the context, the search, the name and the candidate are valid.
        self.search.is_some_and(|search| unsafe {
            (search.accepts)(self.context.host, name, &candidate) != 0
        })
    }
}
