//! The search for instances in which few libraries fit. It builds schedules forwards, from day 0.
//!
//! A library adds no more later than it would add now, so a node is bounded by what is placed, plus
//! the best way to fill the remaining places with today's marginal gains. Unlike prices, that stays
//! tight under heavy overlap. Order does not matter up to the safe day, so once the schedules with a
//! library there have been searched, it may only come after that day. The core's fillers take no
//! place: they are chosen last, for the days that are left.

use bookscan_model::{Instance, LibraryId};

use super::assignment::best_assignment;
use super::fillers::Fillers;
use super::leaf::LeafScorer;
use super::offers::{Offer, best_first, packed_gain};
use super::placed::Placed;
use crate::auto::core::Core;
use crate::auto::worker::{Halted, Worker};
use crate::schedule::{Horizon, Tables};

/// The work of looking at a holding, and at a candidate for each pair of places.
const HOLDING_WORK: usize = 2;
const PAIR_WORK: usize = 8;

#[derive(Clone, Copy)]
struct Candidate {
    library: LibraryId,
    /// It must be ready after the safe day.
    is_for_tail: bool,
}

/// The earliest day on which a remaining place's signup can start, and the latest on which it can end.
struct Place {
    earliest_start: u64,
    latest_end: u64,
}

pub struct FewSigned<'a> {
    instance: &'a Instance,
    horizon: Horizon,
    scorer: &'a mut LeafScorer,
    worker: &'a mut Worker,
    target: u64,
    fillers: Fillers,
    placed: Placed<'a>,
}

impl<'a> FewSigned<'a> {
    pub fn new(
        tables: &'a Tables,
        scorer: &'a mut LeafScorer,
        target: u64,
        worker: &'a mut Worker,
    ) -> Self {
        let (instance, horizon) = (&*tables.instance, tables.horizon);
        Self {
            instance,
            horizon,
            scorer,
            worker,
            target,
            fillers: Fillers::default(),
            placed: Placed::new(instance),
        }
    }

    /// Ends with `Ok` once nothing can score above both the target and the worker's best.
    pub fn search(mut self) -> Result<(), Halted> {
        let candidate = |library| Candidate { library, is_for_tail: false };
        let Core { libraries, fillers } = Core::new(self.worker);
        self.fillers = Fillers::new(self.instance, fillers);
        self.explore(0, 0, libraries.into_iter().map(candidate).collect())
    }

    /// What the libraries other than the fillers must score above.
    fn floor(&self) -> i64 {
        self.target.max(self.worker.best_score()) as i64 - self.fillers.worth as i64
    }

    /// The placed libraries are ready by `day`, and score at most `value`.
    fn explore(
        &mut self,
        day: u64,
        value: i64,
        mut candidates: Vec<Candidate>,
    ) -> Result<(), Halted> {
        self.worker.count(1, 0);
        if value > self.floor() {
            let order = self.placed.libraries().collect();
            self.fillers.complete(
                order,
                &mut self.placed,
                self.target,
                self.scorer,
                self.worker,
            )?;
        }
        let has_tail = self.horizon.tail_days() > 0;
        candidates.retain(|one| {
            self.ready_day(one, day) <= self.last_day() && (has_tail || !one.is_for_tail)
        });
        let places = self.places(day, &candidates);
        if places.is_empty() {
            return Ok(());
        }
        let mut gains = vec![0; candidates.len() * places.len()];
        for (candidate, gains) in candidates.iter().zip(gains.chunks_mut(places.len())) {
            let books = self.find_gains(candidate, &places, gains);
            self.worker.spend(HOLDING_WORK * books + PAIR_WORK * places.len().pow(2))?;
        }
        let duals = best_assignment(&gains, places.len());
        let bound = value + duals.total();
        // A knapsack of the days is tighter than the places where signup times differ.
        let offers = best_first(candidates.iter().zip(gains.chunks(places.len())).map(
            |(candidate, gains)| Offer {
                gain: gains.iter().copied().max().unwrap_or(0),
                days: self.instance.signup_days(candidate.library),
                library: candidate.library,
            },
        ));
        if bound.min(value + packed_gain(&offers, self.last_day() - day)) <= self.floor() {
            return Ok(());
        }

        // The bound on the schedules that have a candidate in a place.
        let bound_with = |index: usize, place: usize| match gains[index * places.len() + place] {
            0 => i64::MIN,
            gain => bound - (duals.places[place] + duals.libraries[index] - gain),
        };
        let best_bounds: Vec<i64> = (0..candidates.len())
            .map(|index| {
                (0..places.len()).map(|place| bound_with(index, place)).max().unwrap_or(i64::MIN)
            })
            .collect();
        let mut turns: Vec<usize> = (0..candidates.len()).collect();
        // Hopeless ones first: they are dealt with at once, and then barred from the others' heads.
        turns.sort_by_key(|&index| {
            (bound_with(index, 0) > self.floor(), -gains[index * places.len()])
        });
        for index in turns {
            let Candidate { library, is_for_tail } = candidates[index];
            let ready_day = self.ready_day(&candidates[index], day);
            let is_in_head = ready_day <= self.horizon.safe_day.into();
            if bound_with(index, 0) > self.floor() && !(is_for_tail && is_in_head) {
                let is_alive = |&other: &usize| other != index && best_bounds[other] > self.floor();
                let others =
                    (0..candidates.len()).filter(is_alive).map(|other| candidates[other]).collect();
                let slots = self.instance.usable_slots(library, ready_day);
                self.placed.push(library, slots);
                self.explore(ready_day, value + gains[index * places.len()], others)?;
                self.placed.pop();
            }
            candidates[index].is_for_tail |= is_in_head;
        }
        Ok(())
    }

    fn last_day(&self) -> u64 {
        self.horizon.last_ready_day.into()
    }

    fn ready_day(&self, candidate: &Candidate, start: u64) -> u64 {
        start + u64::from(self.instance.signup_days(candidate.library))
    }

    fn places(&self, day: u64, candidates: &[Candidate]) -> Vec<Place> {
        let mut signups: Vec<u64> = candidates.iter().map(|one| self.ready_day(one, 0)).collect();
        signups.sort_unstable();
        let (mut places, mut earliest, mut latest) = (Vec::new(), day, day);
        for (quick, slow) in signups.iter().zip(signups.iter().rev()) {
            if earliest + quick > self.last_day() {
                break;
            }
            places.push(Place { earliest_start: earliest, latest_end: latest + slow });
            (earliest, latest) = (earliest + quick, latest + slow);
        }
        places
    }

    /// Writes the most that a candidate could add in each place. Returns the books looked at.
    fn find_gains(&self, candidate: &Candidate, places: &[Place], gains: &mut [i64]) -> usize {
        let (books, safe_day) =
            (self.instance.books(candidate.library), u64::from(self.horizon.safe_day));
        let first_day = if candidate.is_for_tail { safe_day + 1 } else { 0 };
        let (mut looked_at, mut shipped, mut sum) = (0, 0, 0);
        // From the last place, which has the fewest slots.
        for (place, gain) in places.iter().zip(gains).rev() {
            let ready_day = self.ready_day(candidate, place.earliest_start).max(first_day);
            if ready_day > place.latest_end.min(self.last_day()) {
                continue;
            }
            let slots = self.instance.usable_slots(candidate.library, ready_day);
            while shipped < slots
                && let Some(&book) = books.get(looked_at)
            {
                let is_new = !self.placed.is_covered(book);
                shipped += usize::from(is_new);
                sum += i64::from(is_new) * i64::from(self.instance.score(book));
                looked_at += 1;
            }
            *gain = sum;
        }
        looked_at
    }
}
