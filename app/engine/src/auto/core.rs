//! The core of an instance: the libraries that could still be in a better schedule.

use bookscan_model::LibraryId;

use crate::auto::shape::count_negligible;
use crate::auto::worker::{Halted, Worker};

pub struct Core {
    pub libraries: Vec<LibraryId>,
    /// The others: negligible libraries whose slots never bind. They might as well come last.
    pub fillers: Vec<LibraryId>,
}

impl Core {
    /// Without the libraries that the latest multipliers rule out of any schedule above the worker's best.
    pub fn new(worker: &Worker) -> Self {
        let (tables, dual) = (&worker.task.tables, worker.known.dual.as_ref());
        let mut libraries = tables.useful_libraries();
        let negligible = count_negligible(&mut libraries, |&library| tables.first_value(library));
        let never_binds =
            |library: &mut LibraryId| !tables.horizon.can_bind(&tables.instance, *library);
        let mut fillers: Vec<LibraryId> = libraries.extract_if(..negligible, never_binds).collect();
        for list in [&mut libraries, &mut fillers] {
            list.retain(|&library| {
                dual.is_none_or(|dual| dual.allows(library, worker.best_score()))
            });
            list.sort_unstable();
        }
        Self { libraries, fillers }
    }

    /// Sleeps until the multipliers leave a core that suits a search.
    pub fn await_one(
        worker: &mut Worker,
        suits: impl Fn(&Self, &Worker) -> bool,
    ) -> Result<(), Halted> {
        while !suits(&Self::new(worker), worker) {
            worker.await_new_dual()?;
        }
        Ok(())
    }

    /// The most of its libraries that can sign up in time.
    pub fn most_signed(&self, worker: &Worker) -> usize {
        let tables = &worker.task.tables;
        let mut signups: Vec<u32> =
            self.libraries.iter().map(|&one| tables.instance.signup_days(one)).collect();
        signups.sort_unstable();
        let mut room = tables.horizon.last_ready_day;
        signups
            .iter()
            .take_while(|&&days| room.checked_sub(days).map(|left| room = left).is_some())
            .count()
    }
}
