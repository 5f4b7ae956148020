//! Prices for a few periods instead of every day: quick, and steady however many libraries there are.
//!
//! A step values each library in each period, settles the `periods`' prices, and moves the book prices
//! by how often each book is then expected to ship. Books are counted into bins by net score instead
//! of being sorted, so a step costs two passes over the holdings.

use bookscan_model::{Instance, LibraryId};

use super::books::{BookPrices, STEP_WORK};
use super::pass::{Pass, STEPS_PER_BOUND, Wish, round};
use super::periods::{Bidder, ByPeriod, PERIODS, Periods};
use super::price_curve::guide_from;
use crate::auto::guide::Guide;
use crate::auto::lane::{Halted, Lane};
use crate::auto::shape::Shape;
use crate::schedule::bounds::round_safely;
use crate::schedule::{Solution, Tables};

pub const PASSES: [Pass; 3] = [
    Pass { steps: 75, hottest: 4e-2, coldest: 6e-3, roundings: 1 },
    Pass { steps: 200, hottest: 6e-3, coldest: 1e-3, roundings: 2 },
    Pass { steps: 600, hottest: 1.5e-3, coldest: 2e-4, roundings: 3 },
];
/// Libraries stay in play within so many temperatures of breaking even, plus a share of a library's value.
const MARGIN_TEMPERATURES: f64 = 12.0;
const MARGIN_OF_VALUE: f64 = 0.03;
/// A library has a bin for each of its books, within these limits.
const FEWEST_BINS: usize = 8;
const MOST_BINS: usize = 128;
/// A library that is less likely than this uses no books.
const LEAST_CHANCE: f32 = 1e-4;
/// The work of valuing a holding, of adding up its use, and of one look at a library's periods.
const VALUING_WORK: usize = 4;
const USING_WORK: usize = 3;
const BIDDING_WORK: usize = 150;

pub struct ByPeriods<'a> {
    tables: &'a Tables,
    books: BookPrices,
    periods: Periods,
    /// The libraries in play, and at the same index how they bid.
    libraries: Vec<LibraryId>,
    bidders: Vec<Bidder>,
    /// By holding: its bin, from 0 for the best net scores.
    bins: Vec<u8>,
    net_scores: Vec<f32>,
    shape: Shape,
}

impl<'a> ByPeriods<'a> {
    pub fn new(tables: &'a Tables, shape: Shape) -> Self {
        let mut pricing = Self {
            tables,
            books: BookPrices::new(&tables.instance),
            periods: Periods::new(tables.horizon),
            libraries: Vec::new(),
            bidders: Vec::new(),
            bins: vec![0; tables.instance.holding_count()],
            net_scores: Vec::new(),
            shape,
        };
        pricing.play_with(tables.useful_libraries());
        pricing
    }

    /// Makes one pass. Returns its best prices, with its best rounded order.
    pub fn cool(&mut self, pass: Pass, lane: &mut Lane) -> Result<Guide, Halted> {
        let (mut best, mut rounded) = (None::<Guide>, Solution::default());
        for step in 1..=pass.steps {
            let temperature = pass.temperature(step);
            self.bid(temperature, lane)?;
            if pass.rounds_at(step) {
                round(self.wishes(), &mut rounded, lane)?;
            }
            let is_due = step % STEPS_PER_BOUND == 0;
            let guide = is_due.then(|| guide_from(&self.periods, &self.books, self.tables, lane));
            self.move_book_prices(temperature, lane)?;
            lane.count(1, 1);
            if let Some(guide) = guide.transpose()? {
                lane.descend_to(round_safely(guide.bound));
                let margin = self.shape.library_value
                    * (MARGIN_TEMPERATURES * temperature + MARGIN_OF_VALUE);
                let libraries = self.tables.instance.libraries();
                self.play_with(
                    libraries.filter(|&one| guide.regrets[one as usize] <= margin).collect(),
                );
                best = best.filter(|best| best.bound < guide.bound).or(Some(guide));
            }
        }
        Ok(Guide { order: rounded.submission.order().to_vec(), ..best.ok_or(Halted)? })
    }

    fn play_with(&mut self, libraries: Vec<LibraryId>) {
        let bidder = |&library: &LibraryId| Bidder {
            signup_days: self.tables.instance.signup_days(library).into(),
            values: [0.0; PERIODS],
            chances: [0.0; PERIODS],
        };
        self.bidders = libraries.iter().map(bidder).collect();
        self.libraries = libraries;
    }

