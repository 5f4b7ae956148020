//! Seeded random instances. Only integer arithmetic and a fixed generator decide the result, so a
//! seed gives the same file on every platform.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use crate::{BookId, Instance, InstanceBuilder, counted, grouped, limits};

/// The least and the greatest value, both included.
pub type Span = [u32; 2];

/// What to generate.
#[derive(Debug, Clone, PartialEq)]
pub struct Recipe {
    /// How many books.
    pub books: u32,
    /// How many libraries.
    pub libraries: u32,
    /// The deadline, unless `tightness` is given.
    pub days: u32,
    /// Sets the deadline so that this percentage of all signup days does not fit.
    pub tightness: Option<u32>,
    /// Scores of books.
    pub score: Span,
    /// Books in a library.
    pub library_size: Span,
    /// Signup times.
    pub signup_days: Span,
    /// Shipping rates.
    pub books_per_day: Span,
    /// The percentage of holdings drawn from all books; the rest are books that nobody holds yet,
    /// while those last.
    pub overlap: u32,
    /// The percentage of those draws that favour popular books: book `n` has a chance of about `1/n`.
    pub skew: u32,
    /// Libraries come in pairs that share a book of their own, and every other book has three
    /// holders. Sizes and overlap follow from that.
    pub paired: bool,
    /// The seed.
    pub seed: u64,
}

/// Why no instance fits a recipe.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say what each is")]
pub enum RecipeError {
    #[error("{name}: the least, {}, is above the greatest, {}", grouped(low), grouped(high))]
    Reversed { name: &'static str, low: u32, high: u32 },
    #[error("{name} must be from {least} to {}", grouped(most))]
    OutOfRange { name: &'static str, least: u32, most: u32 },
    #[error("no library could sign up and ship in {}; add days or shorten signups", counted(.0, "day"))]
    NoTime(u32),
    #[error("pairs need an even number of libraries, at least 6, and a book for each pair")]
    Unpaired,
    #[error(
        "a library cannot hold {} of {}; lower the library size",
        grouped(largest),
        counted(books, "book")
    )]
    LibraryTooLarge { largest: u32, books: u32 },
    #[error("with no overlap these libraries need up to {}; add books or overlap", counted(.0, "book"))]
    TooFewBooks(u64),
    #[error("the libraries could hold over {} books in all", grouped(limits::HOLDINGS))]
    TooManyHoldings,
}

impl Default for Recipe {
    fn default() -> Self {
        Self {
            books: 10_000,
            libraries: 200,
            days: 100,
            tightness: None,
            score: [1, 250],
            library_size: [1, 300],
            signup_days: [1, 10],
            books_per_day: [1, 4],
            overlap: 100,
            skew: 0,
            paired: false,
            seed: 1,
        }
    }
}

/// The presets' names, each with the Hash Code family that it resembles.
pub const PRESETS: [(&str, &str); 6] = [
    ("a", "tiny enough to solve by hand"),
    ("b", "no shared books, equal scores, slow shipping"),
    ("c", "small libraries, long signups, instant shipping"),
    ("d", "pairs of libraries; cover every book"),
    ("e", "short signups, slow shipping, much overlap"),
    ("f", "long signups, large libraries"),
];

impl Recipe {
    /// The recipe of one of the [`PRESETS`].
    pub fn preset(name: &str) -> Option<Self> {
        let ([books, libraries, days], [score, library_size, signup_days, books_per_day]) =
            match name {
                "a" => ([16, 5, 9], [[1, 9], [3, 7], [1, 3], [1, 2]]),
                "b" => ([100_000, 100, 1000], [[100, 100], [1000, 1000], [1, 20], [1, 1]]),
                "c" => {
                    ([100_000, 10_000, 100_000], [[1, 600], [10, 20], [10, 1000], [200, 100_000]])
                }
                "d" => ([75_000, 30_000, 30_001], [[65, 65], [1, 14], [2, 2], [1, 1]]),
                "e" => ([100_000, 1000, 200], [[1, 250], [1, 1000], [1, 10], [1, 2]]),
                "f" => ([100_000, 1000, 700], [[1, 800], [1, 1000], [30, 300], [5, 10]]),
                _ => return None,
            };
        let (overlap, paired) = (if name == "b" { 0 } else { 100 }, name == "d");
        let (tightness, seed) = (None, 1);
        Some(Self {
            books,
            libraries,
            days,
            tightness,
            score,
            library_size,
            signup_days,
            books_per_day,
            overlap,
            skew: 0,
            paired,
            seed,
        })
    }

