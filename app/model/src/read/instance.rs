//! The instance parser. Nothing is allocated from a declared count, only from numbers present.

use super::error::ParseError;
use super::foreign::Foreign;
use super::rows::Rows;
use super::text;
use crate::{Instance, InstanceBuilder, counted, grouped, limits};

/// An instance, and what was odd about its file.
#[derive(Debug, Clone)]
pub struct Loaded {
    /// The instance.
    pub instance: Instance,
    /// One sentence for each oddity, with its line.
    pub warnings: Vec<String>,
}

/// After this many, further libraries that list a book twice are only counted.
const NAMED_REPEATS: usize = 20;

/// Parses an instance.
///
/// Each list is first expected on one line, which puts a wrong count at its own line. Only if that
/// fails are lists allowed to run over several lines.
pub fn parse_instance(bytes: &[u8]) -> Result<Loaded, ParseError> {
    let text = text::decode(bytes);
    let strict_error = match Parser::new(&text, false).parse() {
        Ok(loaded) => return Ok(loaded),
        Err(error) => error,
    };
    let mut wrapping = Parser::new(&text, true);
    let wrapped_error = match wrapping.parse() {
        Ok(loaded) => return Ok(loaded),
        Err(error) => error,
    };
    if let Some(foreign) = Foreign::detect(bytes) {
        return Err(foreign.instead_of("an instance, which starts with three numbers"));
    }
    // A too-high count also looks like wrapping, until a further library reads well after it.
    Err(if wrapping.is_wrapped { wrapped_error } else { strict_error })
}

