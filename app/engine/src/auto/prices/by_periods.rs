//! Prices for a few periods instead of every day: quick, and steady however many libraries there are.
//!
//! A step values each library in each period, settles the `periods`' prices, and moves the book prices
//! by how often each book is then expected to ship. Books are counted into bins by net score instead
//! of being sorted, so a step costs two passes over the holdings.

use bookscan_model::LibraryId;

use super::books::{BookMultipliers, STEP_WORK};
use super::pass::{Pass, STEPS_PER_BOUND, Wish, round};
use super::periods::{Bidder, ByPeriod, PERIODS, Periods};
use super::price_curve::dual_from;
use crate::auto::dual::DualSolution;
use crate::auto::shape::Shape;
use crate::auto::worker::{Halted, Worker};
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
const ROUNDER: f32 = (1 << 23) as f32;
/// A library that is less likely than this uses no books.
const LEAST_CHANCE: f32 = 1e-4;
/// The work of valuing a holding, of adding up its use, and of one look at a library's periods.
const VALUING_WORK: usize = 3;
const USING_WORK: usize = 2;
const BIDDING_WORK: usize = 150;

/// A library in play, with its books counted into bins by net score.
struct Histogram {
    library: LibraryId,
    /// If its signup straddles the middle of each period.
    slots: ByPeriod<f32>,
    /// Its best net score at the last step, which the bins are laid out for.
    best: f32,
    counts: Vec<f32>,
}

pub struct ByPeriods<'a> {
    tables: &'a Tables,
    books: BookMultipliers,
    periods: Periods,
    /// The libraries in play, and at the same index how they bid.
    libraries: Vec<Histogram>,
    bidders: Vec<Bidder>,
    /// By holding: its bin, from 0 for the best net scores.
    bins: Vec<u8>,
    shape: Shape,
}

impl<'a> ByPeriods<'a> {
    pub fn new(tables: &'a Tables, shape: Shape) -> Self {
        let mut pricing = Self {
            tables,
            books: BookMultipliers::new(&tables.instance),
            periods: Periods::new(tables.horizon),
            libraries: Vec::new(),
            bidders: Vec::new(),
            bins: vec![0; tables.instance.holding_count()],

            shape,
        };
        pricing.play_with(tables.useful_libraries());
        pricing
    }

    /// Makes one pass. Returns its best prices, with its best rounded order.
    pub fn cool(&mut self, pass: Pass, worker: &mut Worker) -> Result<DualSolution, Halted> {
        let (mut best, mut rounded) = (None::<DualSolution>, Solution::default());
        for step in 1..=pass.steps {
            let temperature = pass.temperature(step);
            self.bid(temperature, worker)?;
            if pass.rounds_at(step) {
                round(self.wishes(), &mut rounded, worker)?;
            }
            let is_due = step % STEPS_PER_BOUND == 0;
            let dual = is_due.then(|| dual_from(&self.periods, &self.books, self.tables, worker));
            self.move_book_multipliers(temperature, worker)?;
            worker.count(1, 1);
            if let Some(dual) = dual.transpose()? {
                worker.descend_to(dual.whole_bound());
                let margin = self.shape.library_value
                    * (MARGIN_TEMPERATURES * temperature + MARGIN_OF_VALUE);
                let libraries = self.tables.instance.libraries();
                self.play_with(libraries.filter(|&one| dual.cost_with(one) <= margin).collect());
                best = best.filter(|best| best.bound < dual.bound).or(Some(dual));
            }
        }
        Ok(DualSolution { order: rounded.submission.order().to_vec(), ..best.ok_or(Halted)? })
    }

    fn play_with(&mut self, libraries: Vec<LibraryId>) {
        let bidder = |&library: &LibraryId| Bidder {
            signup_days: self.tables.instance.signup_days(library).into(),
            values: [0.0; PERIODS],
            chances: [0.0; PERIODS],
        };
        self.bidders = libraries.iter().map(bidder).collect();
        let instance = &*self.tables.instance;
        self.books.round_net_scores(instance);
        let histogram = |library| Histogram {
            library,
            slots: std::array::from_fn(|period| self.slots(library, period)),
            best: instance
                .books(library)
                .iter()
                .map(|&book| self.books.net_scores[book as usize])
                .fold(0.0, f32::max),
            counts: vec![0.0; instance.books(library).len().clamp(FEWEST_BINS, MOST_BINS)],
        };
        self.libraries = libraries.into_iter().map(histogram).collect();
    }

