//! A schedule under construction: each library that is added takes its best unscanned books.

use bookscan_model::{BookId, Instance, LibraryId, Submission};

use crate::Solution;
use crate::run::Task;

pub struct Draft<'a> {
    pub task: &'a Task,
    pub instance: &'a Instance,
    submission: Submission,
    day: u64,
    scanned: Vec<bool>,
    /// Signed or barred.
    spent: Vec<bool>,
}

impl<'a> Draft<'a> {
    pub fn new(task: &'a Task) -> Self {
        let instance = &*task.tables.instance;
        let scanned = vec![false; instance.book_count()];
        let spent = vec![false; instance.library_count()];
        Self { task, instance, submission: Submission::default(), day: 0, scanned, spent }
    }

    pub fn signed(&self) -> usize {
        self.submission.order().len()
    }

    fn ready_day(&self, library: LibraryId) -> u64 {
        self.day + u64::from(self.instance.signup_days(library))
    }

    fn slots(&self, library: LibraryId) -> usize {
        match self.spent[library as usize] {
            true => 0,
            false => self.instance.usable_slots(library, self.ready_day(library)),
        }
    }

    /// No less than [`Draft::value`], in constant time.
    pub fn value_at_most(&self, library: LibraryId) -> u64 {
        self.task.tables.best_score(library, self.slots(library))
    }

    /// What signing a library next would add. It only falls as the draft grows.
    pub fn value(&self, library: LibraryId) -> u64 {
        let books = unscanned(self.instance, &self.scanned, library).take(self.slots(library));
        books.map(|book| u64::from(self.instance.score(book))).sum()
    }

    /// Signs a library next, unless it would ship nothing.
    pub fn sign(&mut self, library: LibraryId) {
        let (signed, slots) = (self.signed(), self.slots(library));
        let books = unscanned(self.instance, &self.scanned, library).take(slots);
        self.submission.push_if_shipping(library, books);
        if self.signed() > signed {
            for &book in self.submission.books(signed) {
                self.scanned[book as usize] = true;
            }
            self.day = self.ready_day(library);
            self.bar(library);
        }
    }

    /// Keeps a library from being signed.
    pub fn bar(&mut self, library: LibraryId) {
        self.spent[library as usize] = true;
    }

    pub fn sign_all(mut self, libraries: impl IntoIterator<Item = LibraryId>) -> Solution {
        libraries.into_iter().for_each(|library| self.sign(library));
        Solution::new(self.instance, self.submission)
    }
}

fn unscanned(
    instance: &Instance,
    scanned: &[bool],
    library: LibraryId,
) -> impl Iterator<Item = BookId> {
    instance.books(library).iter().copied().filter(|&book| !scanned[book as usize])
}
