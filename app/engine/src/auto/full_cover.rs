//! Tries to scan every book, when the days leave no freedom but a choice within groups.
//!
//! Books whose holders are disjoint each need a library of their own. If those needs use up the
//! days, a full cover signs exactly one library from each group, and choosing them is a
//! satisfiability problem. It is attacked with probSAT (Balint and Schöning, 2012): pick an
//! uncovered book, and switch to one of its holders, preferring those that uncover few others.

use std::cmp::Reverse;
use std::sync::Arc;

use bookscan_model::{BookId, Instance, LibraryId};
use rand::RngExt;

use super::lane::{Halted, Lane};

const NONE: u32 = u32::MAX;
/// A switch that uncovers `n` books has weight `(BREAK_BASE + n) ^ -BREAK_POWER`.
const BREAK_BASE: f64 = 0.9;
const BREAK_POWER: f64 = 2.1;
/// The method applies if the groups need at least this share of the signup days.
const LEAST_FILL: f64 = 0.98;
/// The walk hands in its best after this much work, and gives up after so many such spells.
const SPELL: u64 = 500_000_000;
const SPELLS: usize = 16;

pub fn run(lane: &mut Lane) -> Result<(), Halted> {
    let instance = Arc::clone(&lane.task.tables.instance);
    let Some((group_of, first_choice)) = forced_groups(&instance) else { return Ok(()) };
    let mut walk = Walk::new(&instance, group_of, first_choice);
    let mut best = (usize::MAX, Vec::new());
    for _ in 0..SPELLS {
        let end = lane.work + SPELL;
        while lane.work < end && !walk.uncovered.is_empty() {
            let work = walk.step(lane);
            lane.count(1, 1);
            lane.spend(work)?;
            // Copying at every record would cost more than the first descent itself.
            if walk.uncovered.len() < best.0 - best.0 / 8 {
                best = (walk.uncovered.len(), walk.chosen.clone());
            }
        }
        let choice = if walk.uncovered.len() <= best.0 { &walk.chosen } else { &best.1 };
        let solution = lane.assign(&neediest_first(&instance, choice)).ok_or(Halted)?;
        lane.offer(solution);
        if walk.uncovered.is_empty() {
            break;
        }
    }
    Ok(())
}

/// Each library's group and one library of each group, if the groups just fill the days.
fn forced_groups(instance: &Instance) -> Option<(Vec<u32>, Vec<LibraryId>)> {
    let mut books: Vec<BookId> = (0..instance.book_count() as BookId)
        .filter(|&book| instance.score(book) > 0 && !instance.holders(book).is_empty())
        .collect();
    books.sort_by_key(|&book| instance.holders(book).len());
    let mut group_of = vec![NONE; instance.library_count()];
    let (mut choice, mut needed) = (Vec::new(), 0);
    for holders in books.into_iter().map(|book| instance.holders(book)) {
        if holders.iter().all(|&library| group_of[library as usize] == NONE) {
            let quickest = *holders.iter().min_by_key(|&&library| instance.signup_days(library))?;
            let days = instance.signup_days(quickest);
            for &library in holders {
                // A slower holder would not fit, but no later group may count on it either.
                let fits = instance.signup_days(library) == days;
                group_of[library as usize] = if fits { choice.len() as u32 } else { NONE - 1 };
            }
            choice.push(quickest);
            needed += u64::from(days);
        }
    }
    let days = u64::from(instance.days());
    (needed < days && needed as f64 >= LEAST_FILL * (days - 1) as f64).then_some((group_of, choice))
}

/// The last libraries have few slots, so those with the least to ship alone go there.
fn neediest_first(instance: &Instance, choice: &[LibraryId]) -> Vec<LibraryId> {
    let mut covers = vec![0u32; instance.book_count()];
    for &book in choice.iter().flat_map(|&library| instance.books(library)) {
        covers[book as usize] += 1;
    }
    let mut order = choice.to_vec();
    order.sort_by_cached_key(|&library| {
        let alone = instance.books(library).iter().filter(|&&book| covers[book as usize] == 1);
        Reverse(alone.count().div_ceil(instance.books_per_day(library).max(1) as usize))
    });
    order
}

