//! The exact longest path under one set of prices: the bound, and what each choice would cost.

use bookscan_model::LibraryId;

use super::relaxation::Relaxation;
use crate::auto::guide::Guide;
use crate::auto::lane::{Halted, Lane};
use crate::schedule::{MOST_TICKS, Ticks};

/// The work of looking at one arc.
const ARC_WORK: usize = 6;

#[derive(Clone)]
pub struct ExactPath {
    pub guide: Guide,
    premiums: Vec<f64>,
    /// By day from the head's end: the longest path from it to the last day.
    onward: Vec<Ticks>,
}

impl ExactPath {
    pub fn new(relaxation: &mut Relaxation, lane: &mut Lane) -> Result<Self, Halted> {
        let Relaxation { tables, head_end, last_day, .. } = *relaxation;
        let day_price =
            tables.scale.round(relaxation.day_price, MOST_TICKS / Ticks::from(head_end.max(1)));
        let mut guide = Guide::begin(tables, relaxation.books.rounded(tables), day_price, head_end);
        for index in 0..relaxation.libraries.len() {
            let library = relaxation.libraries[index];
            lane.spend(relaxation.revalue_exactly(library, &guide.book_prices))?;
            let surplus = relaxation.head_slots(library).map(|slots| {
                relaxation.value(library, slots)
                    - guide.path_to(tables.instance.signup_days(library))
            });
            // A price above all that the library can score would gain nothing, and could overflow.
            let (at, most) = (library as usize, tables.scale.ticks(tables.first_value(library)));
            let premium = tables.scale.round(relaxation.premiums[at], most);
            let price = (surplus.unwrap_or(0).max(0) + premium).min(most);
            guide.library_prices[at] = price;
            guide.bound += price;
            guide.regrets[at] = surplus.map_or(guide.regrets[at], |surplus| price - surplus);
        }
        let onward = vec![0; (last_day - head_end) as usize + 1];
        let mut path = Self { guide, premiums: relaxation.premiums.clone(), onward };
        path.go_forward(relaxation, lane)?;
        path.go_backward(relaxation, lane)?;
        if path.guide.path_to(last_day) == MOST_TICKS {
            // A capped path is still a bound, but its differences say nothing about a library.
            relaxation
                .libraries
                .iter()
                .for_each(|&library| path.guide.regrets[library as usize] = 0);
        }
        Ok(path)
    }

    fn go_forward(&mut self, relaxation: &Relaxation, lane: &mut Lane) -> Result<(), Halted> {
        for day in relaxation.head_end + 1..=relaxation.last_day {
            let arriving =
                relaxation.ready_on(day).map(|library| self.through(relaxation, library, day));
            let longest = arriving.fold(self.guide.path_to(day - 1), Ticks::max);
            self.guide.tail_paths.push(longest.min(MOST_TICKS));
            lane.spend(ARC_WORK * relaxation.arcs_a_day())?;
        }
        self.guide.bound += self.guide.path_to(relaxation.last_day);
        Ok(())
    }

    /// Finds the paths onward, and with them each library's regret.
    fn go_backward(&mut self, relaxation: &Relaxation, lane: &mut Lane) -> Result<(), Halted> {
        let head_end = relaxation.head_end;
        for day in (head_end + 1..=relaxation.last_day).rev() {
            let rest = self.onward[(day - head_end) as usize];
            let idle = &mut self.onward[(day - 1 - head_end) as usize];
            *idle = rest.max(*idle);
            for library in relaxation.ready_on(day) {
                let start = day - relaxation.instance.signup_days(library);
                if let Some(start) = start.checked_sub(head_end) {
                    let onward = (self.arc(relaxation, library, day) + rest).min(MOST_TICKS);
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
        relaxation.books.restore(&self.guide);
        relaxation.premiums.clone_from(&self.premiums);
        relaxation.day_price = self.guide.scale.points(self.guide.day_price);
    }

    #[inline]
    fn arc(&self, relaxation: &Relaxation, library: LibraryId, day: u32) -> Ticks {
        let slots = relaxation.instance.usable_slots(library, day.into());
        relaxation.value(library, slots) - self.guide.library_prices[library as usize]
    }

    #[inline]
    fn through(&self, relaxation: &Relaxation, library: LibraryId, day: u32) -> Ticks {
        self.guide.path_to(day - relaxation.instance.signup_days(library))
            + self.arc(relaxation, library, day)
    }

    /// How far the longest path with this arc falls short of the longest of all.
    #[inline]
    pub fn arc_regret(&self, relaxation: &Relaxation, library: LibraryId, day: u32) -> Ticks {
        let onward = self.onward[(day - relaxation.head_end) as usize];
        self.guide.path_to(relaxation.last_day) - (self.through(relaxation, library, day) + onward)
    }
}