struct Parser<'a> {
    rows: Rows<'a>,
    may_wrap: bool,
    first_wrap: Option<usize>,
    is_wrapped: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, may_wrap: bool) -> Self {
        Self { rows: Rows::new(text), may_wrap, first_wrap: None, is_wrapped: false }
    }

    fn parse(&mut self) -> Result<Loaded, ParseError> {
        let [book_count, library_count, days] = self.header()?;
        let mut warnings: Vec<String> =
            self.rows.titles.iter().map(|n| format!("line {n}: skipped as a title")).collect();
        let mut scores = Vec::new();
        self.list(&mut scores, book_count, &|| "the header".into(), &|score| {
            within(score, "a score", limits::SCORE)
        })?;

        let mut builder = InstanceBuilder::new(days, scores);
        let (mut books, mut holdings, mut repeats) = (Vec::new(), 0, 0);
        for library in 0..library_count {
            let wrapped_before = self.first_wrap.is_some();
            let [size, signup_days, books_per_day] = self.library(library, library_count)?;
            holdings += size;
            if holdings > limits::HOLDINGS {
                let limit = grouped(limits::HOLDINGS);
                return Err(self.fault(format!("the libraries hold over {limit} books in all")));
            }
            self.list(&mut books, size, &|| format!("library {library}"), &|book| {
                existing_book(book, book_count)
            })?;
            self.is_wrapped |= wrapped_before;
            if let Some(book) = builder.add(signup_days, books_per_day, &books) {
                repeats += 1;
                if repeats <= NAMED_REPEATS {
                    let line = self.rows.line;
                    warnings.push(format!(
                        "line {line}: library {library} lists book {book} twice; it is held once"
                    ));
                }
            }
        }
        if self.rows.next()?.is_some() {
            let declared = counted(library_count, "library");
            return Err(self.fault(format!("the header declares {declared}, but more follows")));
        }
        if repeats > NAMED_REPEATS {
            warnings.push(format!("{} list a book twice in all", counted(repeats, "library")));
        }
        warnings
            .extend(self.first_wrap.map(|n| format!("line {n}: a list runs over several lines")));
        Ok(Loaded { instance: builder.finish(), warnings })
    }

    fn header(&mut self) -> Result<[u32; 3], ParseError> {
        let names = ["the number of books", "the number of libraries", "the number of days"];
        let expected = "an instance starts with three numbers: books, libraries and days";
        let cause = match self.rows.header()? {
            Some(&[books, libraries, days]) => {
                let limits = [limits::BOOKS, limits::LIBRARIES, limits::DAYS];
                return self.three([books, libraries, days], names, limits);
            }
            Some([_]) => format!("this looks like a submission, not an instance; {expected}"),
            Some(row) => format!("{expected}, but this line has {}", grouped(row.len())),
            None => format!("the file holds no numbers; {expected}"),
        };
        Err(self.fault(cause))
    }

    fn library(&mut self, library: u32, declared: u32) -> Result<[u32; 3], ParseError> {
        let names = ["a library's size", "a signup time", "the number of books a day"];
        let cause = match self.rows.next()? {
            Some(&[size, signup_days, rate]) => {
                let limits = [limits::HOLDINGS, limits::DAYS, limits::DAYS];
                return self.three([size, signup_days, rate], names, limits);
            }
            Some(row) => format!(
                "library {library} should start with three numbers (books, signup days, books a \
                 day), but this line has {}",
                grouped(row.len())
            ),
            None => format!(
                "the file ends after {} of {}",
                grouped(library),
                counted(declared, "library")
            ),
        };
        Err(self.fault(cause))
    }

    fn three(
        &self,
        row: [i64; 3],
        names: [&'static str; 3],
        most: [u32; 3],
    ) -> Result<[u32; 3], ParseError> {
        let field = |at: usize| {
            within(row[at], names[at], most[at]).map_err(|bad| self.fault(bad.to_string()))
        };
        Ok([field(0)?, field(1)?, field(2)?])
    }

    fn list(
        &mut self,
        list: &mut Vec<u32>,
        declared: u32,
        owner: &dyn Fn() -> String,
        check: &impl Fn(i64) -> Result<u32, BadNumber>,
    ) -> Result<(), ParseError> {
        list.clear();
        self.rows.expected = declared as usize;
        let declares = || format!("{} declares {}", owner(), counted(declared, "book"));
        while list.len() < declared as usize {
            if self.rows.next()?.is_none() {
                let found = grouped(list.len());
                return Err(self.fault(format!("{} and the file ends after {found}", declares())));
            }
            let (row, line) = (self.rows.row(), self.rows.line);
            let listed = list.len() + row.len();
            if listed > declared as usize || (listed < declared as usize && !self.may_wrap) {
                let lists = if list.is_empty() { "lists" } else { "brings the list to" };
                let listed = grouped(listed);
                return Err(self.fault(format!("{} and line {line} {lists} {listed}", declares())));
            }
            if listed < declared as usize {
                self.first_wrap.get_or_insert(line);
            }
            for &number in row {
                list.push(check(number).map_err(|bad| ParseError::new(line, bad.to_string()))?);
            }
        }
        Ok(())
    }

    fn fault(&self, cause: String) -> ParseError {
        ParseError::new(self.rows.line.max(1), cause)
    }
}

#[derive(Debug, thiserror::Error)]
enum BadNumber {
    #[error("{what} cannot be negative ({number})")]
    Negative { what: &'static str, number: i64 },
    #[error("{what} is over the limit of {}", grouped(most))]
    TooLarge { what: &'static str, most: u32 },
    #[error("book {book} does not exist ({})", crate::judge::id_range(*book_count as usize))]
    NoSuchBook { book: i64, book_count: u32 },
}

fn within(number: i64, what: &'static str, most: u32) -> Result<u32, BadNumber> {
    match u32::try_from(number) {
        Ok(number) if number <= most => Ok(number),
        _ if number < 0 => Err(BadNumber::Negative { what, number }),
        _ => Err(BadNumber::TooLarge { what, most }),
    }
}

fn existing_book(book: i64, book_count: u32) -> Result<u32, BadNumber> {
    let existing = u32::try_from(book).ok().filter(|&book| book < book_count);
    existing.ok_or(BadNumber::NoSuchBook { book, book_count })
}
