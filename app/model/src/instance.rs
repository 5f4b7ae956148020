//! An instance: immutable flat arrays, shared between threads.
//!
//! Each library's books are stored best first (ties by id), because every solver wants them so.

use std::io::{self, Write};
use std::ops::Range;

use sha2::{Digest, Sha256};

/// A book's index, as in the files.
pub type BookId = u32;
/// A library's index, as in the files.
pub type LibraryId = u32;

/// The largest instance that is read. Within these limits every total is exact in an `f64`.
pub mod limits {
    /// Books in an instance.
    pub const BOOKS: u32 = 50_000_000;
    /// Libraries in an instance.
    pub const LIBRARIES: u32 = 5_000_000;
    /// The deadline, a library's signup days, and its books a day.
    pub const DAYS: u32 = 1_000_000_000;
    /// One book's score.
    pub const SCORE: u32 = 100_000_000;
    /// The libraries' sizes added up.
    pub const HOLDINGS: u32 = 1_000_000_000;
}

/// A Book Scanning problem.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Instance {
    days: u32,
    scores: Vec<u32>,
    signup_days: Vec<u32>,
    books_per_day: Vec<u32>,
    book_starts: Vec<u32>,
    books: Vec<BookId>,
    holder_starts: Vec<u32>,
    holders: Vec<LibraryId>,
    as_listed: AsListed,
}

/// Four times the contest's limit. Beyond it, the order of a file's lists is not worth its memory.
const MOST_HOLDINGS_AS_LISTED: usize = 4_000_000;

/// The libraries' books in the order in which they were given. It is no part of the problem, so it
/// makes no two instances differ.
#[derive(Debug, Clone, Default, Eq)]
struct AsListed(Vec<BookId>);

impl PartialEq for AsListed {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Instance {
    /// The deadline: days are numbered from 0 up to, but not including, this.
    #[inline]
    pub fn days(&self) -> u32 {
        self.days
    }

    /// How many books there are.
    #[inline]
    pub fn book_count(&self) -> usize {
        self.scores.len()
    }

    /// How many libraries there are.
    #[inline]
    pub fn library_count(&self) -> usize {
        self.signup_days.len()
    }

    /// Every library's id.
    pub fn libraries(&self) -> Range<LibraryId> {
        0..self.library_count() as LibraryId
    }

    /// Scores by book.
    #[inline]
    pub fn scores(&self) -> &[u32] {
        &self.scores
    }

    /// A book's score.
    #[inline]
    pub fn score(&self, book: BookId) -> u32 {
        self.scores[book as usize]
    }

    /// The sum of some books' scores.
    pub fn total(&self, books: &[BookId]) -> u64 {
        books.iter().map(|&book| u64::from(self.score(book))).sum()
    }

    /// How long a library takes to sign up.
    #[inline]
    pub fn signup_days(&self, library: LibraryId) -> u32 {
        self.signup_days[library as usize]
    }

    /// How many books a library ships in a day.
    #[inline]
    pub fn books_per_day(&self, library: LibraryId) -> u32 {
        self.books_per_day[library as usize]
    }

    /// A library's books, best first.
    #[inline]
    pub fn books(&self, library: LibraryId) -> &[BookId] {
        &self.books[self.holdings(library)]
    }

    /// Where a library's books lie among all holdings; the index for tables kept per holding.
    #[inline]
    pub fn holdings(&self, library: LibraryId) -> Range<usize> {
        let library = library as usize;
        self.book_starts[library] as usize..self.book_starts[library + 1] as usize
    }

    /// By holding: the book.
    pub fn held_books(&self) -> &[BookId] {
        &self.books
    }

    /// The libraries' sizes added up.
    pub fn holding_count(&self) -> usize {
        self.books.len()
    }

    /// The libraries that hold a book, by id.
    #[inline]
    pub fn holders(&self, book: BookId) -> &[LibraryId] {
        &self.holders[self.holder_range(book)]
    }

    /// Where a book's holders lie among all holders.
    #[inline]
    pub fn holder_range(&self, book: BookId) -> Range<usize> {
        let book = book as usize;
        self.holder_starts[book] as usize..self.holder_starts[book + 1] as usize
    }

    /// Whether a library holds a book.
    pub fn holds(&self, library: LibraryId, book: BookId) -> bool {
        self.holders(book).binary_search(&library).is_ok()
    }

    /// How many books a library can ship when its signup ends after `ready_day` days.
    #[inline]
    pub fn slots(&self, library: LibraryId, ready_day: u64) -> u64 {
        u64::from(self.days).saturating_sub(ready_day) * u64::from(self.books_per_day(library))
    }

    /// The slots that a library has books for.
    #[inline]
    pub fn usable_slots(&self, library: LibraryId, ready_day: u64) -> usize {
        self.slots(library, ready_day).min(self.holdings(library).len() as u64) as usize
    }

    /// The days that a library needs to ship all that it holds; 0 if it ships nothing.
    pub fn shipping_days(&self, library: LibraryId) -> u32 {
        match self.books_per_day(library) {
            0 => 0,
            rate => (self.holdings(library).len() as u32).div_ceil(rate),
        }
    }

    /// The flat arrays themselves, for lending to plugins: signup days, books a day, book starts,
    /// books, holder starts and holders.
    #[inline]
    pub fn arrays(&self) -> [&[u32]; 6] {
        [
            &self.signup_days,
            &self.books_per_day,
            &self.book_starts,
            &self.books,
            &self.holder_starts,
            &self.holders,
        ]
    }

