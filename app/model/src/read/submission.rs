//! The submission parser. It reads on past every fault, so that all are reported at once.

use super::error::ParseError;
use super::foreign::Foreign;
use super::instance::parse_instance;
use super::outline::listed_sections;
use super::rows::{Misprint, Rows};
use super::slips::Slip;
use super::{misprints, text};
use crate::judge::Judge;
use crate::{BookId, Code, Instance, LibraryId, Report, Submission, counted, grouped};

/// Parses and judges a submission.
pub fn parse_submission(instance: &Instance, bytes: &[u8]) -> Report {
    let as_written = parse_with(instance, bytes, Slip::NONE);
    if as_written.books_misplaced < MISPLACED_BY_A_SLIP || as_written.is_no_submission() {
        return as_written;
    }
    let listed = listed_sections(bytes);
    let mut slips = Slip::ALL.into_iter().filter(|&slip| explains(slip, instance, &listed));
    slips.next().map_or(as_written, |slip| parse_with(instance, bytes, slip))
}

/// One misplaced book is a typing error, even if some slip happens to explain it.
const MISPLACED_BY_A_SLIP: usize = 2;

/// Whether every listed book is held by its library, once a slip is corrected.
fn explains(slip: Slip, instance: &Instance, listed: &Submission) -> bool {
    let fits = |(library, books): (LibraryId, &[BookId])| {
        let meant = LibraryId::try_from(slip.library(library.into())).ok();
        let Some(library) = meant.filter(|id| instance.libraries().contains(id)) else {
            return false;
        };
        let mut books: Vec<i64> = books.iter().map(|&book| book.into()).collect();
        slip.correct_books(instance, Some(library), &mut books);
        let ids = 0..instance.book_count() as i64;
        books.iter().all(|book| ids.contains(book) && instance.holds(library, *book as BookId))
    };
    listed.sections().all(fits) && slip.is_likely(instance, listed)
}

fn parse_with(instance: &Instance, bytes: &[u8], slip: Slip) -> Report {
    let text = text::decode(bytes);
    let plain = parse_lists(instance, bytes, slip, || Rows::new(&text));
    if plain.is_valid() || plain.is_no_submission() {
        return plain;
    }
    if let Some(foreign) = Foreign::detect(bytes) {
        let (error, mut judge) = (foreign.instead_of(A_SUBMISSION), Judge::new(instance));
        judge.find(Code::NotASubmission, error.line, None, || error.cause);
        return judge.finish();
    }
    if !(plain.has(Code::NotANumber) || plain.has(Code::Header)) || !misprints::may_be_in(&text) {
        return plain;
    }
    let forgiving = parse_lists(instance, bytes, slip, || Rows::forgiving(&text));
    if MISPRINTS.iter().any(|&code| forgiving.has(code)) { forgiving } else { plain }
}

const A_SUBMISSION: &str = "a submission, which has the number of libraries and then two lines for each: `id count`, and its books";
const MISPRINTS: [Code; 2] = [Code::PrintedLineEnd, Code::PrintedList];

/// Short lists may be wrapped ones, but only an otherwise flawless reading is believed.
fn parse_lists<'a>(
    instance: &'a Instance,
    bytes: &[u8],
    slip: Slip,
    rows: impl Fn() -> Rows<'a>,
) -> Report {
    let strict = Parser::new(instance, rows(), slip, false).parse(bytes);
    if !strict.has(Code::BookCount) {
        return strict;
    }
    let wrapped = Parser::new(instance, rows(), slip, true).parse(bytes);
    let is_flawless = wrapped.errors().all(|error| MISPRINTS.contains(&error.code));
    if is_flawless { wrapped } else { strict }
}

struct Parser<'a> {
    rows: Rows<'a>,
    judge: Judge<'a>,
    slip: Slip,
    has_named_slip: bool,
    may_wrap: bool,
}

/// What the next line with content held.
#[derive(PartialEq)]
enum Row {
    Numbers,
    /// Some of it was unreadable, so its count of numbers means nothing.
    Damaged,
    End,
}

impl<'a> Parser<'a> {
    fn new(instance: &'a Instance, mut rows: Rows<'a>, slip: Slip, may_wrap: bool) -> Self {
        rows.expected = instance.book_count();
        Self { rows, judge: Judge::new(instance), slip, has_named_slip: false, may_wrap }
    }

