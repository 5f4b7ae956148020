//! The priced problem.
//!
//! Days up to `head_end` are the *head*. No slots bind there, so its days are interchangeable and
//! each is simply worth `day_price`. The days after it are the *tail*, a path with an *arc* for each
//! library and ready day. An arc is worth the library's best books net of their prices, as many as
//! it has slots on that day, less the library's own price.

use std::iter::StepBy;
use std::ops::Range;

use bookscan_model::{BookId, Instance, LibraryId};

use super::books::{BookMultipliers, sum_best};
use crate::schedule::{Horizon, RankedBook, Scale, Tables, Ticks};

/// With no more libraries times days than this, the whole horizon is tail: whole days give a tighter
/// bound than a price for days.
const FEW_ARCS: usize = 30_000;
/// Past these sizes the tail is cut short. The bound stays true, but loosens.
const MOST_ARCS: usize = 10_000_000;
const MOST_TAIL_DAYS: usize = 200_000;
/// A tail this many times shorter than the horizon changes the bound too little to deserve as many.
const SLIVER: u64 = 200;
const MOST_ARCS_OF_SLIVER: usize = 500_000;

fn is_sliver(horizon: Horizon) -> bool {
    u64::from(horizon.tail_days()) * SLIVER < u64::from(horizon.last_ready_day)
}

/// The day on which the head ends. If that is after the safe day, the tail has been cut.
pub fn head_end(tables: &Tables) -> u32 {
    let Horizon { step, last_ready_day, safe_day } = tables.horizon;
    let libraries = tables.useful_libraries().len().max(1);
    if libraries * last_ready_day as usize <= FEW_ARCS {
        return 0;
    }
    let most_arcs = if is_sliver(tables.horizon) { MOST_ARCS_OF_SLIVER } else { MOST_ARCS };
    let longest_tail = (most_arcs / libraries * step as usize).min(MOST_TAIL_DAYS) as u32;
    (safe_day / step * step).max(last_ready_day.saturating_sub(longest_tail))
}

pub struct Relaxation<'a> {
    pub tables: &'a Tables,
    pub instance: &'a Instance,
    /// The libraries that can score.
    pub libraries: Vec<LibraryId>,
    pub head_end: u32,
    /// The last useful ready day.
    pub last_day: u32,
    pub day_price: f64,
    step: u32,
    pub books: BookMultipliers,
    /// By library: what its price has on top of its surplus in the head.
    pub premiums: Vec<f64>,
    /// By holding: each library's books, by falling net score as far as that matters.
    pub sorted: Vec<BookId>,
    /// By holding: running sums of those net scores.
    pub sums: Vec<Ticks>,
    ranked: Vec<RankedBook>,
}

impl<'a> Relaxation<'a> {
    pub fn new(tables: &'a Tables, head_end: u32) -> Self {
        let instance = &*tables.instance;
        Self {
            tables,
            instance,
            libraries: tables.useful_libraries(),
            head_end,
            last_day: tables.horizon.last_ready_day,
            step: tables.horizon.step,
            day_price: 0.0,
            books: BookMultipliers::new(instance),
            premiums: vec![0.0; instance.library_count()],
            sorted: instance.held_books().to_vec(),
            sums: vec![0; instance.holding_count()],
            ranked: Vec::new(),
        }
    }

    /// The ready days of a library's arcs. One with no signup time is always in the head.
    pub fn arc_days(&self, library: LibraryId) -> StepBy<Range<u32>> {
        let first = (self.head_end + 1).next_multiple_of(self.step);
        let days = match self.instance.signup_days(library) {
            0 => 0..0,
            signup_days => signup_days.max(first)..self.last_day + 1,
        };
        days.step_by(self.step as usize)
    }

    /// The libraries with an arc on a day of the tail.
    pub fn ready_on(&self, day: u32) -> impl Iterator<Item = LibraryId> {
        let libraries = if day.is_multiple_of(self.step) { &self.libraries[..] } else { &[] };
        libraries
            .iter()
            .copied()
            .filter(move |&one| (1..=day).contains(&self.instance.signup_days(one)))
    }

    /// About how many arcs a day of the tail has.
    pub fn arcs_a_day(&self) -> usize {
        1 + self.libraries.len() / self.step as usize
    }

    /// A library's slots in the head, where it is valued as if it came first; `None` if it cannot
    /// be there.
    pub fn head_slots(&self, library: LibraryId) -> Option<usize> {
        let signup_days = self.instance.signup_days(library);
        (signup_days <= self.head_end)
            .then(|| self.instance.usable_slots(library, signup_days.into()))
    }

    /// What a library's head value exceeds the price of its days by.
    pub fn surplus(&self, library: LibraryId) -> f64 {
        let days = f64::from(self.instance.signup_days(library));
        self.head_slots(library).map_or(f64::NEG_INFINITY, |slots| {
            self.tables.scale.points(self.value(library, slots)) - self.day_price * days
        })
    }

    /// The net score of a library's best books, as of its last [`Relaxation::revalue`].
    #[inline]
    pub fn value(&self, library: LibraryId, slots: usize) -> Ticks {
        self.sums[self.instance.holdings(library).start + slots - 1]
    }

    /// Makes [`Relaxation::value`] right for all of a library's books, and for `fewest..=most` slots,
    /// up to the precision of an `f32` in each book. Returns the work done.
    pub fn revalue(&mut self, library: LibraryId, fewest: usize, most: usize) -> usize {
        let holdings = self.instance.holdings(library);
        let (books, sums) = (&mut self.sorted[holdings.clone()], &mut self.sums[holdings]);
        let net = |book: BookId| self.books.net_scores[book as usize];
        if fewest >= books.len() {
            // Only the total is of use.
            let total: f64 = books.iter().map(|&book| f64::from(net(book))).sum();
            sums[books.len() - 1] = (total * self.tables.scale.ticks_per_point()) as Ticks;
            return 3 * books.len();
        }
        let ranked = &mut self.ranked;
        ranked.clear();
        ranked.extend(books.iter().map(|&book| RankedBook::by_real_worth(net(book), book)));
        if most < books.len() {
            ranked.select_nth_unstable(most);
        }
        if fewest < most {
            ranked[..most].select_nth_unstable(fewest);
            ranked[fewest..most].sort_unstable();
        }
        books.iter_mut().zip(&*ranked).for_each(|(book, ranked)| *book = ranked.book());
        accumulate(sums, ranked, self.tables.scale);
        11 * books.len() + 15 * (most - fewest)
    }

    /// As [`Relaxation::revalue`], for every count of slots and exactly, as a bound needs.
    pub fn revalue_exactly(&mut self, library: LibraryId, prices: &[Ticks]) -> usize {
        sum_best(self.tables, prices, library, &mut self.sums[self.instance.holdings(library)])
    }
}

fn accumulate(sums: &mut [Ticks], books: &[RankedBook], scale: Scale) {
    let (mut sum, ticks_per_point) = (0, scale.ticks_per_point() as f32);
    for (total, book) in sums.iter_mut().zip(books) {
        sum += (book.real_worth() * ticks_per_point) as Ticks;
        *total = sum;
    }
}
