//! The priced problem.
//!
//! Days up to `head_end` are the *head*. No slots bind there, so its days are interchangeable and
//! each is simply worth `day_price`. The days after it are the *tail*, a path with an *arc* for each
//! library and ready day. An arc is worth the library's best books net of their prices, as many as
//! it has slots on that day, less the library's own price.

use bookscan_model::{BookId, Instance, LibraryId};

use crate::schedule::Tables;

/// With no more arcs than this, the whole horizon is tail: whole days give a tighter bound.
const FEW_ARCS: usize = 30_000;
/// Past these sizes the tail is cut short. The bound stays true, but loosens.
const MOST_ARCS: usize = 10_000_000;
const MOST_TAIL_DAYS: usize = 200_000;
/// A tail this many times shorter than the horizon changes the bound too little to deserve as many.
const SLIVER: u64 = 200;
const MOST_ARCS_OF_SLIVER: usize = 500_000;

pub struct Relaxation<'a> {
    pub instance: &'a Instance,
    /// The libraries that can score.
    pub libraries: Vec<LibraryId>,
    pub head_end: u32,
    /// The last useful ready day.
    pub last_day: u32,
    pub day_price: f64,
    /// By book; from 0 to its score.
    pub book_prices: Vec<f64>,
    /// By library: what its price has on top of its surplus in the head.
    pub premiums: Vec<f64>,
    /// By holding: each library's books, by falling net score as far as that matters.
    pub sorted: Vec<BookId>,
    /// By holding: running sums of those net scores.
    pub sums: Vec<f64>,
    /// By book: its score less its price, in a form that is quick to look up.
    net_scores: Vec<f32>,
    keys: Vec<u64>,
}

impl<'a> Relaxation<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        let (instance, libraries) = (&*tables.instance, tables.useful_libraries());
        let last_day = instance.days().saturating_sub(1);
        let count = libraries.len().max(1);
        let is_sliver =
            u64::from(last_day.saturating_sub(tables.safe_day())) * SLIVER < u64::from(last_day);
        let longest_tail = (if is_sliver { MOST_ARCS_OF_SLIVER } else { MOST_ARCS } / count)
            .min(MOST_TAIL_DAYS) as u32;
        let head_end = match count * last_day as usize <= FEW_ARCS {
            true => 0,
            false => tables.safe_day().max(last_day.saturating_sub(longest_tail)),
        };
        Self {
            instance,
            libraries,
            head_end,
            last_day,
            day_price: 0.0,
            book_prices: vec![0.0; instance.book_count()],
            premiums: vec![0.0; instance.library_count()],
            sorted: instance.arrays()[3].to_vec(),
            sums: vec![0.0; instance.holding_count()],
            net_scores: Vec::new(),
            keys: Vec::new(),
        }
    }

    /// The ready days of a library's arcs. One with no signup time is always in the head.
    pub fn arc_days(&self, library: LibraryId) -> std::ops::Range<u32> {
        match self.instance.signup_days(library) {
            0 => 0..0,
            signup_days => signup_days.max(self.head_end + 1)..self.last_day + 1,
        }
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
        self.head_slots(library)
            .map_or(f64::NEG_INFINITY, |slots| self.value(library, slots) - self.day_price * days)
    }

    /// The net score of a library's best books, as of its last [`Relaxation::revalue`].
    #[inline]
    pub fn value(&self, library: LibraryId, slots: usize) -> f64 {
        self.sums[self.instance.holdings(library).start + slots - 1]
    }

    /// Must follow a change of book prices, before [`Relaxation::revalue`].
    pub fn round_net_scores(&mut self) {
        let books = self.instance.scores().iter().zip(&self.book_prices);
        self.net_scores.clear();
        self.net_scores.extend(books.map(|(&score, price)| (f64::from(score) - price) as f32));
    }

    /// Makes [`Relaxation::value`] right for all of a library's books, and for `fewest..=most` slots,
    /// up to the precision of an `f32` in each book. Returns the work done.
    pub fn revalue(&mut self, library: LibraryId, fewest: usize, most: usize) -> usize {
        let holdings = self.instance.holdings(library);
        let (books, sums) = (&mut self.sorted[holdings.clone()], &mut self.sums[holdings]);
        let net = |book: BookId| self.net_scores[book as usize];
        if fewest >= books.len() {
            accumulate(sums, books.iter().map(|&book| net(book).into()));
            return 3 * books.len();
        }
        let keys = &mut self.keys;
        keys.clear();
        keys.extend(
            books.iter().map(|&book| u64::from(!net(book).to_bits()) << 32 | u64::from(book)),
        );
        if most < books.len() {
            keys.select_nth_unstable(most);
        }
        if fewest < most {
            keys[..most].select_nth_unstable(fewest);
            keys[fewest..most].sort_unstable();
        }
        books.iter_mut().zip(&*keys).for_each(|(book, &key)| *book = key as BookId);
        accumulate(sums, keys.iter().map(|key| f32::from_bits(!(key >> 32) as u32).into()));
        11 * books.len() + 15 * (most - fewest)
    }

    /// As [`Relaxation::revalue`], for every count of slots and in full precision, as a bound needs.
    pub fn revalue_exactly(&mut self, library: LibraryId) -> usize {
        let holdings = self.instance.holdings(library);
        let (books, sums) = (&mut self.sorted[holdings.clone()], &mut self.sums[holdings]);
        let net =
            |book: BookId| f64::from(self.instance.score(book)) - self.book_prices[book as usize];
        if self.instance.usable_slots(library, self.last_day.into()) < books.len() {
            let mut keyed: Vec<(u64, BookId)> =
                books.iter().map(|&book| (!net(book).to_bits(), book)).collect();
            keyed.sort_unstable_by_key(|pair| pair.0);
            books.iter_mut().zip(&keyed).for_each(|(book, pair)| *book = pair.1);
            accumulate(sums, keyed.iter().map(|pair| f64::from_bits(!pair.0)));
        } else {
            accumulate(sums, books.iter().map(|&book| net(book)));
        }
        40 + 20 * books.len()
    }
}

fn accumulate(sums: &mut [f64], terms: impl Iterator<Item = f64>) {
    let mut sum = 0.0;
    for (total, term) in sums.iter_mut().zip(terms) {
        sum += term;
        *total = sum;
    }
}
