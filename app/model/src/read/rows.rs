//! From lines to rows of whole numbers, past blank lines, comments, titles and separators.

use super::error::ParseError;
use super::text::{Lines, lines};

/// Walks the lines that hold something. Numbers too large for `i64` saturate.
pub struct Rows<'a> {
    lines: Lines<'a>,
    row: Vec<i64>,
    /// The line of the latest row, or the last line once the text has ended.
    pub line: usize,
    /// The lines that [`Rows::header`] took for a title.
    pub titles: Vec<usize>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { lines: lines(text), row: Vec::new(), line: 0, titles: Vec::new() }
    }

    /// The first row, after any lines of words.
    pub fn header(&mut self) -> Result<Option<&[i64]>, ParseError> {
        while let Some(line) = self.next_line() {
            match split(line, &mut self.row) {
                Ok(()) if self.row.is_empty() => {}
                Ok(()) => return Ok(Some(&self.row)),
                Err(_) if line.contains('\0') => {
                    return Err(ParseError::new(self.line, "this is not a text file"));
                }
                Err(_) if is_title(line) => self.titles.push(self.line),
                Err(word) => return Err(self.not_a_number(word)),
            }
        }
        Ok(None)
    }

    /// The next row. After an error, [`Rows::row`] has the line's numbers that could be read.
    pub fn next(&mut self) -> Result<Option<&[i64]>, ParseError> {
        while let Some(line) = self.next_line() {
            split(line, &mut self.row).map_err(|word| self.not_a_number(word))?;
            if !self.row.is_empty() {
                return Ok(Some(&self.row));
            }
        }
        Ok(None)
    }

    pub fn row(&self) -> &[i64] {
        &self.row
    }

    fn next_line(&mut self) -> Option<&'a str> {
        loop {
            let line = self.lines.next()?;
            self.line += 1;
            if !line.trim_start().starts_with('#') {
                return Some(line);
            }
        }
    }

    fn not_a_number(&self, word: &str) -> ParseError {
        let shown: String = word.chars().take(24).flat_map(char::escape_debug).collect();
        let hint = match word.rsplit_once([',', '.']) {
            Some((_, group)) if group.len() == 3 => " (write it without thousands separators)",
            _ => "",
        };
        ParseError::new(self.line, format!("{shown} is not a whole number{hint}"))
    }
}

/// A title has words. A line that is mostly numbers is a mistyped header, and must be reported.
fn is_title(line: &str) -> bool {
    let words = || line.split(|c| is_separator(c) || c == ',').filter(|word| !word.is_empty());
    let numeric = |word: &&str| word.starts_with(|c: char| c.is_ascii_digit());
    let starts_with_number = words().next().as_ref().is_some_and(numeric);
    !starts_with_number || 2 * words().filter(numeric).count() <= words().count()
}

fn is_separator(character: char) -> bool {
    // U+001A ends DOS files.
    character.is_whitespace()
        || matches!(character, ';' | '|' | '"' | '\u{1A}' | '\u{FEFF}' | '\u{200B}')
}

/// Fills `row`, and returns the first word that is not a whole number.
fn split<'a>(line: &'a str, row: &mut Vec<i64>) -> Result<(), &'a str> {
    if split_plain(line.as_bytes(), row) {
        return Ok(());
    }
    row.clear();
    let words = || line.split(is_separator).filter(|word| !word.trim_matches(',').is_empty());
    // Beside another separator or inside quotes, a comma between digits belongs to a number
    // (`9,5` or `1,000`), and splitting there would silently misread it.
    let commas_separate = words().count() == 1 && !line.contains('"');
    let mut fault = None;
    for word in words() {
        let word = word.trim_matches(',');
        for part in word.split(|c| c == ',' && commas_separate).filter(|part| !part.is_empty()) {
            match whole_number(part) {
                Some(number) => row.push(number),
                None => fault = fault.or(Some(part)),
            }
        }
    }
    fault.map_or(Ok(()), Err)
}

/// The fast path: digits and spaces only.
fn split_plain(line: &[u8], row: &mut Vec<i64>) -> bool {
    row.clear();
    let (mut number, mut digits) = (0i64, 0);
    for &byte in line {
        match byte {
            b'0'..=b'9' if digits < 18 => {
                number = number * 10 + i64::from(byte - b'0');
                digits += 1;
            }
            b' ' => {
                if digits > 0 {
                    row.push(number);
                }
                (number, digits) = (0, 0);
            }
            _ => return false,
        }
    }
    if digits > 0 {
        row.push(number);
    }
    true
}

fn whole_number(word: &str) -> Option<i64> {
    // Spreadsheets write 9 as `9.0`, but `9.000` may mean nine thousand.
    let word = match word.split_once('.') {
        Some((whole, zeros)) if zeros.len() != 3 && zeros.bytes().all(|b| b == b'0') => whole,
        _ => word,
    };
    let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    Some(word.parse().unwrap_or(if word.starts_with('-') { i64::MIN } else { i64::MAX }))
}
