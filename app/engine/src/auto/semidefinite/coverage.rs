//! Bounds what a set of libraries holds, book by book.
//!
//! A book is held at most once. It is also held at most as often as its signed holders number, less those
//! of them that are signed together with one chosen holder, its *centre* (Kounias, 1968).

use bookscan_model::{BookId, Instance, LibraryId};

use super::quadratic::Quadratic;
use super::vectors::Vectors;
use crate::auto::worker::{Halted, Worker};
use crate::schedule::{Scale, Ticks};

/// A library with less than this share signed, or unsigned, is taken to be sure.
const SURE: f32 = 0.002;
/// A choice may be worse by this part of the centre's share, if it keeps more libraries out or has a likelier centre.
const LEEWAY: f32 = 0.03;
/// The work for each holder of a book, and for each pair of those in doubt.
const PAIR_WORK: usize = 4;
const HOLDING_WORK: usize = 12;

/// The books that these libraries hold, each with its score and its holders' indices.
pub struct Coverage {
    scores: Vec<Ticks>,
    starts: Vec<usize>,
    holders: Vec<u32>,
}

impl Coverage {
    pub fn new(
        instance: &Instance,
        libraries: &[LibraryId],
        scale: Scale,
        worker: &mut Worker,
    ) -> Result<Self, Halted> {
        let mut indices = vec![None; instance.library_count()];
        (0..).zip(libraries).for_each(|(index, &library)| indices[library as usize] = Some(index));
        let held = |book: BookId| {
            instance.holders(book).iter().filter_map(|&holder| indices[holder as usize])
        };
        // With books of one length together, the loops over holders are predictable.
        let mut books: Vec<BookId> = (0..instance.book_count() as BookId)
            .filter(|&book| held(book).next().is_some())
            .collect();
        books.sort_by_cached_key(|&book| (held(book).count(), held(book).next()));
        let mut coverage = Self { scores: Vec::new(), starts: vec![0], holders: Vec::new() };
        for book in books {
            coverage.scores.push(scale.ticks(instance.score(book)));
            coverage.holders.extend(held(book));
            coverage.starts.push(coverage.holders.len());
        }
        worker.spend(20 * instance.holding_count())?;
        Ok(coverage)
    }

    /// Adds, `weight` times, each book's inequality that is tightest at these vectors.
    pub fn add_tightest(
        &self,
        vectors: &Vectors,
        weight: Ticks,
        quadratic: &mut Quadratic,
        worker: &mut Worker,
    ) -> Result<(), Halted> {
        let shares = vectors.shares();
        let (share, mut doubtful) = (|holder: u32| shares[holder as usize], Vec::new());
        for (&score, span) in self.scores.iter().zip(self.starts.windows(2)) {
            let (holders, amount) = (&self.holders[span[0]..span[1]], weight * score);
            worker.spend(HOLDING_WORK * holders.len())?;
            let likelier = |best, &one| if share(one) > share(best) { one } else { best };
            let mut centre = holders.iter().fold(holders[0], likelier);
            doubtful.clear();
            if (SURE..1.0 - SURE).contains(&share(centre)) {
                doubtful.extend(holders.iter().filter(|&&holder| share(holder) > SURE));
            }
            let is_contested = doubtful.len() > 1;
            if is_contested {
                worker.spend(PAIR_WORK * doubtful.len() * doubtful.len())?;
                let saving;
                (centre, saving) = best_centre(&doubtful, &shares, vectors);
                if doubtful.iter().map(|&holder| share(holder)).sum::<f32>() - saving > 1.0 {
                    quadratic.constant += i128::from(amount);
                    continue;
                }
            }
            for &holder in holders {
                quadratic.gains[holder as usize] += amount;
                let counts = || {
                    !is_contested || vectors.joint_share(centre, holder) > -LEEWAY * share(centre)
                };
                if holder != centre && counts() {
                    quadratic.add_overlap(centre as usize, holder as usize, amount);
                }
            }
        }
        Ok(())
    }
}

/// The holder that is most often signed together with the others, and how often.
fn best_centre(holders: &[u32], shares: &[f32], vectors: &Vectors) -> (u32, f32) {
    let with_saving = |&centre: &u32| {
        let others = holders.iter().filter(|&&other| other != centre);
        (centre, others.map(|&other| vectors.joint_share(centre, other).max(0.0)).sum::<f32>())
    };
    let merit = |(centre, saving): (u32, f32)| saving + LEEWAY * shares[centre as usize];
    holders
        .iter()
        .map(with_saving)
        .fold((holders[0], f32::MIN), |best, one| if merit(one) > merit(best) { one } else { best })
}
