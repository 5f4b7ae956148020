//! The libraries and books that a schedule leaves out, ranked by what bringing each in would gain.
//!
//! Each gain is that of a real change, scored as [`WhatIf::apply`] would score it. Only a few
//! promising changes are tried for each library, so a better one may exist.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bookscan_engine::Solution;
use bookscan_engine::schedule::{Schedule, Solutions, Trial, empty_schedule};
use bookscan_model::breakdown::Breakdown;
use bookscan_model::{BookId, Instance, LibraryId, Submission};

use crate::what_if::WhatIf;

/// Libraries are tried, the most promising first, for this long.
const TIME_FOR_LIBRARIES: Duration = Duration::from_millis(1200);
/// So many of the best missed books are listed.
const LISTED_BOOKS: usize = 200;
/// For each library, so many evenly spread places are tried, and so many of the weakest signed
/// libraries as the one to make way.
const PLACES: usize = 4;
const WEAKEST: usize = 4;
/// For each book, at most so many holders are tried.
const HOLDERS: usize = 4;

/// A change, and what it would do to the score.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Trying {
    /// The change.
    pub change: WhatIf,
    /// It may be a loss.
    pub gain: i64,
}

/// A library that ships nothing in the schedule.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Unsigned {
    /// Which.
    pub library: LibraryId,
    /// The score of the unscanned books that it holds.
    pub unscanned: u64,
    /// The best way found to bring it in. `None` if it has nothing to add, or was not tried.
    pub best: Option<Trying>,
}

/// A book that nobody ships.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Missed {
    /// Which.
    pub book: BookId,
    /// Why.
    pub reason: String,
    /// The best way found to ship it.
    pub best: Option<Trying>,
}

/// What a schedule leaves out.
#[derive(Debug, Clone, Default)]
pub struct LeftOut {
    /// Every unsigned library, the largest gain first.
    pub libraries: Vec<Unsigned>,
    /// The most valuable missed books that some library holds.
    pub books: Vec<Missed>,
    /// The part of every gain that comes from dropping waste and filling free slots.
    pub tidying: u64,
}

impl LeftOut {
    /// Takes a second or two on a large instance. `breakdown` is that of the submission.
    pub fn new(instance: &Arc<Instance>, submission: &Submission, breakdown: &Breakdown) -> Self {
        let mut trials = Trials::new(instance, submission, breakdown.score);
        let unscanned = |library: LibraryId| {
            let books =
                instance.books(library).iter().filter(|&&book| breakdown.shipper(book).is_none());
            books.map(|&book| u64::from(instance.score(book))).sum()
        };
        let mut libraries: Vec<Unsigned> = (instance.libraries())
            .filter(|&library| trials.tidy.position(library).is_none())
            .map(|library| Unsigned { library, unscanned: unscanned(library), best: None })
            .collect();
        libraries.sort_by_cached_key(|one| Reverse(trials.promise(one.library)));
        let began = Instant::now();
        for one in libraries.iter_mut().filter(|one| one.unscanned > 0) {
            one.best = trials.bring_in(one.library, None);
            if began.elapsed() > TIME_FOR_LIBRARIES {
                break;
            }
        }
        libraries.sort_by_key(|one| Reverse((one.best.map(|best| best.gain), one.unscanned)));

        let is_missed = |&book: &BookId| {
            breakdown.shipper(book).is_none()
                && instance.score(book) > 0
                && !instance.holders(book).is_empty()
        };
        let mut missed: Vec<BookId> =
            (0..instance.book_count() as BookId).filter(is_missed).collect();
        missed.sort_by_key(|&book| Reverse(instance.score(book)));
        let books = missed.into_iter().take(LISTED_BOOKS).map(|book| Missed {
            book,
            reason: breakdown.why_missed(instance, book),
            best: trials.ship(book),
        });
        Self { libraries, books: books.collect(), tidying: trials.tidy.score - breakdown.score }
    }
}