    /// A library's books in the order of the instance's file, unless the instance is huge.
    pub fn books_as_listed(&self, library: LibraryId) -> Option<&[BookId]> {
        self.as_listed.0.get(self.holdings(library))
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        let others = [&self.scores[..], &self.as_listed.0];
        self.arrays().into_iter().chain(others).map(size_of_val).sum()
    }

    /// Identifies the content, however its file was spelled. For display and bookkeeping only:
    /// no solver may look at it.
    pub fn fingerprint(&self) -> String {
        let mut hash = Sha256::new();
        let sizes = [self.book_count() as u32, self.library_count() as u32, self.days];
        for array in [&sizes[..], &self.scores].iter().chain(&self.arrays()[..4]) {
            for chunk in array.chunks(4096) {
                hash.update(chunk.iter().flat_map(|n| n.to_le_bytes()).collect::<Vec<u8>>());
            }
        }
        hash.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
    }

    /// Writes the instance in the contest's format.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_with(out, |library| self.books(library))
    }

    /// [`Instance::write`], with each library's books in the order of the instance's own file. A
    /// program then gives the result that it would give for that file.
    pub fn write_as_listed(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_with(out, |library| self.books_as_listed(library).unwrap_or(self.books(library)))
    }

    fn write_with<'a>(
        &self,
        out: &mut dyn Write,
        books_of: impl Fn(LibraryId) -> &'a [BookId],
    ) -> io::Result<()> {
        writeln!(out, "{} {} {}", self.book_count(), self.library_count(), self.days)?;
        write_list(out, &self.scores)?;
        for library in self.libraries() {
            let books = books_of(library);
            let (signup, rate) = (self.signup_days(library), self.books_per_day(library));
            writeln!(out, "{} {signup} {rate}", books.len())?;
            write_list(out, books)?;
        }
        Ok(())
    }
}

pub(crate) fn write_list(out: &mut dyn Write, numbers: &[u32]) -> io::Result<()> {
    const NUMBERS_AT_ONCE: usize = 4096;
    let (mut text, mut digits) = (Vec::new(), itoa::Buffer::new());
    for (index, &number) in numbers.iter().enumerate() {
        if index > 0 {
            text.push(b' ');
        }
        text.extend_from_slice(digits.format(number).as_bytes());
        if (index + 1) % NUMBERS_AT_ONCE == 0 {
            out.write_all(&text)?;
            text.clear();
        }
    }
    text.push(b'\n');
    out.write_all(&text)
}

/// Collects libraries one at a time. The caller keeps within [`limits`].
#[derive(Debug)]
pub struct InstanceBuilder {
    instance: Instance,
    /// By book: the last library that listed it.
    last_holders: Vec<LibraryId>,
}

impl InstanceBuilder {
    /// Starts an instance with no libraries.
    pub fn new(days: u32, scores: Vec<u32>) -> Self {
        let last_holders = vec![LibraryId::MAX; scores.len()];
        let instance = Instance {
            days,
            scores,
            signup_days: Vec::new(),
            books_per_day: Vec::new(),
            book_starts: vec![0],
            books: Vec::new(),
            holder_starts: Vec::new(),
            holders: Vec::new(),
            as_listed: AsListed::default(),
        };
        Self { instance, last_holders }
    }

    /// Adds a library whose books all exist. A book listed twice is kept once, and returned.
    pub fn add(
        &mut self,
        signup_days: u32,
        books_per_day: u32,
        books: &[BookId],
    ) -> Option<BookId> {
        let instance = &mut self.instance;
        let (library, mut repeated) = (instance.library_count() as LibraryId, None);
        for &book in books {
            match std::mem::replace(&mut self.last_holders[book as usize], library) == library {
                true => repeated = repeated.or(Some(book)),
                false => instance.books.push(book),
            }
        }
        instance.book_starts.push(instance.books.len() as u32);
        instance.signup_days.push(signup_days);
        instance.books_per_day.push(books_per_day);
        repeated
    }

    /// Indexes the holders of each book, sorts each library's books, and hands over the instance.
    pub fn finish(self) -> Instance {
        let mut instance = self.instance;
        instance.books.shrink_to_fit();
        let mut starts = vec![0u32; instance.book_count() + 1];
        for &book in &instance.books {
            starts[book as usize] += 1;
        }
        for book in 1..starts.len() {
            starts[book] += starts[book - 1];
        }
        // Filling each range from its end leaves `starts` pointing at the beginnings.
        let mut holders = vec![0; instance.books.len()];
        for library in instance.libraries().rev() {
            for &book in instance.books(library) {
                starts[book as usize] -= 1;
                holders[starts[book as usize] as usize] = library;
            }
        }
        (instance.holder_starts, instance.holders) = (starts, holders);

        if instance.books.len() <= MOST_HOLDINGS_AS_LISTED {
            instance.as_listed = AsListed(instance.books.clone());
        }

        // Dealing all books out, best first, is quicker than sorting every library.
        let key = |(book, &score): (usize, &u32)| u64::from(!score) << 32 | book as u64;
        let mut keys: Vec<u64> = instance.scores.iter().enumerate().map(key).collect();
        keys.sort_unstable();
        let (mut books, mut next) =
            (std::mem::take(&mut instance.books), instance.book_starts.clone());
        for book in keys.into_iter().map(|key| key as BookId) {
            for &library in instance.holders(book) {
                books[next[library as usize] as usize] = book;
                next[library as usize] += 1;
            }
        }
        Instance { books, ..instance }
    }
}
