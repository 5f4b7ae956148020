//! A Bloom filter of the books that each library holds, at a tenth of the instance's size.
//!
//! It never denies a true holding, and admits about one false one in twelve. So it rules out nearly
//! every instance that a submission is not for, without loading any.

use bookscan_model::{BookId, Instance, LibraryId, Submission};

/// 300 instances of half a million holdings then take 110 MB.
const BITS_PER_HOLDING: usize = 6;
/// The best number for that size. They lie in one word, so a question costs one read of memory.
const MARKS: u32 = 3;
/// Small instances get room to spare, as their submissions have few books to tell them by.
const FEWEST_WORDS: usize = 512;
/// Enough to tell a submission that mostly fits from one that does not.
const SAMPLE_SIZE: usize = 64;

/// A book, and the library that ships it.
pub type Shipment = (LibraryId, BookId);

#[derive(Debug)]
pub struct HoldingsFilter {
    words: Vec<u64>,
    libraries: usize,
    books: usize,
}

impl HoldingsFilter {
    pub fn new(instance: &Instance) -> Self {
        let length = (instance.holding_count() * BITS_PER_HOLDING / 64).max(FEWEST_WORDS);
        let (libraries, books) = (instance.library_count(), instance.book_count());
        let mut filter = Self { words: vec![0; length], libraries, books };
        for library in instance.libraries() {
            for &book in instance.books(library) {
                let (word, marks) = filter.place((library, book));
                filter.words[word] |= marks;
            }
        }
        filter
    }

    pub fn may_hold(&self, shipment @ (library, book): Shipment) -> bool {
        let (word, marks) = self.place(shipment);
        (library as usize) < self.libraries
            && (book as usize) < self.books
            && self.words[word] & marks == marks
    }

    fn place(&self, (library, book): Shipment) -> (usize, u64) {
        let hash = scramble(u64::from(library) << 32 | u64::from(book));
        let word = ((hash >> 32) * self.words.len() as u64) >> 32;
        // Six bits of the hash choose each mark.
        let marks = (0..MARKS).fold(0, |marks, mark| marks | 1 << ((hash >> (6 * mark)) % 64));
        (word as usize, marks)
    }
}

/// The finishing step of SplitMix64.
fn scramble(key: u64) -> u64 {
    let key = (key ^ key >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let key = (key ^ key >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    key ^ key >> 31
}

pub fn shipments(submission: &Submission) -> impl Iterator<Item = Shipment> {
    submission
        .sections()
        .flat_map(|(library, books)| books.iter().map(move |&book| (library, book)))
}

/// Shipments from all over a submission.
pub fn sample(submission: &Submission) -> Vec<Shipment> {
    let step = submission.all_books().len().div_ceil(SAMPLE_SIZE).max(1);
    shipments(submission).step_by(step).collect()
}
