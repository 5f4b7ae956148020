//! The exact longest path under one set of prices: the bound, and what each choice would cost.

use bookscan_model::LibraryId;

use super::relaxation::Relaxation;
use crate::auto::guide::Guide;
use crate::auto::lane::{Halted, Lane};

/// The work of looking at one arc.
const ARC_WORK: usize = 6;

#[derive(Clone)]
pub struct ExactPath {
    pub guide: Guide,
    premiums: Vec<f64>,
    /// By day from the head's end: the longest path from it to the last day.
    onward: Vec<f64>,
}

impl ExactPath {
    pub fn new(relaxation: &mut Relaxation, lane: &mut Lane) -> Result<Self, Halted> {
        let instance = relaxation.instance;
        let mut library_prices = vec![0.0; instance.library_count()];
        for index in 0..relaxation.libraries.len() {
            let library = relaxation.libraries[index];
            lane.spend(relaxation.revalue_exactly(library))?;
            library_prices[library as usize] =
                relaxation.surplus(library).max(0.0) + relaxation.premiums[library as usize];
        }
        let Relaxation { head_end, last_day, day_price, .. } = *relaxation;
        let days = (last_day - head_end) as usize + 1;
        let guide = Guide {
            bound: relaxation.books.prices.iter().chain(&library_prices).sum(),
            book_prices: relaxation.books.prices.clone(),
            library_prices,
            regrets: vec![f64::INFINITY; instance.library_count()],
            ready_days: vec![0; instance.library_count()],
            order: Vec::new(),
            day_price,
            head_end,
            tail_paths: vec![day_price * f64::from(head_end); days],
        };
        let mut path =
            Self { guide, premiums: relaxation.premiums.clone(), onward: vec![0.0; days] };
        path.go_forward(relaxation, lane)?;
        path.go_backward(relaxation, lane)?;
        Ok(path)
    }

    fn go_forward(&mut self, relaxation: &Relaxation, lane: &mut Lane) -> Result<(), Halted> {
        for day in relaxation.head_end + 1..=relaxation.last_day {
            let arriving =
                relaxation.ready_on(day).map(|library| self.through(relaxation, library, day));
            self.guide.tail_paths[(day - relaxation.head_end) as usize] =
                arriving.fold(self.guide.path_to(day - 1), f64::max);
            lane.spend(ARC_WORK * relaxation.arcs_a_day())?;
        }
        self.guide.bound += self.guide.path_to(relaxation.last_day);
        Ok(())
    }

    /// Finds the paths onward, and with them each library's regret.
    fn go_backward(&mut self, relaxation: &Relaxation, lane: &mut Lane) -> Result<(), Halted> {
        let head_end = relaxation.head_end;
        for &library in &relaxation.libraries {
            self.guide.regrets[library as usize] =
                self.guide.library_prices[library as usize] - relaxation.surplus(library);
        }
        for day in (head_end + 1..=relaxation.last_day).rev() {
            let rest = self.onward[(day - head_end) as usize];
            let idle = &mut self.onward[(day - 1 - head_end) as usize];
            *idle = idle.max(rest);
            for library in relaxation.ready_on(day) {
                let start = day - relaxation.instance.signup_days(library);
                if let Some(start) = start.checked_sub(head_end) {
                    let onward = self.arc(relaxation, library, day) + rest;
                    self.onward[start as usize] = self.onward[start as usize].max(onward);
                }
                let regret = self.arc_regret(relaxation, library, day);
                if regret < self.guide.regrets[library as usize] {
                    self.guide.regrets[library as usize] = regret;
                    self.guide.ready_days[library as usize] = day;
                }
            }
            lane.spend(2 * ARC_WORK * relaxation.arcs_a_day())?;
        }
        Ok(())
    }

    /// Sets a relaxation's prices back to these.
    pub fn restore(&self, relaxation: &mut Relaxation) {
        relaxation.books.prices.clone_from(&self.guide.book_prices);
        relaxation.premiums.clone_from(&self.premiums);
        relaxation.day_price = self.guide.day_price;
    }

    #[inline]
    fn arc(&self, relaxation: &Relaxation, library: LibraryId, day: u32) -> f64 {
        let slots = relaxation.instance.usable_slots(library, day.into());
        relaxation.value(library, slots) - self.guide.library_prices[library as usize]
    }

    #[inline]
    fn through(&self, relaxation: &Relaxation, library: LibraryId, day: u32) -> f64 {
        self.guide.path_to(day - relaxation.instance.signup_days(library))
            + self.arc(relaxation, library, day)
    }

    /// How far the longest path with this arc falls short of the longest of all.
    #[inline]
    pub fn arc_regret(&self, relaxation: &Relaxation, library: LibraryId, day: u32) -> f64 {
        let onward = self.onward[(day - relaxation.head_end) as usize];
        self.guide.path_to(relaxation.last_day) - (self.through(relaxation, library, day) + onward)
    }
}
