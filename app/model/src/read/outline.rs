//! The numbers of a file, line by line, with whatever else it holds left out.
//!
//! This forgives what the parsers report, such as brackets and line ends printed as `%n`, so that a
//! faulty submission can still be recognised and traced to its instance. It needs no instance.

use super::misprints::{cut_at_line_end, items_of_list};
use super::rows::Rows;
use super::text::{decode, lines};
use crate::Submission;

/// The lines that hold numbers, from the first line that is nothing else.
#[derive(Debug, Default)]
pub(super) struct Outline {
    numbers: Vec<u32>,
    row_ends: Vec<usize>,
    /// Lines of words before the first row.
    pub titles: usize,
    /// Lines after it with more letters than digits. They are not among the rows.
    pub wordy_lines: usize,
}

impl Outline {
    /// `None` if the text has no line of whole numbers to start from.
    pub fn new(bytes: &[u8]) -> Option<Self> {
        let text = decode(bytes);
        // A title in brackets would pass for a printed list, so the plain reading comes first.
        let has_header = |rows: &mut Rows| matches!(rows.header(), Ok(Some(_)));
        let mut readings = [Rows::new(&text), Rows::forgiving(&text)].into_iter();
        let rows = readings.find_map(|mut rows| has_header(&mut rows).then_some(rows))?;
        let mut outline = Self { titles: rows.titles.len(), ..Self::default() };
        let rest = lines(&text).skip(rows.line - 1);
        for mut line in rest.filter(|line| !line.trim_start().starts_with('#')) {
            while let Some(cut) = cut_at_line_end(line) {
                outline.add(cut.before);
                line = cut.after;
            }
            outline.add(line);
        }
        Some(outline)
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u32]> {
        let starts = std::iter::once(&0).chain(&self.row_ends);
        starts.zip(&self.row_ends).map(|(&start, &end)| &self.numbers[start..end])
    }

    fn add(&mut self, line: &str) {
        let items = items_of_list(line);
        let line = items.as_deref().unwrap_or(line);
        let count = |test: fn(&u8) -> bool| line.bytes().filter(test).count();
        if count(u8::is_ascii_alphabetic) > count(u8::is_ascii_digit) {
            self.wordy_lines += 1;
            return;
        }
        let before = self.numbers.len();
        let words = line.as_bytes().split(|&byte| !byte.is_ascii_digit() && byte != b'.');
        for word in words.filter(|word| word.first().is_some_and(u8::is_ascii_digit)) {
            let digits = word.iter().take_while(|byte| byte.is_ascii_digit());
            self.numbers.push(digits.fold(0u32, |number, digit| {
                number.saturating_mul(10).saturating_add(u32::from(digit - b'0'))
            }));
        }
        if self.numbers.len() > before {
            self.row_ends.push(self.numbers.len());
        }
    }

    /// Follows the counts and ignores the lines. Only a file whose counts all agree reads so.
    fn sections_by_counts(&self) -> Option<Submission> {
        let (&libraries, mut rest) = self.numbers.split_first()?;
        let mut submission = Submission::default();
        while let [library, count, after @ ..] = rest {
            let books;
            (books, rest) = after.split_at_checked(*count as usize)?;
            submission.push(*library, books.iter().copied());
        }
        (rest.is_empty() && submission.order().len() == libraries as usize).then_some(submission)
    }

    fn shape(&self) -> Shape {
        let mut rows = self.rows().peekable();
        let declared = rows.next_if(|row| row.len() == 1).map(|row| row[0] as usize);
        let (mut sections, mut agreeing, mut others) = (0, 0, self.wordy_lines);
        while let Some(row) = rows.next() {
            match *row {
                // A library without books has no second line, and says nothing either way.
                [_, 0] => {}
                [_, count] if let Some(books) = rows.next() => {
                    sections += 1;
                    agreeing += usize::from(books.len() == count as usize);
                }
                _ => others += 1,
            }
        }
        // Two lines of any problem's file can pass for one section.
        let is_more_than_chance = sections > 1 || declared == Some(sections);
        let is_most = |count: usize| 4 * count > 2 * sections + others;
        match (is_most(agreeing), is_most(sections)) {
            (true, _) if is_more_than_chance || declared.is_some() => Shape::Submission,
            (_, true) if is_more_than_chance => Shape::Miscounted,
            _ => Shape::Other,
        }
    }

    /// Follows the lines and ignores the counts.
    fn sections_by_lines(&self) -> Submission {
        let (mut submission, mut rows) = (Submission::default(), self.rows());
        while let Some(row) = rows.next() {
            if let &[library, 1..=u32::MAX] = row {
                submission.push(library, rows.next().unwrap_or_default().iter().copied());
            }
        }
        submission
    }
}

/// How much a file is laid out like a submission, whatever its ids.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// Most of its lines are a library's, each followed by as many books as it declares.
    Submission,
    /// Its lines alternate in that way, but most counts disagree with their lists.
    Miscounted,
    /// Anything else.
    Other,
}

/// [`listed_sections`], and the file's shape.
pub fn listed_with_shape(bytes: &[u8]) -> (Submission, Shape) {
    let outline = Outline::new(bytes).unwrap_or_default();
    match outline.sections_by_counts() {
        Some(listed) if listed.sections().all(|(_, books)| !books.is_empty()) => {
            (listed, Shape::Submission)
        }
        by_counts => (by_counts.unwrap_or_else(|| outline.sections_by_lines()), outline.shape()),
    }
}

/// What a submission file lists, unjudged. For a valid file it is exactly what the judge sees.
pub fn listed_sections(bytes: &[u8]) -> Submission {
    listed_with_shape(bytes).0
}
