//! What any stretch of a library's list earns, in constant time: the figures behind the timeline.

use std::ops::Range;

use crate::breakdown::Breakdown;
use crate::{Instance, Submission};

/// Running sums over every listed book of a submission.
#[derive(Debug, Clone)]
pub struct Shipping {
    /// By position: where its list starts among all listed books.
    starts: Vec<usize>,
    earned: Vec<u64>,
    repeats: Vec<u32>,
    /// The most that a library earns on one day.
    pub best_day: u64,
}

impl Shipping {
    /// `breakdown` is that of the same submission.
    pub fn new(instance: &Instance, submission: &Submission, breakdown: &Breakdown) -> Self {
        let mut shipping =
            Self { starts: Vec::new(), earned: vec![0], repeats: vec![0], best_day: 0 };
        let (mut earned, mut repeats) = (0, 0);
        for (position, (library, books)) in submission.sections().enumerate() {
            shipping.starts.push(shipping.earned.len() - 1);
            let shipped = breakdown.rows[position].shipped;
            for (index, &book) in books.iter().enumerate() {
                if index < shipped && breakdown.shipper(book) == Some(library) {
                    earned += u64::from(instance.score(book));
                } else if index < shipped {
                    repeats += 1;
                }
                shipping.earned.push(earned);
                shipping.repeats.push(repeats);
            }
            let rate = instance.books_per_day(library).max(1) as usize;
            for first in (0..shipped).step_by(rate) {
                let day = shipping.earned(position, first..shipped.min(first + rate));
                shipping.best_day = shipping.best_day.max(day);
            }
        }
        shipping
    }

    /// The score of some books of the list at a position. Late and repeated ones earn nothing.
    pub fn earned(&self, position: usize, books: Range<usize>) -> u64 {
        let start = self.starts[position];
        self.earned[start + books.end] - self.earned[start + books.start]
    }

    /// How many of them take a slot although an earlier library ships them.
    pub fn repeats(&self, position: usize, books: Range<usize>) -> usize {
        let start = self.starts[position];
        (self.repeats[start + books.end] - self.repeats[start + books.start]) as usize
    }
}
