//! Reads numbers as people type them, and writes them so that they read back the same.
//!
//! The whole text counts: what cannot be read, or can be read in two ways, is an error.

use bookscan_model::grouped;

/// What a field holds, which decides the words that may follow its number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// A count. It may end in `k` or `M`, and in the noun that it is shown with.
    Whole(&'static str),
    /// A whole number that is shown without separators.
    Id,
    /// Any number. It may end in `%`.
    Real,
    /// A time such as `90`, `2 min`, `1 h 30 min` or `1:30`. 0 is no limit.
    Seconds,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum NumberError {
    #[error("This is not a number")]
    Unreadable,
    #[error("This could mean {0} or {1}; type one of those")]
    Ambiguous(String, String),
    #[error("This must be a whole number")]
    NotWhole,
    #[error("This must be from {0} to {1}")]
    OutOfRange(String, String),
}

const NO_LIMIT: &str = "no limit";
const SPACES: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '_', '\''];

/// A number that is exact if it is whole: a seed has more digits than an `f64`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Number {
    Whole(i128),
    Real(f64),
}

impl Number {
    pub fn real(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Real(real) => real,
        }
    }
}

impl Unit {
    pub fn show(self, number: Number) -> String {
        match (self, number) {
            (Self::Whole(""), Number::Whole(whole)) => grouped(whole),
            (Self::Whole("%"), Number::Whole(whole)) => format!("{whole}%"),
            (Self::Whole(noun), Number::Whole(whole)) => format!("{} {noun}", grouped(whole)),
            (Self::Seconds, _) => match number.real() {
                0.0 => NO_LIMIT.into(),
                seconds if seconds % 3600.0 == 0.0 => format!("{} h", seconds / 3600.0),
                seconds if seconds % 60.0 == 0.0 => format!("{} min", seconds / 60.0),
                seconds => format!("{seconds} s"),
            },
            _ => number.real().to_string(),
        }
    }

    pub fn read(self, text: &str) -> Result<Number, NumberError> {
        let text = text.trim().replace('−', "-");
        match self {
            Self::Whole(noun) => whole(without_noun(&text, noun)),
            Self::Id => whole(&text),
            Self::Real => match text.strip_suffix('%') {
                Some(percent) => Ok(Number::Real(real(percent)? / 100.0)),
                None => scaled(&text).map(Number::Real),
            },
            Self::Seconds => seconds(&text.to_lowercase()).map(Number::Real),
        }
    }
}

fn without_noun<'a>(text: &'a str, noun: &str) -> &'a str {
    let singular = noun.strip_suffix('s').unwrap_or(noun);
    text.strip_suffix(noun).or(text.strip_suffix(singular)).unwrap_or(text).trim()
}

fn whole(text: &str) -> Result<Number, NumberError> {
    if let Some(digits) = ungrouped(text, &SPACES).or_else(|| ungrouped(text, &[','])) {
        return digits.parse().map(Number::Whole).map_err(|_| NumberError::Unreadable);
    }
    if let Some(digits) = ungrouped(text, &['.']) {
        return match text.split_once('.') {
            Some((before, after)) if !after.contains('.') => {
                let as_decimal =
                    if after == "000" { before } else { return Err(NumberError::NotWhole) };
                Err(NumberError::Ambiguous(as_decimal.into(), digits))
            }
            _ => digits.parse().map(Number::Whole).map_err(|_| NumberError::Unreadable),
        };
    }
    // 1.1k is not exactly 1100 in floating point.
    let number = scaled(text)?;
    let is_whole = (number - number.round()).abs() < 1e-6;
    if is_whole { Ok(Number::Whole(number.round() as i128)) } else { Err(NumberError::NotWhole) }
}

/// The sign and digits of a whole number that is plain, or in groups of three.
fn ungrouped(text: &str, separators: &[char]) -> Option<String> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let groups: Vec<&str> = digits.split(separators).collect();
    let is_number =
        groups.iter().all(|group| !group.is_empty() && group.bytes().all(|b| b.is_ascii_digit()));
    let is_grouped = match &groups[..] {
        [] | [_] => true,
        [first, rest @ ..] => {
            first.len() <= 3 && !first.starts_with('0') && rest.iter().all(|group| group.len() == 3)
        }
    };
    (is_number && is_grouped).then(|| text.replace(separators, ""))
}

fn scaled(text: &str) -> Result<f64, NumberError> {
    if let Some(thousands) = text.strip_suffix(['k', 'K']) {
        Ok(real(thousands)? * 1e3)
    } else if let Some(millions) = text.strip_suffix('M') {
        Ok(real(millions)? * 1e6)
    } else {
        real(text)
    }
}

