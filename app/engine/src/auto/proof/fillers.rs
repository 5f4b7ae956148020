//! The core's fillers, which a search chooses last, for the days that the other libraries leave.
//!
//! Chosen any earlier, every set of them would repeat the whole search among the others.

use std::sync::Arc;

use bookscan_model::{Instance, LibraryId};

use super::leaf::LeafScorer;
use super::offers::{Offer, best_first, packed_gain};
use super::placed::Placed;
use crate::auto::worker::{Halted, Worker};

/// The work of looking at one filler's offer.
const OFFER_WORK: usize = 8;

#[derive(Default)]
pub struct Fillers {
    libraries: Vec<LibraryId>,
    /// What all of them hold. The search among the others lowers its floor by this.
    pub worth: u64,
}

impl Fillers {
    pub fn new(instance: &Instance, libraries: Vec<LibraryId>) -> Self {
        let worth = libraries.iter().map(|&filler| instance.total(instance.books(filler))).sum();
        Self { libraries, worth }
    }

    /// Offers an order of the placed libraries, and every way to end it with fillers that could score above
    /// both the target and the worker's best.
    pub fn complete(
        &self,
        order: Vec<LibraryId>,
        placed: &mut Placed,
        target: u64,
        scorer: &mut LeafScorer,
        worker: &mut Worker,
    ) -> Result<(), Halted> {
        let tables = Arc::clone(&worker.task.tables);
        let instance = &*tables.instance;
        let spent: u64 = order.iter().map(|&one| u64::from(instance.signup_days(one))).sum();
        let room = u64::from(tables.horizon.last_ready_day).saturating_sub(spent);
        Completion { instance, order, placed, target, scorer, worker }.extend(room, &self.libraries)
    }
}

struct Completion<'a, 'b> {
    instance: &'a Instance,
    order: Vec<LibraryId>,
    placed: &'a mut Placed<'b>,
    target: u64,
    scorer: &'a mut LeafScorer,
    worker: &'a mut Worker,
}

impl Completion<'_, '_> {
    fn extend(&mut self, room: u64, fillers: &[LibraryId]) -> Result<(), Halted> {
        self.scorer.offer(&self.order, self.worker)?;
        let score = self.scorer.score() as i64;
        let offers = fillers.iter().map(|&filler| self.offer_of(filler));
        let offers = best_first(offers.filter(|offer| u64::from(offer.days) <= room));
        let libraries: Vec<LibraryId> = offers.iter().map(|offer| offer.library).collect();
        // Each child signs one filler, and none of those before it.
        for (index, offer) in offers.iter().enumerate() {
            self.worker.spend(OFFER_WORK * offers.len())?;
            let floor = self.target.max(self.worker.best_score()) as i64;
            if score + packed_gain(&offers[index..], room) <= floor {
                break;
            }
            self.order.push(offer.library);
            self.placed.push(offer.library, self.instance.books(offer.library).len());
            self.extend(room - u64::from(offer.days), &libraries[index + 1..])?;
            self.placed.pop();
            self.order.pop();
        }
        Ok(())
    }

    fn offer_of(&self, library: LibraryId) -> Offer {
        let books = self.instance.books(library).iter();
        let uncovered = books.filter(|&&book| !self.placed.is_covered(book));
        let gain = uncovered.map(|&book| i64::from(self.instance.score(book))).sum();
        Offer { library, gain, days: self.instance.signup_days(library) }
    }
}