struct Walk<'a> {
    instance: &'a Instance,
    group_of: Vec<u32>,
    /// By group.
    chosen: Vec<LibraryId>,
    /// By book: how many chosen libraries hold it, and their groups XORed together.
    covers: Vec<(u32, u32)>,
    /// By group: the books that only its chosen library covers.
    sole: Vec<u32>,
    uncovered: Vec<BookId>,
    /// By book: its index in `uncovered`.
    places: Vec<u32>,
    weight_by_breaks: Vec<f64>,
}

impl<'a> Walk<'a> {
    fn new(instance: &'a Instance, group_of: Vec<u32>, chosen: Vec<LibraryId>) -> Self {
        let books = instance.book_count();
        let mut walk = Self {
            instance,
            group_of,
            covers: vec![(0, 0); books],
            sole: vec![0; chosen.len()],
            uncovered: (0..books as BookId).collect(),
            places: (0..books as u32).collect(),
            weight_by_breaks: (0..64)
                .map(|n| (BREAK_BASE + f64::from(n)).powf(-BREAK_POWER))
                .collect(),
            chosen,
        };
        // A book that is worthless, that no choice reaches, or that every choice in some group
        // covers, is given a standing double cover so that it never counts.
        let mut sizes = vec![0; walk.chosen.len()];
        let groups = || walk.group_of.iter().filter(|&&group| (group as usize) < walk.chosen.len());
        groups().for_each(|&group| sizes[group as usize] += 1);
        for book in 0..books as BookId {
            let mut groups: Vec<u32> =
                walk.options(book).map(|l| walk.group_of[l as usize]).collect();
            groups.sort_unstable();
            let certain = groups.chunk_by(u32::eq).any(|run| run.len() == sizes[run[0] as usize]);
            if certain || groups.is_empty() || instance.score(book) == 0 {
                walk.covers[book as usize].0 = 2;
                walk.strike(book);
            }
        }
        for group in 0..walk.chosen.len() {
            walk.add(walk.chosen[group], group as u32);
        }
        walk
    }

    fn options(&self, book: BookId) -> impl Iterator<Item = LibraryId> {
        let holders = self.instance.holders(book).iter().copied();
        holders.filter(|&library| (self.group_of[library as usize] as usize) < self.chosen.len())
    }

    fn step(&mut self, lane: &mut Lane) -> usize {
        let book = self.uncovered[lane.random.random_range(0..self.uncovered.len())];
        let weight = |library: LibraryId| {
            let breaks = self.sole[self.group_of[library as usize] as usize] as usize;
            self.weight_by_breaks[breaks.min(self.weight_by_breaks.len() - 1)]
        };
        let mut draw = lane.random.random::<f64>() * self.options(book).map(weight).sum::<f64>();
        let drawn = self.options(book).find(|&library| {
            draw -= weight(library);
            draw < 0.0
        });
        let Some(library) = drawn else { return 1 };
        let group = self.group_of[library as usize];
        let leaving = std::mem::replace(&mut self.chosen[group as usize], library);
        self.remove(leaving, group);
        self.add(library, group);
        40 + 6 * (self.instance.books(leaving).len() + self.instance.books(library).len())
    }

    fn add(&mut self, library: LibraryId, group: u32) {
        for &book in self.instance.books(library) {
            let (count, groups) = self.covers[book as usize];
            self.covers[book as usize] = (count + 1, groups ^ group);
            if count == 0 {
                self.sole[group as usize] += 1;
                self.strike(book);
            } else if count == 1 {
                self.sole[groups as usize] -= 1;
            }
        }
    }

    fn remove(&mut self, library: LibraryId, group: u32) {
        for &book in self.instance.books(library) {
            let cover = &mut self.covers[book as usize];
            *cover = (cover.0 - 1, cover.1 ^ group);
            if cover.0 == 0 {
                self.sole[group as usize] -= 1;
                self.places[book as usize] = self.uncovered.len() as u32;
                self.uncovered.push(book);
            } else if cover.0 == 1 {
                self.sole[cover.1 as usize] += 1;
            }
        }
    }

    fn strike(&mut self, book: BookId) {
        let place = self.places[book as usize];
        self.uncovered.swap_remove(place as usize);
        if let Some(&moved) = self.uncovered.get(place as usize) {
            self.places[moved as usize] = place;
        }
    }
}
