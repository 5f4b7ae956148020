//! What a good schedule says about an instance's structure.

use bookscan_model::Instance;

use crate::schedule::{Solution, Tables};

/// Whether one pass over the instance takes a good part of a second.
pub fn is_huge(instance: &Instance) -> bool {
    instance.holding_count() > 2_000_000
}

/// Libraries are negligible if together they score less than one part in so many of the best one.
const NEGLIGIBLE_PARTS: u64 = 100;

/// Sorts libraries by rising value, and counts the first ones that are negligible. No choice of a method
/// should depend on those.
pub fn count_negligible<T>(libraries: &mut [T], value: impl Fn(&T) -> u64) -> usize {
    libraries.sort_by_key(&value);
    let mut allowance = libraries.last().map_or(0, &value) / NEGLIGIBLE_PARTS;
    let fits =
        |library: &&T| allowance.checked_sub(value(library)).map(|left| allowance = left).is_some();
    libraries.iter().take_while(fits).count()
}

#[derive(Clone, Copy)]
pub struct Shape {
    /// How many libraries it signs, without the negligible ones.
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
        let (mut day, mut sections) = (0, Vec::new());
        for (library, books) in solution.submission.sections() {
            let signup_days = u64::from(instance.signup_days(library));
            day += signup_days;
            let is_full = books.len() as u64 == instance.slots(library, day);
            let binds = is_full && books.len() < instance.books(library).len();
            sections.push(Section { score: instance.total(books), signup_days, binds });
        }
        let negligible = count_negligible(&mut sections, |section| section.score);
        let sections = &sections[negligible..];
        let mean = |figure: fn(&Section) -> u64| {
            sections.iter().map(figure).sum::<u64>() as f64 / sections.len().max(1) as f64
        };
        Self {
            signed: sections.len(),
            binding_share: mean(|section| section.binds.into()),
            library_value: mean(|section| section.score).max(1.0),
            signup_days: mean(|section| section.signup_days).max(1.0),
        }
    }
}

/// What one signed library does.
struct Section {
    score: u64,
    signup_days: u64,
    binds: bool,
}
