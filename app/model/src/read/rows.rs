//! From lines to rows of whole numbers, past blank lines, comments, titles and separators.

use super::error::ParseError;
use super::misprints::{ELLIPSIS, cut_at_line_end, items_of_list};
use super::text::{Lines, lines};
use crate::grouped;

/// A line may hold this many numbers more than are expected, and still be read and counted.
const SPARE_NUMBERS: usize = 1 << 20;

/// A slip of the program that printed a file: where it first shows, and how often.
#[derive(Debug, Clone, Copy)]
pub struct Misprint {
    pub line: usize,
    pub count: usize,
}

/// Walks the lines that hold something. Numbers too large for `i64` saturate.
pub struct Rows<'a> {
    lines: Lines<'a>,
    row: Vec<i64>,
    /// The line of the latest row, or the last line once the text has ended.
    pub line: usize,
    /// The lines that [`Rows::header`] took for a title.
    pub titles: Vec<usize>,
    /// How many numbers a line may be meant to hold. One with far more is refused unread.
    pub expected: usize,
    is_forgiving: bool,
    /// What follows a spelled-out line end in the present line.
    rest_of_line: Option<&'a str>,
    pub printed_lists: Option<Misprint>,
    pub printed_line_ends: Option<(Misprint, &'static str)>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            lines: lines(text),
            row: Vec::new(),
            line: 0,
            titles: Vec::new(),
            expected: 0,
            is_forgiving: false,
            rest_of_line: None,
            printed_lists: None,
            printed_line_ends: None,
        }
    }

    /// Also reads through misprints, and takes note of them.
    pub fn forgiving(text: &'a str) -> Self {
        Self { is_forgiving: true, ..Self::new(text) }
    }

    /// The first row, after any lines of words.
    pub fn header(&mut self) -> Result<Option<&[i64]>, ParseError> {
        while let Some(line) = self.next_line() {
            self.check_length(line)?;
            match self.split(line) {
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
            self.check_length(line)?;
            self.split(line).map_err(|word| self.not_a_number(word))?;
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
        let line = self.rest_of_line.take().or_else(|| {
            let is_comment = |line: &&str| line.trim_start().starts_with('#');
            self.lines.by_ref().inspect(|_| self.line += 1).find(|line| !is_comment(line))
        })?;
        let Some(cut) = self.is_forgiving.then(|| cut_at_line_end(line)).flatten() else {
            return Some(line);
        };
        let first = (Misprint { line: self.line, count: 0 }, cut.line_end);
        self.printed_line_ends.get_or_insert(first).0.count += 1;
        self.rest_of_line = Some(cut.after);
        Some(cut.before)
    }

    /// A number takes four times the memory of its digit and space, so an endless line is refused.
    fn check_length(&mut self, line: &str) -> Result<(), ParseError> {
        let most = self.expected + SPARE_NUMBERS;
        let numbers = || line.split(|c: char| !c.is_ascii_digit()).filter(|word| !word.is_empty());
        if line.len() > 2 * most && numbers().nth(most).is_some() {
            self.row.clear();
            let cause = format!("this line holds more than {} numbers", grouped(most));
            return Err(ParseError::new(self.line, cause));
        }
        Ok(())
    }

    fn split(&mut self, line: &'a str) -> Result<(), &'a str> {
        let Err(word) = split(line, &mut self.row) else { return Ok(()) };
        let items = self.is_forgiving.then(|| items_of_list(line)).flatten().ok_or(word)?;
        let is_shortened = match split(&items, &mut self.row) {
            Ok(()) => false,
            Err(ELLIPSIS) => true,
            Err(_) => return Err(word),
        };
        self.printed_lists.get_or_insert(Misprint { line: self.line, count: 0 }).count += 1;
        if is_shortened { Err(ELLIPSIS) } else { Ok(()) }
    }

    fn not_a_number(&self, word: &str) -> ParseError {
        if word == ELLIPSIS {
            let cause =
                "the list was shortened with ... when it was printed, so its middle is lost";
            return ParseError::new(self.line, cause);
        }
        let shown: String = word.chars().take(24).flat_map(char::escape_debug).collect();
        let hint = match word.rsplit_once([',', '.']) {
            _ if word.starts_with(['[', '(', '{']) => " (write lists without brackets)",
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

pub fn is_separator(character: char) -> bool {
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