    fn parse(mut self, bytes: &[u8]) -> Report {
        let header = self.rows.header().map(|row| row.map(<[i64]>::to_vec));
        let header_line = self.rows.line.max(1);
        for &line in &self.rows.titles {
            self.judge.find(Code::TitleSkipped, line, None, || "skipped as a title".into());
        }
        let mut sections = 0;
        let mut declared = None;
        let expected = "a submission starts with the number of libraries, alone on its line";
        match header.as_ref().map(Option::as_deref) {
            Ok(Some(&[count])) => declared = Some(count),
            Ok(Some([_, _, _])) if parse_instance(bytes).is_ok() => {
                let message = || "this looks like an instance, not a submission".into();
                self.judge.find(Code::IsInstance, header_line, None, message);
                return self.judge.finish();
            }
            Ok(None) => self
                .judge
                .find(Code::Header, header_line, None, || format!("the file is empty; {expected}")),
            Ok(Some(row)) => {
                self.judge.find(Code::Header, header_line, None, || expected.into());
                if let &[library, count] = row {
                    sections += 1;
                    self.section(library, count);
                }
            }
            Err(error) => self.unreadable(error.clone()),
        }
        loop {
            match (self.advance(), self.rows.row()) {
                (Row::End, _) => break,
                (Row::Damaged, _) => {}
                (Row::Numbers, &[library, count]) => {
                    sections += 1;
                    self.section(library, count);
                }
                (Row::Numbers, row) => {
                    let length = row.len();
                    let message = || {
                        format!(
                            "expected a library and its count of books, but this line has {}",
                            counted(length, "number")
                        )
                    };
                    self.judge.find(Code::SectionHeader, self.rows.line, None, message);
                }
            }
        }
        if let Some(declared) = declared.filter(|&declared| declared != sections) {
            let declared = counted(declared, "library");
            let message =
                || format!("the file declares {declared} and lists {}", grouped(sections));
            self.judge.find(Code::LibraryCount, header_line, None, message);
        }
        self.name_misprints();
        self.judge.finish()
    }

    /// Each kind is one finding, since one change to the program mends it all.
    fn name_misprints(&mut self) {
        if let Some((Misprint { line, count }, mark)) = self.rows.printed_line_ends {
            let message =
                || format!("a line end was printed as {mark} ({})", counted(count, "time"));
            self.judge.find(Code::PrintedLineEnd, line, None, message);
        }
        if let Some(Misprint { line, count }) = self.rows.printed_lists {
            let message =
                || format!("a list was printed with its brackets or quotes{}", times(count));
            self.judge.find(Code::PrintedList, line, None, message);
        }
    }

    fn section(&mut self, library: i64, declared: i64) {
        let (line, library) = (self.rows.line, self.slip.library(library));
        if self.slip != Slip::NONE && !std::mem::replace(&mut self.has_named_slip, true) {
            let (code, message) = self.slip.finding();
            self.judge.find(code, line, None, || message);
        }
        let known = self.judge.library_id(library);
        let declares = || format!("library {library} declares {}", counted(declared, "book"));
        if declared <= 0 {
            let message = || format!("{}; it must ship at least one", declares());
            self.judge.find(Code::NoBooks, line, known, message);
            self.judge.section(library, line, &[], line);
            return;
        }
        let mut row = self.advance();
        let list_line = self.rows.line;
        let mut books = if row == Row::End { Vec::new() } else { self.rows.row().to_vec() };
        let longest = declared.min(self.rows.expected as i64) as usize;
        while self.may_wrap && row == Row::Numbers && books.len() < longest {
            row = self.advance();
            if row == Row::Numbers {
                books.extend(self.rows.row());
            }
        }
        if row == Row::End {
            self.judge.find(Code::BookCount, line, known, || declares() + " and the file ends");
        } else if row == Row::Numbers && books.len() as i64 != declared {
            let message =
                || format!("{} and line {list_line} lists {}", declares(), grouped(books.len()));
            self.judge.find(Code::BookCount, list_line, known, message);
        } else if self.rows.line != list_line && self.rows.printed_lists.is_none() {
            let message = || format!("the books of library {library} run over several lines");
            self.judge.find(Code::WrappedList, list_line, known, message);
        }
        self.slip.correct_books(self.judge.instance, known, &mut books);
        self.judge.section(library, line, &books, list_line);
    }

    fn advance(&mut self) -> Row {
        match self.rows.next() {
            Ok(Some(_)) => Row::Numbers,
            Ok(None) => Row::End,
            Err(error) => {
                self.unreadable(error);
                Row::Damaged
            }
        }
    }

    fn unreadable(&mut self, error: ParseError) {
        self.judge.find(Code::NotANumber, error.line, None, || error.cause);
    }
}

fn times(count: usize) -> String {
    if count == 1 {
        String::new()
    } else {
        format!(", here and on {}", counted(count - 1, "more line"))
    }
}