/// Scores changes to one schedule.
struct Trials<'a> {
    instance: &'a Instance,
    schedule: Schedule,
    /// The schedule without its waste and with its free slots filled.
    tidy: Breakdown,
    /// Gains are counted from this.
    score: u64,
    /// The signed libraries that give the least of their own for their days.
    weakest: Vec<LibraryId>,
}

impl<'a> Trials<'a> {
    fn new(instance: &'a Arc<Instance>, submission: &Submission, score: u64) -> Self {
        let mut schedule = empty_schedule(Arc::clone(instance));
        schedule.load(&Solution::from_submission(instance, submission));
        let tidy = Breakdown::new(instance, &schedule.solution().submission);
        let mut rows: Vec<_> = tidy.rows.iter().collect();
        rows.sort_by_key(|row| row.sole_score / row.signup_days().max(1));
        let weakest = rows.iter().take(WEAKEST).map(|row| row.library).collect();
        Self { instance, schedule, tidy, score, weakest }
    }

    /// What a library could add for each day of its signup, if it were ready halfway.
    fn promise(&self, library: LibraryId) -> u64 {
        let instance = self.instance;
        let slots = instance.usable_slots(library, (instance.days() / 2).into());
        let fresh =
            instance.books(library).iter().filter(|&&book| self.tidy.shipper(book).is_none());
        let value: u64 = fresh.take(slots).map(|&book| u64::from(instance.score(book))).sum();
        value / u64::from(instance.signup_days(library).max(1))
    }

    /// The best of a few ways to sign a library, among those that ship `book` if one is named.
    fn bring_in(&mut self, library: LibraryId, book: Option<BookId>) -> Option<Trying> {
        let signed = self.schedule.order().len();
        let places = (0..=PLACES).map(|part| WhatIf::Place(library, signed * part / PLACES));
        let leavers = self.weakest.iter().copied().chain(self.most_alike(library));
        let swaps = leavers.map(|leaving| WhatIf::Swap { leaving, joining: library });
        let changes: Vec<WhatIf> = places.chain(swaps).collect();
        let tried = changes.into_iter().filter_map(|change| self.score_of(change, library, book));
        tried.max_by_key(|trying| trying.gain)
    }

    /// The signed library that ships the most of what this one holds.
    fn most_alike(&self, library: LibraryId) -> Option<LibraryId> {
        let mut shared: HashMap<LibraryId, u64> = HashMap::new();
        for &book in self.instance.books(library) {
            if let Some(shipper) = self.tidy.shipper(book) {
                *shared.entry(shipper).or_default() += u64::from(self.instance.score(book));
            }
        }
        shared.into_iter().max_by_key(|&(shipper, score)| (score, shipper)).map(|best| best.0)
    }

    fn ship(&mut self, book: BookId) -> Option<Trying> {
        if let Some(library) = self.tidy.shipper(book) {
            // Filling the free slots is enough, and that is what placing a library where it is does.
            let change = WhatIf::Place(library, self.tidy.position(library)?);
            return Some(Trying { change, gain: (self.tidy.score - self.score) as i64 });
        }
        let mut holders = self.instance.holders(book).to_vec();
        holders.sort_by_key(|&holder| self.tidy.position(holder).is_none());
        let tried = holders.into_iter().take(HOLDERS).filter_map(|holder| {
            match self.tidy.position(holder) {
                Some(_) => self.score_of(WhatIf::Ship(holder, book), holder, Some(book)),
                None => self.bring_in(holder, Some(book)),
            }
        });
        tried.max_by_key(|trying| trying.gain)
    }

    /// `None` unless the library ships something afterwards, and the book is shipped.
    fn score_of(
        &mut self,
        change: WhatIf,
        library: LibraryId,
        book: Option<BookId>,
    ) -> Option<Trying> {
        let edit = change.as_edit(self.schedule.order())?;
        let trial = self.schedule.apply(&[edit], 0);
        let is_met = self.schedule.shipped_count(library) > 0
            && book.is_none_or(|book| self.schedule.is_scanned(book));
        self.schedule.undo();
        match trial {
            Trial::Scored(score) if is_met => {
                Some(Trying { change, gain: score as i64 - self.score as i64 })
            }
            _ => None,
        }
    }
}