    /// Explains why no instance fits the recipe, if none does.
    pub fn check(&self) -> Result<(), RecipeError> {
        let one = |value: u32| [value, value];
        for (name, [low, high], least, most) in [
            ("books", one(self.books), 1, limits::BOOKS),
            ("libraries", one(self.libraries), 1, limits::LIBRARIES),
            ("days", one(self.days), 1, limits::DAYS),
            ("tightness", one(self.tightness.unwrap_or(0)), 0, 99),
            ("overlap", one(self.overlap), 0, 100),
            ("skew", one(self.skew), 0, 100),
            ("score", self.score, 0, limits::SCORE),
            ("library size", self.library_size, 1, limits::BOOKS),
            ("signup days", self.signup_days, 1, limits::DAYS),
            ("books a day", self.books_per_day, 1, limits::DAYS),
        ] {
            if low > high {
                return Err(RecipeError::Reversed { name, low, high });
            }
            if low < least || high > most {
                return Err(RecipeError::OutOfRange { name, least, most });
            }
        }
        let (largest, books) = (self.library_size[1], self.books);
        let holdings = u64::from(self.libraries) * u64::from(largest);
        if self.tightness.is_none() && self.signup_days[0] >= self.days {
            Err(RecipeError::NoTime(self.days))
        } else if self.paired {
            let can_pair = self.libraries >= 6
                && self.libraries.is_multiple_of(2)
                && books >= self.libraries / 2;
            if can_pair { Ok(()) } else { Err(RecipeError::Unpaired) }
        } else if largest > books {
            Err(RecipeError::LibraryTooLarge { largest, books })
        } else if self.overlap == 0 && holdings > u64::from(books) {
            Err(RecipeError::TooFewBooks(holdings))
        } else if holdings > u64::from(limits::HOLDINGS) {
            Err(RecipeError::TooManyHoldings)
        } else {
            Ok(())
        }
    }

    /// Makes the instance.
    pub fn generate(&self) -> Result<Instance, RecipeError> {
        self.check()?;
        let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(self.seed));
        let scores = (0..self.books).map(|_| dice.within(self.score)).collect();
        let timings: Vec<(u32, u32)> = (0..self.libraries)
            .map(|_| (dice.within(self.signup_days), dice.within(self.books_per_day)))
            .collect();
        let days = self.tightness.map_or(self.days, |tightness| {
            let signups = timings.iter().map(|timing| u64::from(timing.0));
            let fitting = signups.clone().sum::<u64>() * u64::from(100 - tightness) / 100;
            (fitting.max(signups.min().unwrap_or(0)) + 1).min(limits::DAYS.into()) as u32
        });
        let stock = if self.paired { self.paired_stock(&mut dice) } else { self.stock(&mut dice) };
        let mut builder = InstanceBuilder::new(days, scores);
        for ((signup_days, books_per_day), books) in timings.into_iter().zip(stock) {
            builder.add(signup_days, books_per_day, &books);
        }
        Ok(builder.finish())
    }

    fn stock(&self, dice: &mut Dice) -> Vec<Vec<BookId>> {
        let mut fresh: Vec<BookId> = (0..self.books).collect();
        let mut last_holder = vec![u32::MAX; self.books as usize];
        let mut stock_library = |library: u32| {
            let size = dice.within(self.library_size) as usize;
            let mut books = Vec::with_capacity(size);
            while books.len() < size {
                let shared = fresh.is_empty() || dice.below(100) < self.overlap;
                let book = match shared {
                    // With no skew the dice are not asked, so seeds give the files that they always did.
                    true if self.skew > 0 && dice.below(100) < self.skew => {
                        dice.popular(self.books)
                    }
                    true => dice.below(self.books),
                    false => fresh.swap_remove(dice.below(fresh.len() as u32) as usize),
                };
                let holder = &mut last_holder[book as usize];
                if *holder == u32::MAX || (shared && *holder != library) {
                    *holder = library;
                    books.push(book);
                }
            }
            books
        };
        (0..self.libraries).map(&mut stock_library).collect()
    }

    fn paired_stock(&self, dice: &mut Dice) -> Vec<Vec<BookId>> {
        let mut stock: Vec<Vec<BookId>> = (0..self.libraries).map(|l| vec![l / 2]).collect();
        for book in self.libraries / 2..self.books {
            let mut pairs = Vec::new();
            while pairs.len() < 3 {
                let library = dice.below(self.libraries);
                if !pairs.contains(&(library / 2)) {
                    pairs.push(library / 2);
                    stock[library as usize].push(book);
                }
            }
        }
        stock
    }
}

/// Ranges are cut here and not by `rand`, whose method may change between its versions.
struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn below(&mut self, count: u32) -> u32 {
        ((u128::from(self.0.next_u64()) * u128::from(count)) >> 64) as u32
    }

    /// Below `count`, with each doubling of the rank equally likely.
    fn popular(&mut self, count: u32) -> u32 {
        let first_rank = 1 << self.below(count.ilog2() + 1);
        self.within([first_rank, (2 * first_rank - 1).min(count)]) - 1
    }

    fn within(&mut self, [low, high]: Span) -> u32 {
        low + self.below(high - low + 1)
    }
}
