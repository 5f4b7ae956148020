//! Simulated annealing on the signup order, with every accepted score exact.
//!
//! A change is first screened with `estimates`, tables of a library's value by slots that come from
//! the assignment's dual prices. The few that pass go to the exact `matching`. Annealing runs in
//! cycles, each at a temperature of its own.

mod estimates;
mod proposals;
mod sequence;

use std::sync::Arc;

use bookscan_model::LibraryId;
use estimates::Estimates;
use proposals::Proposals;
use rand::RngExt;
use sequence::Sequence;

use super::cycle::{Chances, Cycles, Origins};
use super::matching::Matching;
use super::shape::Shape;
use super::worker::{Halted, Worker};

const CYCLES: Cycles = Cycles::between(2e6, 1.5e9);
const ORIGINS: Origins = Origins::with(Chances { prices: 0.1, alternative: 0.3, elite: 0.0 });
/// A cycle ends at this share of its first temperature, and then descends for this share of it.
const COOLING: f64 = 0.1;
const DESCENT: f64 = 0.15;
/// A cycle starts at no more than these shares of a library's value and of the gap to the bound,
/// and at no less than a share of that.
const HOTTEST: f64 = 0.04;
const HOTTEST_OF_GAP: f64 = 0.08;
const COOLEST_START: f64 = 0.04;
/// Where few libraries are signed, any change costs more than those limits allow. So in a stalled
/// run up to this share of the cycles start hotter, by up to this factor.
const HOT_CHANCE: f64 = 0.3;
const HOT_FACTOR: f64 = 20.0;
/// Tries between two changes of temperature.
const BATCH: usize = 64;

pub fn run(worker: &mut Worker) -> Result<(), Halted> {
    let tables = Arc::clone(&worker.task.tables);
    let Some(matching) = Matching::new(&tables) else { return Ok(()) };
    let mut annealer = Annealer {
        sequence: Sequence::new(&tables),
        estimates: Estimates::new(&tables.instance),
        matching,
        changes: Vec::new(),
    };
    let shape = Shape::new(&tables, &worker.known.incumbent);
    let mut dual = None;
    let mut proposals = Proposals::new(worker, None);
    let (mut cycles, mut origins) = (CYCLES, ORIGINS);
    loop {
        if worker.has_newer_dual(dual.as_ref()) {
            dual.clone_from(&worker.known.dual);
            proposals = Proposals::new(worker, dual.as_deref());
        }
        annealer.load(&origins.draw(worker), worker)?;
        let gap = worker.known.bound.saturating_sub(worker.best_score()) as f64;
        let ceiling = (HOTTEST * shape.library_value).min(HOTTEST_OF_GAP * gap).max(1.0);
        let is_hot = worker.random.random_bool(HOT_CHANCE * worker.known.stall);
        let range = if is_hot { HOT_FACTOR } else { COOLEST_START };
        let hottest = ceiling * range.powf(worker.random.random());
        let (length, begun) = (cycles.next_length(worker), worker.work);
        while let progress = (worker.work - begun) as f64 / length
            && progress < 1.0
            && !worker.has_newer_dual(dual.as_ref())
        {
            let temperature =
                if progress > 1.0 - DESCENT { 0.0 } else { hottest * COOLING.powf(progress) };
            for _ in 0..BATCH {
                annealer.try_change(&proposals, temperature, worker)?;
            }
        }
        worker.share_alternative(annealer.sequence.order(), annealer.matching.score());
    }
}

struct Annealer {
    sequence: Sequence,
    matching: Matching,
    estimates: Estimates,
    /// The new slots that the change under test gives.
    changes: Vec<(LibraryId, usize)>,
}

impl Annealer {
    fn load(&mut self, order: &[LibraryId], worker: &mut Worker) -> Result<(), Halted> {
        /// Past this many slots gained or lost, starting afresh is quicker.
        const FAR: usize = 5000;
        let all_slots = self.sequence.load(order);
        if all_slots
            .iter()
            .map(|&(library, slots)| slots.abs_diff(self.matching.slots(library)))
            .sum::<usize>()
            > FAR
        {
            self.matching.load(&all_slots, &worker.assign(order).ok_or(Halted)?.submission);
        }
        for (library, slots) in all_slots {
            self.matching.set_slots(library, slots);
            self.matching.keep();
            worker.spend(10 + std::mem::take(&mut self.matching.work))?;
        }
        self.estimates.expire();
        worker.offer_order(self.sequence.order(), self.matching.score());
        Ok(())
    }

    fn try_change(
        &mut self,
        proposals: &Proposals,
        temperature: f64,
        worker: &mut Worker,
    ) -> Result<(), Halted> {
        let Some(change) = proposals.draw(&self.sequence, &mut worker.random) else {
            return worker.spend(20);
        };
        self.changes.clear();
        let visited = self.sequence.new_slots(&change, |library, slots| {
            if slots != self.matching.slots(library) {
                self.changes.push((library, slots));
            }
        });
        let least = temperature * worker.random.random::<f64>().ln();
        let estimate = self.estimates.change(&self.changes, least, &mut self.matching);
        let mut accepted = false;
        if !self.changes.is_empty() && self.estimates.passes(estimate, least, &mut worker.random) {
            let (before, work_before) = (self.matching.score(), self.matching.work);
            self.changes
                .iter()
                .for_each(|&(library, slots)| self.matching.set_slots(library, slots));
            let gain = self.matching.score() as f64 - before as f64;
            accepted = gain >= least;
            if accepted {
                self.matching.keep();
                self.estimates.note_accepted(change.alters_set(&self.sequence));
                self.matching.work += self.sequence.apply(&change);
                worker.offer_order(self.sequence.order(), self.matching.score());
            } else {
                self.matching.undo();
            }
            self.estimates.note_check(estimate, least, self.matching.work - work_before);
        }
        worker.count(1, accepted.into());
        let work = 150 + 10 * visited + std::mem::take(&mut self.matching.work);
        self.estimates.note_work(work);
        worker.spend(work)
    }
}
