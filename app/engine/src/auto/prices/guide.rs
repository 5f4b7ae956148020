//! The exact longest path under one set of prices: the bound, and what each choice would cost.

use bookscan_model::LibraryId;

use super::relaxation::Relaxation;
use crate::auto::lane::{Halted, Lane};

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
    pub day_price: f64,
    premiums: Vec<f64>,
    head_end: u32,
    /// By day from `head_end`: the longest path up to it, and from it to the end.
    before: Vec<f64>,
    after: Vec<f64>,
}

impl Guide {
    pub fn new(relaxation: &mut Relaxation, lane: &mut Lane) -> Result<Self, Halted> {
        let instance = relaxation.instance;
        let (head_end, last_day) = (relaxation.head_end, relaxation.last_day);
        let mut library_prices = vec![0.0; instance.library_count()];
        for index in 0..relaxation.libraries.len() {
            let library = relaxation.libraries[index];
            lane.spend(relaxation.revalue_exactly(library))?;
            library_prices[library as usize] =
                relaxation.surplus(library).max(0.0) + relaxation.premiums[library as usize];
        }
        let relaxation = &*relaxation;
        let days = (last_day - head_end) as usize + 1;
        let mut guide = Self {
            bound: relaxation.book_prices.iter().chain(&library_prices).sum(),
            book_prices: relaxation.book_prices.clone(),
            library_prices,
            regrets: vec![f64::INFINITY; instance.library_count()],
            ready_days: vec![0; instance.library_count()],
            order: Vec::new(),
            day_price: relaxation.day_price,
            premiums: relaxation.premiums.clone(),
            head_end,
            before: vec![relaxation.day_price * f64::from(head_end); days],
            after: vec![0.0; days],
        };
        let arcs_on = |day| {
            relaxation
                .libraries
                .iter()
                .copied()
                .filter(move |&l| relaxation.arc_days(l).contains(&day))
        };
        let day_work = 6 * relaxation.libraries.len();
        for day in head_end + 1..=last_day {
            let arriving = arcs_on(day).map(|library| guide.through(relaxation, library, day));
            guide.before[(day - head_end) as usize] =
                arriving.fold(guide.path_to(day - 1), f64::max);
            lane.spend(day_work)?;
        }
        guide.bound += guide.path_to(last_day);

        for &library in &relaxation.libraries {
            guide.regrets[library as usize] = guide.head_regret(relaxation, library);
        }
        for day in (head_end + 1..=last_day).rev() {
            let rest = guide.after[(day - head_end) as usize];
            let idle = &mut guide.after[(day - 1 - head_end) as usize];
            *idle = idle.max(rest);
            for library in arcs_on(day) {
                if let Some(start) = (day - instance.signup_days(library)).checked_sub(head_end) {
                    let onward = guide.arc(relaxation, library, day) + rest;
                    guide.after[start as usize] = guide.after[start as usize].max(onward);
                }
                let regret = guide.arc_regret(relaxation, library, day);
                if regret < guide.regrets[library as usize] {
                    (guide.regrets[library as usize], guide.ready_days[library as usize]) =
                        (regret, day);
                }
            }
            lane.spend(2 * day_work)?;
        }
        Ok(guide)
    }

    /// Sets a relaxation's prices back to these.
    pub(super) fn restore(&self, relaxation: &mut Relaxation) {
        relaxation.book_prices.clone_from(&self.book_prices);
        relaxation.premiums.clone_from(&self.premiums);
        relaxation.day_price = self.day_price;
    }

    /// The longest priced path whose signups end by a day.
    #[inline]
    pub fn path_to(&self, day: u32) -> f64 {
        day.checked_sub(self.head_end)
            .map_or(self.day_price * f64::from(day), |at| self.before[at as usize])
    }

    /// How sure the prices are about a library: the cost of going against them, either way.
    pub fn certainty(&self, library: LibraryId) -> f64 {
        self.regrets[library as usize].max(self.library_prices[library as usize])
    }

    #[inline]
    fn arc(&self, relaxation: &Relaxation, library: LibraryId, day: u32) -> f64 {
        let slots = relaxation.instance.usable_slots(library, day.into());
        relaxation.value(library, slots) - self.library_prices[library as usize]
    }

    #[inline]
    fn through(&self, relaxation: &Relaxation, library: LibraryId, day: u32) -> f64 {
        self.path_to(day - relaxation.instance.signup_days(library))
            + self.arc(relaxation, library, day)
    }

    /// How far the longest path with this arc falls short of the longest of all.
    #[inline]
    pub(super) fn arc_regret(&self, relaxation: &Relaxation, library: LibraryId, day: u32) -> f64 {
        let length =
            self.through(relaxation, library, day) + self.after[(day - self.head_end) as usize];
        self.path_to(relaxation.last_day) - length
    }

    pub(super) fn head_regret(&self, relaxation: &Relaxation, library: LibraryId) -> f64 {
        self.library_prices[library as usize] - relaxation.surplus(library)
    }
}
