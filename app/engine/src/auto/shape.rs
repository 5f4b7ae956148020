//! What a good schedule says about an instance's structure.

use bookscan_model::Instance;

use crate::schedule::{Solution, Tables};

/// Whether one pass over the instance takes a good part of a second.
pub fn is_huge(instance: &Instance) -> bool {
    instance.holding_count() > 2_000_000
}

#[derive(Clone, Copy)]
pub struct Shape {
    /// How many libraries it signs.
    pub signed: usize,
    /// The share of them that use up their slots before their books.
    pub binding_share: f64,
    /// What a signed library scores on average: the scale for temperatures.
    pub library_value: f64,
    /// Their mean signup time, at least 1.
    pub signup_days: f64,
}

impl Shape {
    pub fn new(tables: &Tables, solution: &Solution) -> Self {
        let instance = &tables.instance;
        let (mut day, mut binding) = (0, 0);
        for (library, books) in solution.submission.sections() {
            day += u64::from(instance.signup_days(library));
            let is_full = books.len() as u64 == instance.slots(library, day);
            binding += usize::from(is_full && books.len() < instance.books(library).len());
        }
        let signed = solution.submission.order().len();
        let mean = |total: u64| total as f64 / signed.max(1) as f64;
        Self {
            signed,
            binding_share: mean(binding as u64),
            library_value: mean(solution.score).max(1.0),
            signup_days: mean(day).max(1.0),
        }
    }
}
