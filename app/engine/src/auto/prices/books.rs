//! The prices of books, and the steps that move them.

use bookscan_model::{Instance, LibraryId};

use crate::auto::dual::DualSolution;
use crate::schedule::{Tables, Ticks};

/// A step, in temperatures that it moves a library's value by, and its momentum. Short steps with
/// much momentum converge best; from a step of about 0.5 the prices oscillate.
const STEP: f64 = 0.22;
const MOMENTUM: f32 = 0.975;
/// A book that is used more than this many times too often is pushed no harder.
const MOST_EXCESS: f32 = 2.0;
/// The work of a step, for each book.
pub const STEP_WORK: usize = 4;

pub struct BookMultipliers {
    /// By book; from 0 to its score.
    pub prices: Vec<f64>,
    /// By book: how many libraries are expected to ship it. A step uses this up.
    pub uses: Vec<f32>,
    /// By book: its score less its price, in a form that is quick to look up.
    pub net_scores: Vec<f32>,
    speeds: Vec<f32>,
}

impl BookMultipliers {
    pub fn new(instance: &Instance) -> Self {
        let books = instance.book_count();
        Self {
            prices: vec![0.0; books],
            uses: vec![0.0; books],
            net_scores: vec![0.0; books],
            speeds: vec![0.0; books],
        }
    }

    /// The prices in ticks, each from 0 to its book's score.
    pub fn rounded(&self, tables: &Tables) -> Vec<Ticks> {
        let (scale, books) = (tables.scale, self.prices.iter().zip(tables.instance.scores()));
        books.map(|(&price, &score)| scale.round(price, scale.ticks(score))).collect()
    }

    /// Takes over the prices of a dual solution.
    pub fn restore(&mut self, dual: &DualSolution) {
        self.prices = dual.book_multipliers.iter().map(|&price| dual.scale.points(price)).collect();
    }

    /// Brings `net_scores` up to date with the prices.
    pub fn round_net_scores(&mut self, instance: &Instance) {
        let exact = instance.scores().iter().zip(&self.prices);
        for (net, (&score, price)) in self.net_scores.iter_mut().zip(exact) {
            *net = (f64::from(score) - price) as f32;
        }
    }

    /// Raises the prices of books that are used more than once, and lowers the others. `temperature`
    /// is a share of a library's value.
    pub fn step(&mut self, instance: &Instance, temperature: f64) {
        let rate = (STEP * temperature) as f32;
        let books = self.prices.iter_mut().zip(instance.scores());
        for ((price, &score), (speed, used)) in
            books.zip(self.speeds.iter_mut().zip(&mut self.uses))
        {
            let push = rate * score as f32 * (std::mem::take(used) - 1.0).min(MOST_EXCESS);
            *speed = MOMENTUM * *speed + push;
            let moved = *price + f64::from(MOMENTUM * *speed + push);
            *price = moved.max(0.0).min(f64::from(score));
            *speed = if *price == moved { *speed } else { 0.0 };
        }
    }

    pub fn forget_momentum(&mut self) {
        self.speeds.fill(0.0);
    }
}

/// Writes the exact running sums of a library's scores net of `prices`. They are best first if its
/// slots can bind; otherwise only the last is of use. Returns the work done.
pub fn sum_best(
    tables: &Tables,
    prices: &[Ticks],
    library: LibraryId,
    sums: &mut [Ticks],
) -> usize {
    let instance = &*tables.instance;
    for (net, &book) in sums.iter_mut().zip(instance.books(library)) {
        *net = tables.scale.ticks(instance.score(book)) - prices[book as usize];
    }
    let can_bind = tables.horizon.can_bind(instance, library);
    if can_bind {
        sums.sort_unstable_by(|a, b| b.cmp(a));
    }
    (1..sums.len()).for_each(|rank| sums[rank] += sums[rank - 1]);
    40 + sums.len() * if can_bind { 16 } else { 4 }
}
