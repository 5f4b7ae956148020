//! The search tree. It builds schedules backwards, from the deadline.
//!
//! At a node, the remaining libraries must be ready by some day. If one of them can ship all its
//! books even when ready on that day, it might as well come last, so the choice is only whether to
//! sign it at all; no two orders of such libraries are ever both searched. Otherwise one library is
//! ready on exactly that day, or, until the first such choice, the schedule ends a step earlier.
//! The core's `fillers` are left out until a schedule is complete.

use std::sync::Arc;

use bookscan_model::{Instance, LibraryId};

use super::fillers::Fillers;
use super::knapsack::{Knapsack, Verdict};
use super::leaf::LeafScorer;
use super::passes::Interruption;
use super::placed::Placed;
use crate::auto::core::Core;
use crate::auto::dual::DualSolution;
use crate::auto::worker::Worker;
use crate::schedule::{Horizon, Tables, Ticks};

/// A search past these limits would never finish, and could exhaust the stack or the memory. Each
/// level copies its free libraries, so so many of them count as one more level.
const DEEPEST: usize = 10_000;
const LIBRARIES_PER_LEVEL: usize = 1000;
const MOST_HOLDINGS: usize = 2_000_000;
/// The knapsack ignores order, so it is not worth its cost unless one in so many free libraries can
/// ship everything.
const MOST_FREE_PER_UNBOUND: usize = 3;

#[derive(Clone, Copy)]
struct Node {
    /// The remaining libraries are ready by this day.
    day: u32,
    /// The prices, and the net values of the placed libraries. With the dual solution's path to `day`, this
    /// bounds every schedule below the node.
    priced: Ticks,
    /// Whether the remaining signups must fill the days exactly.
    is_packed: bool,
    depth: usize,
}

pub struct Tree<'a> {
    tables: &'a Tables,
    instance: &'a Instance,
    dual: &'a Arc<DualSolution>,
    horizon: Horizon,
    scorer: &'a mut LeafScorer,
    worker: &'a mut Worker,
    target: u64,
    fillers: Fillers,
    /// Last first.
    placed: Placed<'a>,
    knapsack: Knapsack<'a>,
    nets: Vec<Ticks>,
}

impl<'a> Tree<'a> {
    pub fn new(
        tables: &'a Tables,
        dual: &'a Arc<DualSolution>,
        scorer: &'a mut LeafScorer,
        target: u64,
        worker: &'a mut Worker,
    ) -> Self {
        let instance = &*tables.instance;
        let (placed, knapsack) =
            (Placed::new(instance), Knapsack::new(tables, &dual.book_multipliers));
        let horizon = tables.horizon;
        Self {
            tables,
            instance,
            dual,
            horizon,
            scorer,
            worker,
            target,
            fillers: Fillers::default(),
            placed,
            knapsack,
            nets: Vec::new(),
        }
    }

    /// Ends with `Ok` once nothing can score above both the target and the worker's best.
    pub fn search(mut self) -> Result<(), Interruption> {
        let (instance, dual) = (self.instance, self.dual);
        let day = self.horizon.last_ready_day;
        let mut root =
            Node { day, priced: dual.bound - dual.path_to(day), is_packed: false, depth: 0 };
        let floor = self.target.max(self.worker.best_score());
        let negligible = Core::new(self.worker).fillers;
        let (mut free, mut fillers) = (Vec::new(), Vec::new());
        for library in self.tables.useful_libraries() {
            if instance.signup_days(library) == 0 {
                // It costs nothing, so it is signed on day 0.
                let slots = instance.usable_slots(library, 0);
                root.priced += self.net_value(library, slots);
                self.placed.push(library, slots);
                continue;
            }
            match (dual.allows(library, floor), negligible.binary_search(&library).is_ok()) {
                (true, false) => free.push(library),
                (is_allowed, _) => {
                    fillers.extend(is_allowed.then_some(library));
                    root.priced -= dual.library_multipliers[library as usize];
                }
            }
        }
        self.fillers = Fillers::new(instance, fillers);
        self.worker.spend(2 * instance.book_count())?;
        if free.iter().map(|&library| instance.books(library).len()).sum::<usize>() > MOST_HOLDINGS
        {
            return Err(Interruption::TooLarge);
        }
        self.explore(root, free)
    }

    /// What the libraries other than the fillers must score above. No schedule is lost where this stops at 0,
    /// since one library alone scores more than all the fillers.
    fn floor(&self) -> u64 {
        self.target.max(self.worker.best_score()).saturating_sub(self.fillers.worth)
    }

    fn can_beat(&self, bound: Ticks) -> bool {
        self.tables.scale.floor(bound) > self.floor()
    }

    fn bound(&self, node: Node) -> Ticks {
        node.priced + self.dual.path_to(node.day)
    }

    fn explore(&mut self, node: Node, free: Vec<LibraryId>) -> Result<(), Interruption> {
        if node.depth > DEEPEST {
            return Err(Interruption::TooLarge);
        }
        let placed = self.placed.all.len();
        self.branch(
            Node { depth: node.depth + 1 + free.len() / LIBRARIES_PER_LEVEL, ..node },
            free,
        )?;
        while self.placed.all.len() > placed {
            self.placed.pop();
        }
        Ok(())
    }

