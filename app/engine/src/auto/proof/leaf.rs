//! Scores the orders that a search arrives at. Each is close to the last, so the matching is kept.

use std::sync::Arc;

use bookscan_model::LibraryId;

use crate::auto::matching::Matching;
use crate::auto::worker::{Halted, Worker};
use crate::schedule::Tables;

const WORK_PER_LIBRARY: usize = 40;

pub struct LeafScorer {
    matching: Matching,
    /// The order that the matching holds.
    matched: Vec<LibraryId>,
}

impl LeafScorer {
    pub fn new(tables: &Arc<Tables>) -> Option<Self> {
        Some(Self { matching: Matching::new(tables)?, matched: Vec::new() })
    }

    pub fn score(&self) -> u64 {
        self.matching.score()
    }

    /// Offers an order with its exact score, which [`LeafScorer::score`] then gives.
    pub fn offer(&mut self, order: &[LibraryId], worker: &mut Worker) -> Result<(), Halted> {
        let instance = &worker.task.tables.instance;
        let mut members = order.to_vec();
        members.sort_unstable();
        for library in std::mem::replace(&mut self.matched, order.to_vec()) {
            if members.binary_search(&library).is_err() {
                self.matching.set_slots(library, 0);
            }
        }
        let mut day = 0;
        for &library in order {
            day += u64::from(instance.signup_days(library));
            self.matching.set_slots(library, instance.usable_slots(library, day));
            self.matching.keep();
        }
        worker.offer_order(order, self.matching.score());
        worker.spend(WORK_PER_LIBRARY * order.len() + std::mem::take(&mut self.matching.work))
    }
}
