//! A smaller instance with the same optimum.
//!
//! - A library that cannot score is emptied. So is one whose books all belong to another that signs
//!   up no slower and whose slots never bind: that one *dominates* it.
//! - Books that score nothing, or that no remaining library holds, go.
//! - Books with the same holders merge into one, if none of those holders' slots can bind.
//! - Scores are divided by their greatest common divisor, the *unit*.
//!
//! Libraries keep their ids, so an order means the same in both instances.

use std::collections::HashMap;
use std::sync::Arc;

use bookscan_model::{BookId, Instance, InstanceBuilder, LibraryId, Submission, limits};

use super::shape::is_huge;
use crate::schedule::{Solution, Tables, greatest_common_divisor};

const GONE: BookId = BookId::MAX;
/// A second copy that only has fewer books must be this much smaller to be worth its time and memory.
const LEAST_SAVING: f64 = 0.05;
/// The search for dominated libraries makes at most so many look-ups, and one more for each holding.
const DOMINANCE_LOOKUPS: usize = 300_000;

pub struct Reduction {
    pub reduced: Arc<Tables>,
    /// The original points in one of its own.
    pub unit: u64,
    original: Arc<Tables>,
    /// By original book: the reduced one, or `GONE`.
    reduced_books: Vec<BookId>,
    /// By library: itself, the one that dominates it, or `None` if it cannot score.
    stand_ins: Vec<Option<LibraryId>>,
}

impl Reduction {
    /// `None` if too little would be saved.
    pub fn new(original: &Arc<Tables>) -> Option<Self> {
        let instance = &*original.instance;
        let stand_ins = stand_ins(original);
        let remains = |library: LibraryId| stand_ins[library as usize] == Some(library);
        let can_bind: Vec<bool> =
            instance.libraries().map(|one| original.horizon.can_bind(instance, one)).collect();

        let is_held =
            |book: usize| instance.holders(book as BookId).iter().any(|&one| remains(one));
        let held = instance.scores().iter().enumerate().filter(|&(book, _)| is_held(book));
        let unit = held.map(|(_, &score)| score).fold(0, greatest_common_divisor).max(1);
        let (mut scores, mut holding_count) = (Vec::<u32>::new(), 0);
        let mut reduced_books = vec![GONE; instance.book_count()];
        let mut by_holders: HashMap<Vec<LibraryId>, BookId> = HashMap::new();
        let mut holders = Vec::new();
        for (book, &score) in instance.scores().iter().enumerate().filter(|(_, score)| **score > 0)
        {
            holders.clear();
            holders.extend(instance.holders(book as BookId).iter().filter(|&&one| remains(one)));
            if holders.is_empty() {
                continue;
            }
            let score = score / unit;
            if holders.iter().all(|&holder: &LibraryId| !can_bind[holder as usize]) {
                let has_room = |twin: &&BookId| scores[**twin as usize] + score <= limits::SCORE;
                if let Some(&twin) = by_holders.get(&holders).filter(has_room) {
                    scores[twin as usize] += score;
                    reduced_books[book] = twin;
                    continue;
                }
                by_holders.insert(holders.clone(), scores.len() as BookId);
            }
            reduced_books[book] = scores.len() as BookId;
            scores.push(score);
            holding_count += holders.len();
        }
        let size = (instance.book_count() + instance.holding_count()) as f64;
        let is_smaller = (scores.len() + holding_count) as f64 <= (1.0 - LEAST_SAVING) * size;
        // Even one useless library can move the safe day, or hide a common divisor of the signup times.
        let drops_library =
            instance.libraries().any(|one| !remains(one) && !instance.books(one).is_empty());
        if !is_smaller && (is_huge(instance) || !(drops_library || unit > 1)) {
            return None;
        }

        let mut builder = InstanceBuilder::new(instance.days(), scores);
        let mut books = Vec::new();
        for library in instance.libraries() {
            let held = if remains(library) { instance.books(library) } else { &[] };
            books.clear();
            books.extend(held.iter().map(|&book| reduced_books[book as usize]));
            books.retain(|&book| book != GONE);
            // The builder keeps a merged book once.
            builder.add(instance.signup_days(library), instance.books_per_day(library), &books);
        }
        let reduced = Tables::new(Arc::new(builder.finish()));
        Some(Self {
            reduced,
            unit: unit.into(),
            original: Arc::clone(original),
            reduced_books,
            stand_ins,
        })
    }