    /// Values the libraries, and settles the periods' prices.
    fn bid(&mut self, temperature: f64, lane: &mut Lane) -> Result<(), Halted> {
        let instance = &*self.tables.instance;
        self.books.round_net_scores(instance);
        for at in 0..self.libraries.len() {
            self.bidders[at].values = self.values(self.libraries[at]);
            lane.spend(BIDDING_WORK + VALUING_WORK * instance.books(self.libraries[at]).len())?;
        }
        let Shape { library_value, signup_days, .. } = self.shape;
        let looks =
            self.periods.settle(&mut self.bidders, temperature * library_value, signup_days);
        lane.spend(looks * BIDDING_WORK * self.bidders.len())
    }

    /// A library's best books net of their prices, in each period. It also sorts them into bins.
    fn values(&mut self, library: LibraryId) -> ByPeriod<f32> {
        let instance = &*self.tables.instance;
        let books = instance.books(library);
        self.net_scores.clear();
        self.net_scores.extend(books.iter().map(|&book| self.books.net_scores[book as usize]));
        let best =
            self.net_scores.iter().fold(f32::MIN_POSITIVE, |a, &b| if b > a { b } else { a });
        let bin_count = bin_count(instance, library);
        let (last_bin, scale) = ((bin_count - 1) as u8, (bin_count as f32 / best).min(f32::MAX));
        let (mut counts, mut sums) = ([0.0f32; MOST_BINS], [0.0f32; MOST_BINS]);
        for (bin, &net) in self.bins[instance.holdings(library)].iter_mut().zip(&self.net_scores) {
            *bin = (((best - net) * scale) as u8).min(last_bin);
            counts[usize::from(*bin)] += 1.0;
            sums[usize::from(*bin)] += net;
        }
        // From the last period, which has the fewest slots. A bin that does not fit counts in part.
        let (mut values, mut bin, mut shipped, mut value) = ([0.0; PERIODS], 0, 0.0, 0.0);
        for period in (0..PERIODS).rev() {
            let slots = self.slots(library, period);
            while bin < bin_count && shipped + counts[bin] <= slots {
                (shipped, value, bin) = (shipped + counts[bin], value + sums[bin], bin + 1);
            }
            let part =
                if bin < bin_count { sums[bin] * (slots - shipped) / counts[bin] } else { 0.0 };
            values[period] = value + part;
        }
        values
    }

    /// A library's slots if its signup straddles the middle of a period.
    fn slots(&self, library: LibraryId, period: usize) -> f32 {
        let instance = &*self.tables.instance;
        let signup_days = f64::from(instance.signup_days(library));
        let ready_day = (self.periods.middles[period] + signup_days / 2.0).max(signup_days);
        let shipping_days = (f64::from(instance.days()) - ready_day).max(0.0);
        (shipping_days * f64::from(instance.books_per_day(library))) as f32
    }

    fn move_book_prices(&mut self, temperature: f64, lane: &mut Lane) -> Result<(), Halted> {
        let instance = &*self.tables.instance;
        for (&library, bidder) in self.libraries.iter().zip(&self.bidders) {
            let mut chance: f32 = bidder.chances.iter().sum();
            if chance < LEAST_CHANCE {
                continue;
            }
            let bins = &self.bins[instance.holdings(library)];
            let mut counts = [0.0f32; MOST_BINS];
            bins.iter().for_each(|&bin| counts[usize::from(bin)] += 1.0);
            // `chance` is that of the periods whose slots reach beyond the bins so far.
            let (mut uses, mut shipped, mut periods_left) = ([0.0f32; MOST_BINS], 0.0, PERIODS);
            for (used, &count) in uses.iter_mut().zip(&counts).take(bin_count(instance, library)) {
                while let Some(period) = periods_left.checked_sub(1)
                    && let slots = self.slots(library, period)
                    && slots < shipped + count
                {
                    *used += bidder.chances[period] * (slots - shipped) / count;
                    (chance, periods_left) = (chance - bidder.chances[period], period);
                }
                (*used, shipped) = (*used + chance, shipped + count);
            }
            for (&book, &bin) in instance.books(library).iter().zip(bins) {
                self.books.uses[book as usize] += uses[usize::from(bin)];
            }
            lane.spend(BIDDING_WORK + USING_WORK * bins.len())?;
        }
        self.books.step(instance, temperature);
        lane.spend(STEP_WORK * instance.book_count())
    }

    fn wishes(&self) -> Vec<Wish> {
        let wish = |(&library, bidder): (&LibraryId, &Bidder)| {
            let chances = || bidder.chances.iter().copied().map(f64::from);
            let chance: f64 = chances().sum();
            let day_sum: f64 =
                chances().zip(&self.periods.middles).map(|(one, day)| one * day).sum();
            Wish { library, chance, ready_day: Some(day_sum / chance) }
        };
        self.libraries.iter().zip(&self.bidders).map(wish).collect()
    }
}

fn bin_count(instance: &Instance, library: LibraryId) -> usize {
    instance.books(library).len().clamp(FEWEST_BINS, MOST_BINS)
}