    /// Values the libraries, and settles the periods' prices.
    fn bid(&mut self, temperature: f64, worker: &mut Worker) -> Result<(), Halted> {
        let instance = &*self.tables.instance;
        self.books.round_net_scores(instance);
        for at in 0..self.libraries.len() {
            self.bidders[at].values = self.values(at);
            worker.spend(
                BIDDING_WORK + VALUING_WORK * instance.books(self.libraries[at].library).len(),
            )?;
        }
        let Shape { library_value, signup_days, .. } = self.shape;
        let looks =
            self.periods.settle(&mut self.bidders, temperature * library_value, signup_days);
        worker.spend(looks * BIDDING_WORK * self.bidders.len())
    }

    /// A library's best books net of their prices, in each period. It also sorts them into bins.
    fn values(&mut self, at: usize) -> ByPeriod<f32> {
        let (instance, histogram) = (&*self.tables.instance, &mut self.libraries[at]);
        let (books, bin_count) = (instance.books(histogram.library), histogram.counts.len());
        let (top, last_bin) = (histogram.best, (bin_count - 1) as f32);
        let scale = (bin_count as f32 / top).min(f32::MAX);
        // Each bin has its count and its sum. The loop is written so that nothing in it branches.
        let (mut totals, mut best) = ([[0.0f32; 2]; 1 << u8::BITS], 0);
        for (bin, &book) in self.bins[instance.holdings(histogram.library)].iter_mut().zip(books) {
            let net = self.books.net_scores[book as usize];
            let place = (top - net) * scale;
            let place = if place > 0.0 { place } else { 0.0 };
            // Adding 2^23 leaves the nearest whole number in the lowest bits.
            *bin = ((if place < last_bin { place } else { last_bin }) + ROUNDER).to_bits() as u8;
            let [count, sum] = totals[usize::from(*bin)];
            totals[usize::from(*bin)] = [count + 1.0, sum + net];
            best = net.to_bits().max(best);
        }
        histogram.best = f32::from_bits(best);
        histogram.counts.iter_mut().zip(&totals).for_each(|(count, total)| *count = total[0]);
        let (counts, sum) = (&histogram.counts, |bin: usize| totals[bin][1]);
        // From the last period, which has the fewest slots. A bin that does not fit counts in part.
        let (mut values, mut bin, mut shipped, mut value) = ([0.0; PERIODS], 0, 0.0, 0.0);
        for period in (0..PERIODS).rev() {
            let slots = histogram.slots[period];
            while bin < bin_count && shipped + counts[bin] <= slots {
                (shipped, value, bin) = (shipped + counts[bin], value + sum(bin), bin + 1);
            }
            let part =
                if bin < bin_count { sum(bin) * (slots - shipped) / counts[bin] } else { 0.0 };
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

    fn move_book_multipliers(
        &mut self,
        temperature: f64,
        worker: &mut Worker,
    ) -> Result<(), Halted> {
        let instance = &*self.tables.instance;
        for (&Histogram { library, slots, ref counts, .. }, bidder) in
            self.libraries.iter().zip(&self.bidders)
        {
            let mut chance: f32 = bidder.chances.iter().sum();
            if chance < LEAST_CHANCE {
                continue;
            }
            let bins = &self.bins[instance.holdings(library)];

            // `chance` is that of the periods whose slots reach beyond the bins so far.
            let (mut uses, mut shipped, mut periods_left) = ([0.0f32; 1 << u8::BITS], 0.0, PERIODS);
            for (used, &count) in uses.iter_mut().zip(counts) {
                while let Some(period) = periods_left.checked_sub(1)
                    && let slots = slots[period]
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
            worker.spend(BIDDING_WORK + USING_WORK * bins.len())?;
        }
        self.books.step(instance, temperature);
        worker.spend(STEP_WORK * instance.book_count())
    }

    fn wishes(&self) -> Vec<Wish> {
        let wish = |(&Histogram { library, .. }, bidder): (&Histogram, &Bidder)| {
            let chances = || bidder.chances.iter().copied().map(f64::from);
            let chance: f64 = chances().sum();
            let day_sum: f64 =
                chances().zip(&self.periods.middles).map(|(one, day)| one * day).sum();
            Wish { library, chance, ready_day: Some(day_sum / chance) }
        };
        self.libraries.iter().zip(&self.bidders).map(wish).collect()
    }
}