    /// The original instance's solution with the same score, counted in its points.
    pub fn expand(&self, solution: &Solution) -> Solution {
        let instance = &*self.original.instance;
        let mut shippers = vec![None; self.reduced.instance.book_count()];
        for (library, books) in solution.submission.sections() {
            books.iter().for_each(|&book| shippers[book as usize] = Some(library));
        }
        let mut submission = Submission::default();
        for &library in solution.submission.order() {
            let ships = |book: &BookId| {
                shippers.get(self.reduced_books[*book as usize] as usize) == Some(&Some(library))
            };
            submission.push(library, instance.books(library).iter().copied().filter(ships));
        }
        Solution::new(instance, submission)
    }

    /// A solution of the reduced instance that scores no less.
    pub fn shrink(&self, solution: &Solution) -> Solution {
        let (original, instance) = (&*self.original, &*self.reduced.instance);
        let mut is_shipped = vec![false; instance.book_count()];
        let mut submission = Submission::default();
        for (library, shipped) in solution.submission.sections() {
            let Some(library) = self.stand_ins[library as usize] else { continue };
            // A library that never binds ships all that it can, so it is not listed a second time.
            let can_bind = original.horizon.can_bind(&original.instance, library);
            let books = if can_bind { shipped } else { original.instance.books(library) };
            let books = books.iter().map(|&book| self.reduced_books[book as usize]);
            let is_new = |&book: &BookId| {
                book != GONE && !std::mem::replace(&mut is_shipped[book as usize], true)
            };
            submission.push_if_shipping(library, books.filter(is_new));
        }
        Solution::new(instance, submission)
    }
}

fn stand_ins(tables: &Tables) -> Vec<Option<LibraryId>> {
    let instance = &*tables.instance;
    let mut stand_ins = vec![None; instance.library_count()];
    // Whatever dominates a library comes before it in this order, or is its equal.
    let mut libraries = tables.useful_libraries();
    libraries.sort_by_cached_key(|&library| {
        (instance.signup_days(library), std::cmp::Reverse(scoring_books(instance, library).len()))
    });
    let mut can_dominate = vec![false; instance.library_count()];
    let (mut lookups, mut any_can) = (DOMINANCE_LOOKUPS + instance.holding_count(), false);
    for library in libraries {
        let books = scoring_books(instance, library);
        let mut dominator = None;
        if any_can && lookups > 0 {
            let holders = books.iter().map(|&book| instance.holders(book));
            let rivals = holders.min_by_key(|holders| holders.len()).unwrap_or_default();
            lookups = lookups.saturating_sub(rivals.len());
            let mut holds_all = |rival| {
                books.iter().all(|&book| {
                    lookups = lookups.saturating_sub(1);
                    lookups > 0 && instance.holds(rival, book)
                })
            };
            dominator =
                rivals.iter().copied().find(|&one| can_dominate[one as usize] && holds_all(one));
        }
        stand_ins[library as usize] = dominator.or(Some(library));
        if dominator.is_none() && !tables.horizon.can_bind(instance, library) {
            (can_dominate[library as usize], any_can) = (true, true);
        }
    }
    stand_ins
}

fn scoring_books(instance: &Instance, library: LibraryId) -> &[BookId] {
    let books = instance.books(library);
    &books[..books.partition_point(|&book| instance.score(book) > 0)]
}

#[cfg(test)]
mod tests {
    use bookscan_model::judge;

    use super::*;
    use crate::auto::testing::tiny;
    use crate::schedule::best_books;

    #[test]
    fn keeps_the_optimum_and_carries_solutions_both_ways() {
        let (mut dominated, mut merged) = (0, 0);
        for seed in 0..4000 {
            let instance = tiny::instance(seed);
            let Some(reduction) = Reduction::new(&Tables::new(Arc::clone(&instance))) else {
                continue;
            };
            let reduced = &reduction.reduced.instance;
            assert_eq!(
                reduction.unit * tiny::optimum(reduced),
                tiny::optimum(&instance),
                "seed {seed}"
            );

            let solution = best_books(&instance, &instance.libraries().collect::<Vec<_>>());
            let shrunk = reduction.shrink(&solution);
            assert!(reduction.unit * shrunk.score >= solution.score, "seed {seed}");
            for (instance, submission, unit) in [
                (reduced, &shrunk.submission, 1),
                (&instance, &reduction.expand(&shrunk).submission, reduction.unit),
            ] {
                let report = judge(instance, submission);
                assert_eq!((report.score(), report.findings), (Some(unit * shrunk.score), vec![]));
            }
            let stands_for_another = |(library, stand_in): (LibraryId, &Option<LibraryId>)| {
                stand_in.is_some_and(|stand_in| stand_in != library)
            };
            dominated += u32::from((0..).zip(&reduction.stand_ins).any(stands_for_another));
            let kept = reduction.reduced_books.iter().filter(|&&book| book != GONE).count();
            merged += u32::from(kept > reduced.book_count());
        }
        assert!(dominated > 100 && merged > 100, "{dominated} {merged}");
    }
}