    /// Each turn of the loop is the last child of the turn before.
    fn branch(&mut self, mut node: Node, mut free: Vec<LibraryId>) -> Result<(), Interruption> {
        let instance = self.instance;
        loop {
            self.worker.count(1, 0);
            self.worker.spend(50 + 15 * free.len() + std::mem::take(&mut self.knapsack.work))?;
            if self.worker.has_newer_dual(Some(self.dual)) {
                return Err(Interruption::NewDual);
            }
            let day = node.day;
            self.exclude(&mut node, &mut free, |library| instance.signup_days(library) > day);
            if !self.can_beat(self.bound(node)) {
                return Ok(());
            }
            if free.is_empty() {
                return if node.is_packed && day > 0 { Ok(()) } else { self.leaf() };
            }
            let bound = self.bound(node);
            let needed = |tree: &Self, l: LibraryId| {
                !tree.can_beat(bound - tree.dual.library_multipliers[l as usize])
            };
            if self.place_all(&mut node, &mut free, needed) {
                continue;
            }

            let unbound = free.iter().filter(|&&library| self.ships_all(library, day)).count();
            let mut choice = free.iter().copied().find(|&library| self.ships_all(library, day));
            // Where most slots bind, a bound that ignores the order is not worth its cost.
            if MOST_FREE_PER_UNBOUND * unbound >= free.len() {
                let floor = self.floor();
                let Some(Verdict { hopeless, needed, branch_on }) =
                    self.knapsack.examine(&self.placed, &free, day, floor)
                else {
                    return Ok(());
                };
                self.exclude(&mut node, &mut free, |library| {
                    hopeless.binary_search(&library).is_ok()
                });
                if self.place_all(&mut node, &mut free, |_, library| {
                    needed.binary_search(&library).is_ok()
                }) {
                    continue;
                }
                choice = branch_on;
            }

            if let Some(library) = choice {
                free.retain(|&other| other != library);
                self.descend(node, library, &free)?;
                node.priced -= self.dual.library_multipliers[library as usize];
                continue;
            }
            for &library in &free {
                self.descend(Node { is_packed: true, ..node }, library, &free)?;
            }
            if node.is_packed && !free.is_empty() {
                return Ok(());
            }
            node.day -= if free.is_empty() { 0 } else { self.horizon.step };
        }
    }

    fn ships_all(&self, library: LibraryId, day: u32) -> bool {
        self.instance.slots(library, day.into()) >= self.instance.books(library).len() as u64
    }

    fn exclude(
        &self,
        node: &mut Node,
        free: &mut Vec<LibraryId>,
        unwanted: impl Fn(LibraryId) -> bool,
    ) {
        for library in free.extract_if(.., |library| unwanted(*library)) {
            node.priced -= self.dual.library_multipliers[library as usize];
        }
    }

    /// Places, without branching, the needed libraries that can go last. Says if there were any.
    fn place_all(
        &mut self,
        node: &mut Node,
        free: &mut Vec<LibraryId>,
        needed: impl Fn(&Self, LibraryId) -> bool,
    ) -> bool {
        let before = free.len();
        free.retain(|&library| {
            let fits =
                self.instance.signup_days(library) <= node.day && self.ships_all(library, node.day);
            if !(fits && needed(self, library)) {
                return true;
            }
            let slots = self.instance.books(library).len();
            *node = self.child(*node, library, slots);
            self.placed.push(library, slots);
            false
        });
        free.len() < before
    }

    /// Searches the schedules in which a library is ready on the node's day.
    fn descend(
        &mut self,
        node: Node,
        library: LibraryId,
        free: &[LibraryId],
    ) -> Result<(), Interruption> {
        let slots = self.instance.usable_slots(library, node.day.into());
        let child = self.child(node, library, slots);
        if self.can_beat(self.bound(child)) {
            self.placed.push(library, slots);
            self.explore(child, free.iter().copied().filter(|&other| other != library).collect())?;
            self.placed.pop();
        }
        Ok(())
    }

    fn child(&mut self, node: Node, library: LibraryId, slots: usize) -> Node {
        let priced = node.priced + self.net_value(library, slots);
        Node { day: node.day - self.instance.signup_days(library), priced, ..node }
    }

    /// A library's best uncovered books net of their prices, less its own price.
    fn net_value(&mut self, library: LibraryId, slots: usize) -> Ticks {
        let books = self.instance.books(library);
        let uncovered = books.iter().filter(|&&book| !self.placed.is_covered(book));
        self.nets.clear();
        self.nets.extend(uncovered.map(|&b| {
            self.tables.scale.ticks(self.instance.score(b)) - self.dual.book_multipliers[b as usize]
        }));
        if slots < self.nets.len() {
            self.nets.select_nth_unstable_by(slots, |a, b| b.cmp(a));
            self.nets.truncate(slots);
        }
        self.knapsack.work += 8 * books.len();
        self.nets.iter().sum::<Ticks>() - self.dual.library_multipliers[library as usize]
    }

    /// Scores the placed libraries exactly, signed from day 0 with no gap.
    fn leaf(&mut self) -> Result<(), Interruption> {
        let mut order: Vec<LibraryId> = self.placed.libraries().rev().collect();
        order.sort_by_key(|&library| self.instance.signup_days(library) > 0);
        Ok(self.fillers.complete(order, &mut self.placed, self.target, self.scorer, self.worker)?)
    }
}
