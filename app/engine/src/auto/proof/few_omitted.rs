//! The search for instances in which nearly all libraries fit. It chooses the ones to leave out.
//!
//! What only one library holds is its *loss*. Losses only grow as others are left out, so a node is
//! bounded by what its libraries hold, less the smallest losses that free enough days. Slots are
//! ignored, so where they bind the result may be a bound that no schedule reaches.

use bookscan_model::{Instance, LibraryId};

use crate::auto::core::Core;
use crate::auto::holders::{Holders, neediest_first};
use crate::auto::worker::{Halted, Worker};
use crate::schedule::Tables;

/// The work of leaving out a holding and taking it back, and of a look at a library.
const HOLDING_WORK: usize = 6;
const LIBRARY_WORK: usize = 40;

pub struct FewOmitted<'a> {
    tables: &'a Tables,
    instance: &'a Instance,
    worker: &'a mut Worker,
    /// The target, or the most that a set which fits has been seen to hold.
    ceiling: u64,
    /// By book.
    holders: Vec<Holders>,
    /// By library.
    losses: Vec<u64>,
    is_kept: Vec<bool>,
    held_score: u64,
    /// Sorted.
    fillers: Vec<LibraryId>,
}

impl<'a> FewOmitted<'a> {
    pub fn new(tables: &'a Tables, target: u64, worker: &'a mut Worker) -> Self {
        let instance = &*tables.instance;
        Self {
            tables,
            instance,
            worker,
            ceiling: target,
            holders: vec![Holders::default(); instance.book_count()],
            losses: vec![0; instance.library_count()],
            is_kept: vec![false; instance.library_count()],
            held_score: 0,
            fillers: Vec::new(),
        }
    }

    /// Returns a score such that nothing beats both it and the worker's best.
    pub fn search(mut self) -> Result<u64, Halted> {
        let Core { mut libraries, fillers } = Core::new(self.worker);
        libraries.extend(&fillers);
        self.fillers = fillers;
        libraries.iter().for_each(|&library| self.keep(library));
        self.worker.spend(HOLDING_WORK * self.instance.holding_count())?;
        libraries.retain(|&library| self.days(library) > 0);
        let needed: u64 = libraries.iter().map(|&library| self.days(library)).sum();
        self.explore(needed.saturating_sub(self.tables.horizon.last_ready_day.into()), libraries)?;
        Ok(self.ceiling)
    }

    fn days(&self, library: LibraryId) -> u64 {
        self.instance.signup_days(library).into()
    }

    /// Searches the ways to free `excess` days by leaving out some of `optional`.
    fn explore(&mut self, excess: u64, mut optional: Vec<LibraryId>) -> Result<(), Halted> {
        self.worker.count(1, 0);
        self.worker.spend(LIBRARY_WORK * (1 + optional.len()))?;
        if excess == 0 {
            return self.leaf();
        }
        let weighed = |library: LibraryId, other| {
            u128::from(self.losses[library as usize]) * u128::from(self.days(other))
        };
        optional.sort_by(|&a, &b| weighed(a, b).cmp(&weighed(b, a)));
        // Each child leaves out one library, and keeps those of the children before it. Fillers come last,
        // where they only make up the days: any earlier, the same choice would be made for every set of them.
        while let Some(loss) = self.least_loss(excess, &optional)
            && self.held_score - loss > self.ceiling.max(self.worker.best_score())
        {
            let is_no_filler = |library: &LibraryId| self.fillers.binary_search(library).is_err();
            let library = optional.remove(optional.iter().position(is_no_filler).unwrap_or(0));
            self.omit(library);
            self.explore(excess.saturating_sub(self.days(library)), optional.clone())?;
            self.keep(library);
            self.worker.spend(HOLDING_WORK * self.instance.books(library).len())?;
        }
        Ok(())
    }

    /// The loss of freeing so many days with fractions of libraries, which are sorted by loss a day.
    fn least_loss(&self, mut excess: u64, libraries: &[LibraryId]) -> Option<u64> {
        let mut total = 0;
        for &library in libraries {
            let (loss, days) = (self.losses[library as usize], self.days(library));
            if days >= excess {
                return Some(
                    total + (u128::from(loss) * u128::from(excess) / u128::from(days)) as u64,
                );
            }
            (total, excess) = (total + loss, excess - days);
        }
        None
    }

    fn leaf(&mut self) -> Result<(), Halted> {
        if self.held_score > self.ceiling.max(self.worker.best_score()) {
            let kept: Vec<_> =
                self.instance.libraries().filter(|&one| self.is_kept[one as usize]).collect();
            let solution =
                self.worker.assign(&neediest_first(self.instance, &kept)).ok_or(Halted)?;
            self.worker.offer(solution);
            self.ceiling = self.held_score;
        }
        Ok(())
    }

    fn keep(&mut self, library: LibraryId) {
        self.is_kept[library as usize] = true;
        for &book in self.instance.books(library) {
            let (holders, score) =
                (&mut self.holders[book as usize], u64::from(self.instance.score(book)));
            if holders.is_empty() {
                self.losses[library as usize] += score;
                self.held_score += score;
            } else if let Some(other) = holders.sole() {
                self.losses[other as usize] -= score;
            }
            holders.add(library);
        }
    }

    fn omit(&mut self, library: LibraryId) {
        self.is_kept[library as usize] = false;
        self.held_score -= std::mem::take(&mut self.losses[library as usize]);
        for &book in self.instance.books(library) {
            let holders = &mut self.holders[book as usize];
            holders.remove(library);
            if let Some(other) = holders.sole() {
                self.losses[other as usize] += u64::from(self.instance.score(book));
            }
        }
    }
}
