//! The submission parser. It reads on past every fault, so that all are reported at once.

use super::error::ParseError;
use super::instance::parse_instance;
use super::rows::Rows;
use super::text;
use crate::judge::Judge;
use crate::{Code, Instance, Report, counted};

/// Parses and judges a submission.
pub fn parse_submission(instance: &Instance, bytes: &[u8]) -> Report {
    let text = text::decode(bytes);
    let strict = Parser::new(instance, &text, false).parse(bytes);
    if strict.findings.iter().all(|finding| finding.code != Code::BookCount) {
        return strict;
    }
    // Short lists may be wrapped ones, but only a flawless reading is believed.
    let wrapped = Parser::new(instance, &text, true).parse(bytes);
    if wrapped.is_valid() { wrapped } else { strict }
}

struct Parser<'a> {
    rows: Rows<'a>,
    judge: Judge<'a>,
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
    fn new(instance: &'a Instance, text: &'a str, may_wrap: bool) -> Self {
        Self { rows: Rows::new(text), judge: Judge::new(instance), may_wrap }
    }

    fn parse(mut self, bytes: &[u8]) -> Report {
        let header = self.rows.header().map(|row| row.map(<[i64]>::to_vec));
        let header_line = self.rows.line.max(1);
        for &line in &self.rows.titles {
            self.judge.find(Code::TitleSkipped, line, None, "skipped as a title".into());
        }
        let mut sections = 0;
        let mut declared = None;
        let expected = "a submission starts with the number of libraries, alone on its line";
        match header.as_ref().map(Option::as_deref) {
            Ok(Some(&[count])) => declared = Some(count),
            Ok(Some([_, _, _])) if parse_instance(bytes).is_ok() => {
                let message = "this looks like an instance, not a submission".into();
                self.judge.find(Code::IsInstance, header_line, None, message);
                return self.judge.finish();
            }
            Ok(row) => {
                self.judge.find(Code::Header, header_line, None, expected.into());
                if let Some(&[library, count]) = row {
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
                    let message = format!(
                        "expected a library and its count of books, but this line has {}",
                        counted(row.len(), "number")
                    );
                    self.judge.find(Code::SectionHeader, self.rows.line, None, message);
                }
            }
        }
        if let Some(declared) = declared.filter(|&declared| declared != sections) {
            let declared = counted(declared, "library");
            let message = format!("the file declares {declared} and lists {sections}");
            self.judge.find(Code::LibraryCount, header_line, None, message);
        }
        self.judge.finish()
    }

    fn section(&mut self, library: i64, declared: i64) {
        let line = self.rows.line;
        let known = self.judge.library_id(library);
        if declared <= 0 {
            let message =
                format!("library {library} declares {declared} books; it must ship at least one");
            self.judge.find(Code::NoBooks, line, known, message);
            self.judge.section(library, line, &[], line);
            return;
        }
        let mut row = self.advance();
        let list_line = self.rows.line;
        let mut books = if row == Row::End { Vec::new() } else { self.rows.row().to_vec() };
        while self.may_wrap && row == Row::Numbers && (books.len() as i64) < declared {
            row = self.advance();
            if row == Row::Numbers {
                books.extend(self.rows.row());
            }
        }
        let declares = || format!("library {library} declares {}", counted(declared, "book"));
        if row == Row::End {
            self.judge.find(Code::BookCount, line, known, declares() + " and the file ends");
        } else if row == Row::Numbers && books.len() as i64 != declared {
            let message = format!("{} and line {list_line} lists {}", declares(), books.len());
            self.judge.find(Code::BookCount, list_line, known, message);
        } else if self.rows.line != list_line {
            let message = format!("the books of library {library} run over several lines");
            self.judge.find(Code::WrappedList, list_line, known, message);
        }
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
        self.judge.find(Code::NotANumber, error.line, None, error.cause);
    }
}
