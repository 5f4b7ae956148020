//! An instance for a test, read from the contest's format.

use std::io;

use crate::evaluator::{Index, Problem};
use crate::host::InstanceArrays;
use crate::{BookId, LibraryId};

/// The arrays of [`InstanceArrays`], owned.
#[derive(Debug, Default)]
pub struct TestInstance {
    days: u32,
    scores: Vec<u32>,
    signup_days: Vec<u32>,
    books_per_day: Vec<u32>,
    book_starts: Vec<u32>,
    books: Vec<BookId>,
    holder_starts: Vec<u32>,
    holders: Vec<LibraryId>,
    index: Index,
}

/// The numbers of a text, one after another.
struct Numbers<I> {
    words: I,
    line: usize,
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> Numbers<I> {
    fn below(&mut self, limit: u32, what: &str) -> io::Result<u32> {
        let cause = match self.words.next() {
            None => format!("the text ends where {what} should be"),
            Some((line, word)) => {
                self.line = line;
                match word.parse() {
                    Ok(number) if number < limit => return Ok(number),
                    _ => format!("{what} must be a whole number below {limit}, not {word}"),
                }
            }
        };
        Err(io::Error::new(io::ErrorKind::InvalidData, format!("line {}: {cause}", self.line)))
    }
}

impl TestInstance {
    pub fn parse(text: &str) -> io::Result<Self> {
        /// Two such numbers add up within 32 bits.
        const LIMIT: u32 = 1 << 31;
        let lines = (1..).zip(text.trim_start_matches('\u{FEFF}').lines());
        let words =
            lines.flat_map(|(line, text)| text.split_whitespace().map(move |word| (line, word)));
        let mut numbers = Numbers { words, line: 1 };
        let book_count = numbers.below(LIMIT, "the number of books")?;
        let library_count = numbers.below(LIMIT, "the number of libraries")?;
        let days = numbers.below(LIMIT, "the number of days")?;
        let scores = (0..book_count).map(|_| numbers.below(LIMIT, "a score"));
        let scores = scores.collect::<io::Result<Vec<u32>>>()?;
        let mut instance = Self { days, scores, book_starts: vec![0], ..Self::default() };
        for _ in 0..library_count {
            let size = numbers.below(LIMIT, "a library's number of books")?;
            instance.signup_days.push(numbers.below(LIMIT, "a library's signup days")?);
            instance.books_per_day.push(numbers.below(LIMIT, "a library's books a day")?);
            let books = (0..size).map(|_| numbers.below(book_count, "a book's id"));
            let mut books = books.collect::<io::Result<Vec<BookId>>>()?;
            books.sort_by_key(|&book| (std::cmp::Reverse(instance.scores[book as usize]), book));
            books.dedup();
            instance.books.extend(books);
            instance.book_starts.push(instance.books.len() as u32);
        }
        instance.list_holders();
        instance.index = Index::new(&instance.arrays());
        Ok(instance)
    }

    fn list_holders(&mut self) {
        let mut by_book = vec![Vec::new(); self.scores.len()];
        for library in 0..self.signup_days.len() as LibraryId {
            self.books(library).iter().for_each(|&book| by_book[book as usize].push(library));
        }
        self.holder_starts.push(0);
        for holders in by_book {
            self.holders.extend(holders);
            self.holder_starts.push(self.holders.len() as u32);
        }
    }
}

impl Problem for TestInstance {
    fn arrays(&self) -> InstanceArrays<'_> {
        InstanceArrays {
            days: self.days,
            scores: &self.scores,
            signup_days: &self.signup_days,
            books_per_day: &self.books_per_day,
            book_starts: &self.book_starts,
            books: &self.books,
            holder_starts: &self.holder_starts,
            holders: &self.holders,
        }
    }

    fn index(&self) -> &Index {
        &self.index
    }
}
