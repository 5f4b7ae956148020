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

/// What a submission file lists, unjudged. For a valid file it is exactly what the judge sees.
pub fn listed_sections(bytes: &[u8]) -> Submission {
    let outline = Outline::new(bytes).unwrap_or_default();
    outline.sections_by_counts().unwrap_or_else(|| outline.sections_by_lines())
}
