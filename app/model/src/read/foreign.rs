//! Recognises, from its start, a file that is plainly neither an instance nor a submission.
//!
//! Every sign that is looked for is also a fault to both parsers, so no sound file shows one.

use super::error::ParseError;
use super::rows::{Rows, is_separator};
use super::text::{decode, lines};

/// So many lines, or so many numbers, are enough to go by.
const SAMPLE: usize = 100;
/// No more of a file is looked at.
pub const TELLING_START: usize = 1 << 20;

/// What a foreign file is, and the line that shows it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Foreign {
    line: usize,
    form: Form,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Form {
    Binary,
    Json,
    Markup,
    Words,
    Numbers,
    OneWord,
}

impl Foreign {
    /// Looks at a file's bytes, or at more than [`TELLING_START`] of them.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        let text = decode(&bytes[..bytes.len().min(TELLING_START)]);
        if bytes.len() > TELLING_START
            && let Some(line) = line_of_endless_word(&text)
        {
            return Some(Self { line, form: Form::OneWord });
        }
        // A number may be cut in half.
        let text = match bytes.len() > TELLING_START {
            true => {
                text.trim_end_matches(|last: char| last.is_ascii_digit() || "+-.,".contains(last))
            }
            false => &text,
        };
        let marked = marked_form(text).filter(|_| !is_all_numbers(text));
        marked.map(|form| Self { line: 1, form }).or_else(|| by_lines(text))
    }

    /// Says that it is not what was `expected`, such as "an instance".
    pub fn instead_of(self, expected: &str) -> ParseError {
        let cause = match self.form {
            Form::Binary => "this is not a text file".into(),
            Form::Json => format!("this is JSON, not {expected}"),
            Form::Markup => format!("this is HTML or XML, not {expected}"),
            Form::Words => format!("this is text in words, not {expected}"),
            Form::Numbers => format!("this is a list or a table of numbers, not {expected}"),
            Form::OneWord => {
                format!("this has a word or a number without end, so it is not {expected}")
            }
        };
        ParseError::new(self.line, cause)
    }
}

/// The line on which a word begins that fills most of a file's start, and goes on.
fn line_of_endless_word(start: &str) -> Option<usize> {
    let before = start.trim_end_matches(|last: char| !is_separator(last) && !",\0".contains(last));
    let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    let is_comment = start[before.len() - line.len()..].trim_start().starts_with('#');
    (2 * before.len() < start.len() && !is_comment).then(|| lines(start).count())
}

fn marked_form(text: &str) -> Option<Form> {
    let mut marks = text.chars().filter(|character| !character.is_whitespace());
    match (marks.next()?, marks.next()?) {
        ('{', '"' | '}') | ('[', '{' | '[' | '"') => Some(Form::Json),
        ('<', second) if second.is_alphabetic() || "?!".contains(second) => Some(Form::Markup),
        _ => None,
    }
}

/// Whether nothing but numbers follows the titles.
fn is_all_numbers(text: &str) -> bool {
    let mut rows = Rows::new(text);
    let mut read = rows.header().map(|row| row.is_some());
    let has_header = read == Ok(true);
    while read == Ok(true) {
        read = rows.next().map(|row| row.is_some());
    }
    has_header && read.is_ok()
}

fn by_lines(text: &str) -> Option<Foreign> {
    let mut rows = Rows::forgiving(text);
    let header = rows.header().map(|row| row.is_some());
    let line = rows.titles.first().copied().unwrap_or(rows.line);
    match header {
        Err(error) if text.contains('\0') => {
            return Some(Foreign { line: error.line, form: Form::Binary });
        }
        Ok(false) => {
            return (!rows.titles.is_empty()).then_some(Foreign { line, form: Form::Words });
        }
        Ok(true) | Err(_) => {}
    }
    let (mut numbers, mut wordy, mut has_opening) = (0, 0, false);
    for _ in 0..SAMPLE {
        numbers += rows.row().len();
        has_opening |= is_opening(rows.row());
        match rows.next() {
            Ok(Some(_)) => {}
            Ok(None) => break,
            Err(_) => wordy += 1,
        }
    }
    // In a submission only every second line is a list, which may be what is misprinted.
    if 4 * wordy > 3 * SAMPLE {
        Some(Foreign { line, form: Form::Words })
    } else {
        (numbers >= SAMPLE && !has_opening).then_some(Foreign { line, form: Form::Numbers })
    }
}

/// Whether a row could open an instance or a library, if only with its books on the same line.
fn is_opening(row: &[i64]) -> bool {
    matches!(row, [_, count, books @ ..] if books.len() <= 1 || books.len() as i64 == *count)
}
