//! The exact longest path under one set of prices: the bound, and what each choice would cost.

use bookscan_model::LibraryId;

use super::relaxation::Relaxation;
use crate::auto::dual::DualSolution;
use crate::auto::worker::{Halted, Worker};
use crate::schedule::{MOST_TICKS, Ticks};

/// The work of looking at one arc.
const ARC_WORK: usize = 6;

#[derive(Clone)]
pub struct ExactPath {
    pub dual: DualSolution,
    premiums: Vec<f64>,
    /// By day from the head's end: the longest path from it to the last day.
    onward: Vec<Ticks>,
}

impl ExactPath {
    pub fn new(relaxation: &mut Relaxation, worker: &mut Worker) -> Result<Self, Halted> {
        let Relaxation { tables, head_end, last_day, .. } = *relaxation;
        let day_price =
            tables.scale.round(relaxation.day_price, MOST_TICKS / Ticks::from(head_end.max(1)));
        let mut dual =
            DualSolution::begin(tables, relaxation.books.rounded(tables), day_price, head_end);
        for index in 0..relaxation.libraries.len() {
            let library = relaxation.libraries[index];
            worker.spend(relaxation.revalue_exactly(library, &dual.book_multipliers))?;
            let surplus = relaxation.head_slots(library).map(|slots| {
                relaxation.value(library, slots)
                    - dual.path_to(tables.instance.signup_days(library))
            });
            // A price above all that the library can score would gain nothing, and could overflow.
            let (at, most) = (library as usize, tables.scale.ticks(tables.first_value(library)));
            let premium = tables.scale.round(relaxation.premiums[at], most);
            let price = (surplus.unwrap_or(0).max(0) + premium).min(most);
            dual.library_multipliers[at] = price;
            dual.bound += price;
            dual.reduced_costs[at] =
                surplus.map_or(dual.reduced_costs[at], |surplus| price - surplus);
        }
        let onward = vec![0; (last_day - head_end) as usize + 1];
        let mut path = Self { dual, premiums: relaxation.premiums.clone(), onward };
        path.go_forward(relaxation, worker)?;
        path.go_backward(relaxation, worker)?;
        if path.dual.path_to(last_day) == MOST_TICKS {
            // A capped path is still a bound, but its differences say nothing about a library.
            relaxation
                .libraries
                .iter()
                .for_each(|&library| path.dual.reduced_costs[library as usize] = 0);
        }
        Ok(path)
    }

    fn go_forward(&mut self, relaxation: &Relaxation, worker: &mut Worker) -> Result<(), Halted> {
        for day in relaxation.head_end + 1..=relaxation.last_day {
            let arriving =
                relaxation.ready_on(day).map(|library| self.through(relaxation, library, day));
            let longest = arriving.fold(self.dual.path_to(day - 1), Ticks::max);
            self.dual.tail_paths.push(longest.min(MOST_TICKS));
            worker.spend(ARC_WORK * relaxation.arcs_a_day())?;
        }
        self.dual.bound += self.dual.path_to(relaxation.last_day);
        Ok(())
    }

    /// Finds the paths onward, and with them each library's reduced cost.
    fn go_backward(&mut self, relaxation: &Relaxation, worker: &mut Worker) -> Result<(), Halted> {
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
                let reduced_cost = self.arc_reduced_cost(relaxation, library, day);
                if reduced_cost < self.dual.reduced_costs[library as usize] {
                    self.dual.reduced_costs[library as usize] = reduced_cost;
                    self.dual.ready_days[library as usize] = day;
                }
            }
            worker.spend(2 * ARC_WORK * relaxation.arcs_a_day())?;
        }
        Ok(())
    }

    /// Sets a relaxation's prices back to these.
    pub fn restore(&self, relaxation: &mut Relaxation) {
        relaxation.books.restore(&self.dual);
        relaxation.premiums.clone_from(&self.premiums);
        relaxation.day_price = self.dual.scale.points(self.dual.day_price);
    }

    #[inline]
    fn arc(&self, relaxation: &Relaxation, library: LibraryId, day: u32) -> Ticks {
        let slots = relaxation.instance.usable_slots(library, day.into());
        relaxation.value(library, slots) - self.dual.library_multipliers[library as usize]
    }

    #[inline]
    fn through(&self, relaxation: &Relaxation, library: LibraryId, day: u32) -> Ticks {
        self.dual.path_to(day - relaxation.instance.signup_days(library))
            + self.arc(relaxation, library, day)
    }

    /// How far the longest path with this arc falls short of the longest of all.
    #[inline]
    pub fn arc_reduced_cost(&self, relaxation: &Relaxation, library: LibraryId, day: u32) -> Ticks {
        let onward = self.onward[(day - relaxation.head_end) as usize];
        self.dual.path_to(relaxation.last_day) - (self.through(relaxation, library, day) + onward)
    }
}