fn real(text: &str) -> Result<f64, NumberError> {
    let text = text.trim();
    let last_mark = text.rfind(['.', ',']).map(|at| (&text[..at], &text[at + 1..]));
    let plain = match (ungrouped(text, &[',']), last_mark) {
        // Nobody writes three decimal zeros, but 1,500 is one and a half in much of the world.
        (Some(digits), Some((before, after))) if !before.contains(',') && after != "000" => {
            return Err(NumberError::Ambiguous(
                format!("{before}.{}", after.trim_end_matches('0')),
                digits,
            ));
        }
        (Some(digits), _) => digits,
        (None, Some((before, after))) => {
            let other_mark = if text[before.len()..].starts_with(',') { '.' } else { ',' };
            let before = ungrouped(before, &SPACES)
                .or_else(|| ungrouped(before, &[other_mark]))
                .unwrap_or(before.into());
            format!("{before}.{after}")
        }
        (None, None) => ungrouped(text, &SPACES).unwrap_or(text.into()),
    };
    plain.parse().ok().filter(|number: &f64| number.is_finite()).ok_or(NumberError::Unreadable)
}

fn seconds(text: &str) -> Result<f64, NumberError> {
    if [NO_LIMIT, "none", "unlimited"].contains(&text) {
        return Ok(0.0);
    } else if text.contains(':') {
        return text.split(':').try_fold(0.0, |total, part| Ok(60.0 * total + real(part)?));
    }
    let (mut total, mut rest) = (0.0, text);
    match real(text) {
        Err(NumberError::Unreadable) if !text.is_empty() => {}
        plain => return plain,
    }
    while !rest.is_empty() {
        let (number, after) =
            rest.split_at(rest.find(char::is_alphabetic).ok_or(NumberError::Unreadable)?);
        let (word, after) =
            after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        let unit = match word {
            "ms" => 0.001,
            "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
            "m" | "min" | "mins" | "minute" | "minutes" => 60.0,
            "h" | "hr" | "hrs" | "hour" | "hours" => 3600.0,
            "d" | "day" | "days" => 86_400.0,
            _ => return Err(NumberError::Unreadable),
        };
        total += real(number)? * unit;
        rest = after.trim();
    }
    Ok(total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_what_people_type() {
        let (count, days) = (Unit::Whole(""), Unit::Whole("days"));
        let cases = [
            (
                count,
                &["50,000", "50 000", "50000", "50k", "5e4", "50'000", "0.05M", " +50_000 "][..],
                50_000.0,
            ),
            (count, &["1.000.000", "1,000,000", "1M"], 1e6),
            (days, &["1 day", "1 days", "1"], 1.0),
            (Unit::Real, &["0,5", "0.5", ".5", ",5", "0,500", "50%", "5e-1"], 0.5),
            (Unit::Real, &["1,234.5", "1.234,5", "1 234,5"], 1234.5),
            (Unit::Real, &["50,000", "50 000"], 50_000.0),
            (
                Unit::Seconds,
                &["2 min", "2m", "120", "120 s", "2:00", "1 min 60 s", "2 Minutes"],
                120.0,
            ),
            (Unit::Seconds, &["1,5 h", "1h30min", "1:30:00"], 5400.0),
            (Unit::Seconds, &["no limit", "0"], 0.0),
        ];
        for (unit, texts, expected) in cases {
            for text in texts {
                assert_eq!(unit.read(text).map(Number::real), Ok(expected), "{text}");
            }
        }
    }

    #[test]
    fn never_cuts_a_text_short_or_guesses() {
        for text in ["", "12x", "1,2,3", "1 2", "50,00,0", "nan", "inf", "1..2", "2 min"] {
            assert!(
                Unit::Real.read(text).is_err() && Unit::Whole("").read(text).is_err(),
                "{text}"
            );
        }
        assert_eq!(Unit::Whole("").read("2,5"), Err(NumberError::NotWhole));
        assert_eq!(
            Unit::Real.read("1,500"),
            Err(NumberError::Ambiguous("1.5".into(), "1500".into()))
        );
        assert_eq!(
            Unit::Whole("").read("50.000"),
            Err(NumberError::Ambiguous("50".into(), "50000".into()))
        );
        for text in ["", "2 fortnights", "1 min 30", "min", "1,500"] {
            assert!(Unit::Seconds.read(text).is_err(), "{text}");
        }
    }

    #[test]
    fn what_is_shown_reads_back() {
        for whole in [0, 7, 1500, 50_000, u64::MAX.into()].map(Number::Whole) {
            for unit in [Unit::Whole(""), Unit::Whole("days"), Unit::Whole("%")] {
                assert_eq!(unit.read(&unit.show(whole)), Ok(whole));
            }
        }
        for real in [0.0, 0.05, 1.125, 90.0, 1500.0, 7200.0, 1e9].map(Number::Real) {
            for unit in [Unit::Real, Unit::Seconds] {
                assert_eq!(unit.read(&unit.show(real)), Ok(real));
            }
        }
    }
}
