//! Tries to scan every book, when the days leave no freedom but a choice within groups.
//!
//! Books whose holders are disjoint each need a library of their own. If those needs use up the
//! days, a full cover signs exactly one library from each group, and choosing them is a
//! satisfiability problem. It is attacked with probSAT (Balint and Schöning, 2012): pick an
//! uncovered book, and switch to one of its holders, preferring those that uncover few others.
//!
//! If the groups need a few more days than there are, the libraries that would be missed least are
//! trimmed from the cover afterwards.

use std::sync::Arc;

use bookscan_model::{BookId, Instance, LibraryId};
use rand::RngExt;

use super::holders::{Holders, least_needed_first, neediest_first};
use super::lane::{Halted, Lane};

/// In place of a group: a library in none, and one that shares a group's book but is too slow for it.
const NO_GROUP: u32 = u32::MAX;
const TOO_SLOW: u32 = u32::MAX - 1;
/// A switch that uncovers `n` books has weight `(BREAK_BASE + n) ^ -BREAK_POWER`.
const BREAK_BASE: f64 = 0.9;
const BREAK_POWER: f64 = 2.1;
const MOST_BREAKS: u32 = 64;
/// The method applies if the groups need between these shares of the signup days.
const FILL: std::ops::RangeInclusive<f64> = 0.9..=1.25;
/// The walk hands in its best after each spell of work. Spells double up to the longest.
const FIRST_SPELL: u64 = 10_000_000;
const LONGEST_SPELL: u64 = 300_000_000;
const SPELLS: usize = 40;
/// Copying the choice at every record would cost more than the walk, so a record must be better
/// than the last by one part in so many.
const RECORD_MARGIN: usize = 8;

pub fn run(lane: &mut Lane) -> Result<(), Halted> {
    let tables = Arc::clone(&lane.task.tables);
    let (instance, days) = (&*tables.instance, tables.horizon.last_ready_day);
    let Some((group_of, first_choice)) = forced_groups(instance, days) else { return Ok(()) };
    let mut walk = Walk::new(instance, group_of, first_choice);
    let (mut fewest_uncovered, mut best, mut spell) = (usize::MAX, Vec::new(), FIRST_SPELL);
    for _ in 0..SPELLS {
        let end = lane.work + spell;
        spell = (2 * spell).min(LONGEST_SPELL);
        while lane.work < end && !walk.uncovered.is_empty() {
            let work = walk.step(lane);
            lane.count(1, 1);
            lane.spend(work)?;
            if walk.uncovered.len() < fewest_uncovered - fewest_uncovered / RECORD_MARGIN {
                (fewest_uncovered, best) = (walk.uncovered.len(), walk.chosen.clone());
            }
        }
        let choice = if walk.uncovered.len() <= fewest_uncovered { &walk.chosen } else { &best };
        let order = neediest_first(instance, &trim(instance, choice, days));
        let solution = lane.assign(&order).ok_or(Halted)?;
        lane.share_alternative(solution.submission.order(), solution.score);
        lane.offer(solution);
        if walk.uncovered.is_empty() {
            break;
        }
    }
    Ok(())
}

/// Leaves out the libraries that lose least for their days, until the rest fit.
fn trim(instance: &Instance, libraries: &[LibraryId], days: u32) -> Vec<LibraryId> {
    let signup_days = |library| u64::from(instance.signup_days(library));
    let loss_a_day = |library, alone: &mut dyn Iterator<Item = BookId>| {
        alone.map(|book| f64::from(instance.score(book))).sum::<f64>() / signup_days(library) as f64
    };
    let mut needed: u64 = libraries.iter().copied().map(signup_days).sum();
    let is_left_out = |&library: &LibraryId| {
        let is_too_long = needed > days.into();
        needed -= signup_days(library);
        is_too_long
    };
    least_needed_first(instance, libraries, loss_a_day).skip_while(is_left_out).collect()
}

/// Each library's group and one library of each group, if the groups about fill the days.
fn forced_groups(instance: &Instance, days: u32) -> Option<(Vec<u32>, Vec<LibraryId>)> {
    let mut books: Vec<BookId> = (0..instance.book_count() as BookId)
        .filter(|&book| instance.score(book) > 0 && !instance.holders(book).is_empty())
        .collect();
    books.sort_by_key(|&book| instance.holders(book).len());
    let mut group_of = vec![NO_GROUP; instance.library_count()];
    let (mut choice, mut needed) = (Vec::new(), 0);
    for holders in books.into_iter().map(|book| instance.holders(book)) {
        if holders.iter().all(|&library| group_of[library as usize] == NO_GROUP) {
            let quickest = *holders.iter().min_by_key(|&&library| instance.signup_days(library))?;
            let days = instance.signup_days(quickest);
            for &library in holders {
                // A slower holder would not fit, but no later group may count on it either.
                let fits = instance.signup_days(library) == days;
                group_of[library as usize] = if fits { choice.len() as u32 } else { TOO_SLOW };
            }
            choice.push(quickest);
            needed += u64::from(days);
        }
    }
    FILL.contains(&(needed as f64 / f64::from(days))).then_some((group_of, choice))
}

struct Walk<'a> {
    instance: &'a Instance,
    group_of: Vec<u32>,
    /// By group.
    chosen: Vec<LibraryId>,
    /// By book: the groups whose chosen library holds it.
    covers: Vec<Holders>,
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
            covers: vec![Holders::default(); books],
            sole: vec![0; chosen.len()],
            uncovered: (0..books as BookId).collect(),
            places: (0..books as u32).collect(),
            weight_by_breaks: (0..MOST_BREAKS)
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
                (0..2).for_each(|_| walk.covers[book as usize].add(NO_GROUP));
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
            let others = self.covers[book as usize];
            self.covers[book as usize].add(group);
            if others.is_empty() {
                self.sole[group as usize] += 1;
                self.strike(book);
            } else if let Some(other) = others.sole() {
                self.sole[other as usize] -= 1;
            }
        }
    }

    fn remove(&mut self, library: LibraryId, group: u32) {
        for &book in self.instance.books(library) {
            let others = &mut self.covers[book as usize];
            others.remove(group);
            if others.is_empty() {
                self.sole[group as usize] -= 1;
                self.places[book as usize] = self.uncovered.len() as u32;
                self.uncovered.push(book);
            } else if let Some(other) = others.sole() {
                self.sole[other as usize] += 1;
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

#[cfg(test)]
mod tests {
    use bookscan_model::generator::Recipe;

    use super::*;
    use crate::auto::testing::run_alone;

    #[test]
    fn loses_one_book_for_each_pair_that_does_not_fit() {
        for missing in [0, 1, 10] {
            let recipe = Recipe {
                books: 2300,
                libraries: 1000,
                days: 1001 - 2 * missing,
                books_per_day: [9, 9],
                ..Recipe::preset("d").unwrap()
            };
            let reached = run_alone(&Arc::new(recipe.generate().unwrap()), 1_000_000_000, run);
            assert_eq!(reached.score, u64::from(2300 - missing) * 65);
        }
    }
}
