//! The shape of an instance, for `info` and the Instance view.

use serde::Serialize;

use crate::{BookId, Instance};

/// The most bars in a histogram.
const BARS: u32 = 40;

/// How some whole numbers are spread.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Distribution {
    /// The least.
    pub min: u32,
    /// The mean.
    pub mean: f64,
    /// The greatest.
    pub max: u32,
    /// How many values each bar spans, starting at `min`.
    #[serde(skip)]
    pub bar_width: u32,
    /// How many numbers fall in each bar.
    #[serde(skip)]
    pub bars: Vec<u64>,
}

impl Distribution {
    fn of(values: impl Iterator<Item = u32> + Clone) -> Self {
        let min = values.clone().min().unwrap_or(0);
        let max = values.clone().max().unwrap_or(0);
        let sum: u64 = values.clone().map(u64::from).sum();
        let mean = sum as f64 / values.clone().count().max(1) as f64;
        let empty = Self { min, mean, max, bar_width: (max - min) / BARS + 1, bars: Vec::new() };
        Self { bars: empty.count(values), ..empty }
    }

    /// Counts some of the same numbers into the same bars.
    pub fn count(&self, values: impl Iterator<Item = u32>) -> Vec<u64> {
        let mut bars = vec![0; ((self.max - self.min) / self.bar_width + 1) as usize];
        values.for_each(|value| bars[((value - self.min) / self.bar_width) as usize] += 1);
        bars
    }
}

/// What holds the score down.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Scarce {
    /// Signed libraries ship all they have, but not all can sign up.
    Days,
    /// Signed libraries cannot ship all they have.
    Slots,
    /// All can sign up, and most ship everything.
    Neither,
}

impl Scarce {
    /// What it means for a solver.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Days => "Days are scarce: which libraries sign up matters more than their order.",
            Self::Slots => "Slots are scarce: the order and the choice of books both matter.",
            Self::Neither => "Neither is scarce: all libraries can sign up and ship most books.",
        }
    }
}

/// Figures that describe an instance.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Statistics {
    /// Books that some library holds.
    pub held_books: usize,
    /// Their total score.
    pub total_score: u64,
    /// The most libraries that can sign up before the deadline.
    pub most_signups: usize,
    /// The share of holdings that would find a slot if each library were ready halfway.
    pub shippable_share: f64,
    /// What holds the score down.
    pub scarce: Scarce,
    /// Scores of books.
    pub scores: Distribution,
    /// Books in a library.
    pub library_sizes: Distribution,
    /// Signup times.
    pub signup_days: Distribution,
    /// Shipping rates.
    pub books_per_day: Distribution,
    /// Libraries that hold a book.
    pub holders: Distribution,
}

impl Statistics {
    /// Each distribution with its name.
    pub fn distributions(&self) -> [(&'static str, &Distribution); 5] {
        [
            ("Book score", &self.scores),
            ("Books in a library", &self.library_sizes),
            ("Signup days", &self.signup_days),
            ("Books a day", &self.books_per_day),
            ("Holders of a book", &self.holders),
        ]
    }

    /// Measures an instance.
    pub fn new(instance: &Instance) -> Self {
        let books = 0..instance.book_count() as BookId;
        let held = books.clone().filter(|&book| !instance.holders(book).is_empty());
        let signup_days = instance.libraries().map(|library| instance.signup_days(library));
        let most_signups = most_signups(instance);
        let all_signups: u64 = signup_days.clone().map(u64::from).sum();
        let halfway = all_signups.min(instance.days().into()) / 2;
        let slots: usize = instance.libraries().map(|l| instance.usable_slots(l, halfway)).sum();
        let shippable_share = slots as f64 / instance.holding_count().max(1) as f64;
        let scarce = match most_signups < instance.library_count() {
            _ if shippable_share < 0.8 => Scarce::Slots,
            true => Scarce::Days,
            false => Scarce::Neither,
        };
        Self {
            held_books: held.clone().count(),
            total_score: held.map(|book| u64::from(instance.score(book))).sum(),
            most_signups,
            shippable_share,
            scarce,
            scores: Distribution::of(instance.scores().iter().copied()),
            library_sizes: Distribution::of(
                instance.libraries().map(|l| instance.books(l).len() as u32),
            ),
            signup_days: Distribution::of(signup_days),
            books_per_day: Distribution::of(
                instance.libraries().map(|l| instance.books_per_day(l)),
            ),
            holders: Distribution::of(books.map(|book| instance.holders(book).len() as u32)),
        }
    }
}

/// The most libraries that can sign up and still have a day to ship.
pub fn most_signups(instance: &Instance) -> usize {
    let mut signups: Vec<u32> = instance.libraries().map(|l| instance.signup_days(l)).collect();
    signups.sort_unstable();
    let mut day = 0;
    let in_time = |&&signup: &&u32| {
        day += u64::from(signup);
        day < u64::from(instance.days())
    };
    signups.iter().take_while(in_time).count()
}
