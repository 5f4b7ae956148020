//! A solution of the Lagrangian dual: multipliers, their bound, and each library's reduced cost.
//!
//! `prices` makes them, and every method may use them. All figures are exact, in ticks.

use bookscan_model::LibraryId;

use crate::schedule::{MOST_TICKS, Scale, Tables, Ticks};

/// The reduced cost of a library that cannot score. It is above any bound.
const PROHIBITIVE: Ticks = 4 * MOST_TICKS;

/// Multipliers, and what follows from them.
#[derive(Clone)]
pub struct DualSolution {
    pub scale: Scale,
    /// No schedule scores more.
    pub bound: Ticks,
    pub book_multipliers: Vec<Ticks>,
    /// By library: a schedule without it scores at least this much below the bound.
    pub library_multipliers: Vec<Ticks>,
    /// By library: a schedule with it scores at least this much below the bound.
    pub reduced_costs: Vec<Ticks>,
    /// By library: its best ready day; 0 for the head.
    pub ready_days: Vec<u32>,
    /// A schedule rounded from these multipliers.
    pub order: Vec<LibraryId>,
    /// What each day up to `head_end` is worth.
    pub day_price: Ticks,
    pub head_end: u32,
    /// By day from `head_end`: [`DualSolution::path_to`] that day.
    pub tail_paths: Vec<Ticks>,
}

impl DualSolution {
    /// With the multipliers of the books and of the head alone. The caller adds the other terms.
    pub fn begin(
        tables: &Tables,
        book_multipliers: Vec<Ticks>,
        day_price: Ticks,
        head_end: u32,
    ) -> Self {
        let libraries = tables.instance.library_count();
        Self {
            scale: tables.scale,
            bound: book_multipliers.iter().sum(),
            book_multipliers,
            library_multipliers: vec![0; libraries],
            reduced_costs: vec![PROHIBITIVE; libraries],
            ready_days: vec![0; libraries],
            order: Vec::new(),
            day_price,
            head_end,
            tail_paths: vec![day_price * Ticks::from(head_end)],
        }
    }

    /// The most that libraries which are ready by a day can earn over their multipliers.
    #[inline]
    pub fn path_to(&self, day: u32) -> Ticks {
        match day.checked_sub(self.head_end) {
            Some(at) => self.tail_paths[at as usize],
            None => self.day_price * Ticks::from(day),
        }
    }

    /// The bound as a whole score.
    pub fn whole_bound(&self) -> u64 {
        self.scale.floor(self.bound)
    }

    /// The points between a score and the bound.
    pub fn gap_to(&self, score: u64) -> f64 {
        self.scale.points(self.bound) - score as f64
    }

    /// Whether a schedule that signs a library could score above `floor`.
    pub fn allows(&self, library: LibraryId, floor: u64) -> bool {
        self.scale.floor(self.bound - self.reduced_costs[library as usize]) > floor
    }

    /// A library's reduced cost in points.
    pub fn cost_with(&self, library: LibraryId) -> f64 {
        self.scale.points(self.reduced_costs[library as usize])
    }

    /// A library's multiplier in points.
    pub fn cost_without(&self, library: LibraryId) -> f64 {
        self.scale.points(self.library_multipliers[library as usize])
    }

    /// How sure the multipliers are about a library: the cost of going against them, either way.
    pub fn certainty(&self, library: LibraryId) -> f64 {
        self.cost_with(library).max(self.cost_without(library))
    }
}
