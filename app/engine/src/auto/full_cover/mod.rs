//! Tries to scan every book, when the days leave no freedom but a choice within groups.
//!
//! Books whose holders are disjoint each need a library of their own. If those needs use up the
//! days, a full cover signs exactly one library from each group, and choosing them is a
//! satisfiability problem. It is attacked with probSAT (Balint and Schöning, 2012): pick an
//! uncovered book, and switch to one of its holders, preferring those that uncover few others.
//!
//! If the groups need a few more days than there are, the libraries that would be missed least are
//! trimmed from the cover afterwards.

mod walk;

use std::sync::Arc;

use bookscan_model::{BookId, Instance, LibraryId};
use walk::Walk;

use super::holders::{least_needed_first, neediest_first};
use super::worker::{Halted, Worker};

/// In place of a group: a library in none, and one that shares a group's book but is too slow for it.
const NO_GROUP: u32 = u32::MAX;
const TOO_SLOW: u32 = u32::MAX - 1;
/// The method applies if the groups need between these shares of the signup days.
const FILL: std::ops::RangeInclusive<f64> = 0.9..=1.25;
/// The walk hands in its best after each spell of work. Spells triple up to the longest.
const FIRST_SPELL: u64 = 20_000_000;
const LONGEST_SPELL: u64 = 300_000_000;
const SPELLS: usize = 40;
/// Copying the choice at every record would cost more than the walk, so a record must be better
/// than the last by one part in so many.
const RECORD_MARGIN: usize = 8;

pub fn run(worker: &mut Worker) -> Result<(), Halted> {
    let tables = Arc::clone(&worker.task.tables);
    let (instance, days) = (&*tables.instance, tables.horizon.last_ready_day);
    let Some((group_of, first_choice)) = forced_groups(instance, days) else { return Ok(()) };
    let mut walk = Walk::new(instance, &group_of, first_choice);
    let (mut fewest_uncovered, mut best, mut spell) = (usize::MAX, Vec::new(), FIRST_SPELL);
    for _ in 0..SPELLS {
        let end = worker.work + spell;
        spell = (3 * spell).min(LONGEST_SPELL);
        while worker.work < end && !walk.uncovered.is_empty() {
            let work = walk.step(&mut worker.random);
            worker.count(1, 1);
            worker.spend(work)?;
            if walk.uncovered.len() < fewest_uncovered - fewest_uncovered / RECORD_MARGIN {
                (fewest_uncovered, best) = (walk.uncovered.len(), walk.chosen.clone());
            }
        }
        let choice = if walk.uncovered.len() <= fewest_uncovered { &walk.chosen } else { &best };
        let order = neediest_first(instance, &trim(instance, choice, days));
        let solution = worker.assign(&order).ok_or(Halted)?;
        worker.share_alternative(solution.submission.order(), solution.score);
        worker.offer(solution);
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
