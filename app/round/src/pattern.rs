//! How a user names submissions after instances, learnt from one example.

use std::ops::Range;

use crate::names::{is_telling, word_spans, words};

/// The part of an instance's stem that a submission's name repeats.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Whole,
    FirstWord,
    LastWord,
}

impl Part {
    fn of(self, stem: &str) -> Option<&str> {
        let spans = word_spans(stem);
        let span = match self {
            Self::Whole => return Some(stem),
            Self::FirstWord => spans.first(),
            Self::LastWord => spans.last(),
        };
        span.map(|span| &stem[span.clone()]).filter(|word| is_telling(&word.to_lowercase()))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Case {
    Kept,
    Upper,
    Lower,
}

/// Such as "`part`, the first word in capitals, `Result.txt`".
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pattern {
    part: Part,
    case: Case,
    before: String,
    after: String,
}

impl Pattern {
    /// The pattern that makes `submission` from `stem`, if there is one.
    pub fn learn(stem: &str, submission: &str) -> Option<Self> {
        let (part, repeated, span) =
            [Part::Whole, Part::FirstWord, Part::LastWord].into_iter().find_map(|part| {
                let repeated = part.of(stem)?;
                Some((part, repeated, find_words(submission, repeated)?))
            })?;
        let (before, found, after) =
            (&submission[..span.start], &submission[span.clone()], &submission[span.end..]);
        let case = match found {
            _ if found == repeated => Case::Kept,
            _ if found == repeated.to_uppercase() => Case::Upper,
            _ => Case::Lower,
        };
        Some(Self { part, case, before: before.into(), after: after.into() })
    }

    /// How much it adds to the part that it repeats: `a_result.txt` adds more than `a.sol`.
    pub fn added_length(&self) -> usize {
        self.before.len() + self.after.len()
    }

    /// The name for an instance's submission.
    pub fn apply(&self, stem: &str) -> Option<String> {
        let part = self.part.of(stem)?;
        let part = match self.case {
            Case::Kept => part.to_owned(),
            Case::Upper => part.to_uppercase(),
            Case::Lower => part.to_lowercase(),
        };
        Some(format!("{}{part}{}", self.before, self.after))
    }
}

/// Where `name` has the words of `wanted`, one after another, with any punctuation that ends it.
fn find_words(name: &str, wanted: &str) -> Option<Range<usize>> {
    let (spans, run) = (word_spans(name), words(wanted));
    let ending = &wanted[word_spans(wanted).last()?.end..];
    let first = words(name).windows(run.len()).position(|window| window == run)?;
    let end = spans[first + run.len() - 1].end;
    Some(spans[first].start..end + if name[end..].starts_with(ending) { ending.len() } else { 0 })
}
