//! Tells instances, submissions and other files apart by their first bytes.
//!
//! A faulty instance or submission must still be recognised, so that its fault is reported. Source
//! code, logs and tables must not be, although they hold numbers too.

use super::instance::parse_instance;
use super::outline::Outline;
use super::text::decode;

/// How much of a file is looked at: room for a long licence in comments, and one quick read.
pub const TELLING_BYTES: usize = 64 << 10;
/// With more lines of words than this before the numbers, a file may be prose that quotes an
/// example, and it is believed only if no words follow.
const USUAL_TITLES: usize = 2;
/// A submission shows a library's line within this many rows of its start, even if one is faulty.
const OPENING_ROWS: usize = 3;
/// A file without a count of libraries is believed if its first sections, up to this many, agree
/// with their counts of books.
const TELLING_SECTIONS: usize = 4;

/// What a file is meant to be. It may yet prove faulty.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// An instance.
    Instance,
    /// A submission.
    Submission,
    /// Lines that start with numbers, in some other format: most likely another problem's.
    OtherData,
    /// Any other text, or none.
    Text,
    /// No text at all.
    Binary,
}

impl Kind {
    /// Whether it is an instance or a submission.
    pub fn is_data(self) -> bool {
        matches!(self, Self::Instance | Self::Submission)
    }
}

/// Classifies a file, given all of it or more than [`TELLING_BYTES`] of its start.
pub fn classify(bytes: &[u8]) -> Kind {
    let is_whole = bytes.len() <= TELLING_BYTES;
    let start = &bytes[..bytes.len().min(TELLING_BYTES)];
    let Some(outline) = Outline::new(start) else {
        return if decode(start).contains('\0') { Kind::Binary } else { Kind::Text };
    };
    let rows: Vec<&[u32]> = outline.rows().collect();
    // A lone number is a noted total, and numbers below words are a log.
    let is_data = outline.titles == 0 && rows.len() + outline.wordy_lines > 1;
    let other = if is_data { Kind::OtherData } else { Kind::Text };
    let tolerated = if outline.titles > USUAL_TITLES { 0 } else { rows.len() / 2 };
    if outline.wordy_lines > tolerated {
        return other;
    }
    let is_table = rows.windows(2).all(|pair| pair[0].len() == pair[1].len());
    let is_cut_table =
        !is_whole && rows.len() > 2 && rows[..rows.len() - 1].iter().all(|row| row.len() == 3);
    match rows[..] {
        [[_, _, _], ..] if !is_table && !is_cut_table => Kind::Instance,
        [[_, _, _], ..] if is_whole && parse_instance(bytes).is_ok() => Kind::Instance,
        [[0]] if outline.wordy_lines == 0 => Kind::Submission,
        [[_], ref rest @ ..] if rest.iter().take(OPENING_ROWS).any(|row| opens_section(row)) => {
            Kind::Submission
        }
        [[_, _], _, ..] if are_sections(&rows, is_whole) => Kind::Submission,
        _ => other,
    }
}

/// A library and its count, alone or with the books on the same line.
fn opens_section(row: &[u32]) -> bool {
    matches!(row, [_, count, books @ ..] if books.is_empty() || books.len() == *count as usize)
}

fn are_sections(rows: &[&[u32]], is_whole: bool) -> bool {
    rows.chunks(2).take(TELLING_SECTIONS).enumerate().all(|(index, section)| {
        let is_cut = !is_whole && 2 * (index + 1) >= rows.len();
        is_cut || matches!(section, [[_, count], books] if books.len() == *count as usize)
    })
}
