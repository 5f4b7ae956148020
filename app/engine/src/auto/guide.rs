//! What a set of prices says about an instance. `prices` makes guides, and every method may use them.

use bookscan_model::LibraryId;

/// Prices, and what follows from them.
#[derive(Clone)]
pub struct Guide {
    /// No schedule scores more.
    pub bound: f64,
    pub book_prices: Vec<f64>,
    /// By library: a schedule without it scores at least this much below the bound.
    pub library_prices: Vec<f64>,
    /// By library: a schedule with it scores at least this much below the bound.
    pub regrets: Vec<f64>,
    /// By library: its best ready day; 0 for the head.
    pub ready_days: Vec<u32>,
    /// A schedule rounded from these prices.
    pub order: Vec<LibraryId>,
    /// What each day up to `head_end` is worth.
    pub day_price: f64,
    pub head_end: u32,
    /// By day from `head_end`: [`Guide::path_to`] that day.
    pub tail_paths: Vec<f64>,
}

impl Guide {
    /// The most that libraries which are ready by a day can earn over their prices.
    #[inline]
    pub fn path_to(&self, day: u32) -> f64 {
        day.checked_sub(self.head_end)
            .map_or(self.day_price * f64::from(day), |at| self.tail_paths[at as usize])
    }

    /// How sure the prices are about a library: the cost of going against them, either way.
    pub fn certainty(&self, library: LibraryId) -> f64 {
        self.regrets[library as usize].max(self.library_prices[library as usize])
    }
}
