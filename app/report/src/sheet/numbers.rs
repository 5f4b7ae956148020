//! Reads scores in any country's spelling. `22.085` could be either of two numbers, so the other scores
//! of the sheet decide, and where they cannot, it is refused.

/// What stands for a run without a score.
const BLANKS: [&str; 12] =
    ["", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "failed", "invalid"];
const MARKS: [char; 2] = ['.', ','];
/// No instance that can be read scores more.
const LARGEST: f64 = 1e18;

/// How one sheet spells its numbers.
pub struct Spelling {
    decimal_mark: Option<char>,
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// Without the spaces and apostrophes that group digits.
fn compact(cell: &str) -> String {
    cell.chars()
        .filter(|&character| !character.is_whitespace() && !"'’_".contains(character))
        .collect()
}

/// The decimal mark, if one number gives it away.
fn revealed_mark(number: &str) -> Option<char> {
    let (at, last) = number.char_indices().rfind(|(_, character)| MARKS.contains(character))?;
    let (before, after) = (&number[..at], &number[at + 1..]);
    if before.contains(last) {
        return Some(other(last));
    }
    let could_group =
        after.len() == 3 && (1..=3).contains(&before.len()) && !before.starts_with('0');
    (!could_group).then_some(last)
}

impl Spelling {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, separator: u8) -> Self {
        let mut numbers = cells
            .map(compact)
            .filter(|number| number.starts_with(|first: char| first.is_ascii_digit()));
        // Where the comma separates decimals, spreadsheets separate cells with something else.
        Self {
            decimal_mark: numbers
                .find_map(|number| revealed_mark(&number))
                .or((separator == b',').then_some('.')),
        }
    }

    /// `None` for a run without a score. An error is the cause, in words.
    pub fn read(&self, cell: &str) -> Result<Option<f64>, String> {
        let number = compact(cell).to_lowercase();
        if BLANKS.contains(&number.as_str()) {
            return Ok(None);
        }
        let no_number = || format!("the score {cell:?} is not a number of 0 or more");
        let mark = match self.decimal_mark {
            None if number.contains(MARKS)
                && number.starts_with(|first: char| first.is_ascii_digit()) =>
            {
                return Err(format!(
                    "the score {cell} could have decimals or thousands; write it without separators"
                ));
            }
            mark => mark.unwrap_or('.'),
        };
        let (whole, fraction) = number.split_once(mark).unwrap_or((&number, ""));
        if whole.split(other(mark)).skip(1).any(|group| group.len() != 3) {
            return Err(format!(
                "the score {cell} is not spelled like the others, whose decimal mark is {mark:?}"
            ));
        }
        let plain =
            whole.replace(other(mark), "") + if fraction.is_empty() { "" } else { "." } + fraction;
        let score = plain
            .parse()
            .ok()
            .filter(|score| (0.0..=LARGEST).contains(score))
            .ok_or_else(no_number)?;
        match plain.split_once('e') {
            Some((digits, _)) if digits.replace('.', "").len() < format!("{score:.0}").len() => {
                Err(format!(
                    "the score {cell} may have lost digits; format its column as a number, and save again"
                ))
            }
            _ => Ok(Some(score)),
        }
    }
}
