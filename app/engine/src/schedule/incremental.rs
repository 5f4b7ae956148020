//! The schedule that operators work on. The evaluator behind it is in the plugin API, where a
//! plugin's unit tests can run it too.

use std::sync::Arc;

use bookscan_model::{Instance, Submission};
use bookscan_plugin_api::evaluator;

use super::solution::Solution;
use super::tables::Tables;

/// An order of libraries with a shipper for each scanned book, scored incrementally.
pub type Schedule = evaluator::Schedule<Tables>;

/// A schedule that signs nothing.
pub fn empty_schedule(instance: Arc<Instance>) -> Schedule {
    Schedule::new(Tables::new(instance))
}

/// The way between a [`Schedule`] and a [`Solution`].
pub trait Solutions {
    /// Becomes a solution, with any free slots filled.
    fn load(&mut self, solution: &Solution);
    /// Becomes exactly a solution.
    fn load_as_it_is(&mut self, solution: &Solution);
    /// The schedule as a submission.
    fn solution(&self) -> Solution;
}

impl Solutions for Schedule {
    fn load(&mut self, solution: &Solution) {
        self.restore(solution.submission.sections(), true);
    }

    fn load_as_it_is(&mut self, solution: &Solution) {
        self.restore(solution.submission.sections(), false);
    }

    fn solution(&self) -> Solution {
        let mut submission = Submission::default();
        for &library in self.order() {
            submission.push_if_shipping(library, self.shipments(library));
        }
        debug_assert_eq!(self.problem().instance.total(submission.all_books()), self.score());
        Solution { submission, score: self.score() }
    }
}
