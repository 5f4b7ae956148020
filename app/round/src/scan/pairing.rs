//! Finds the instance that a submission is for.
//!
//! Sketches rule out the instances that cannot hold its books. The rest are judged in order of how
//! well their names match, until one is valid. If none is, the submission goes to the instance that
//! it was most likely meant for, so that its faults can be reported.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::Path;

use bookscan_files::FileError;
use bookscan_model::read::kind::Kind;
use bookscan_model::read::{Shape, listed_with_shape, parse_submission, read_data};
use bookscan_model::{Code, Report, Severity, Submission, counted};

use super::cache::InstanceCache;
use super::catalogue::{Catalogue, Known};
use super::filter::{sample, shipments};
use super::selection::Hint;
use crate::names::{Likeness, Name};
use crate::output_names::{ends_as_input, is_plain};
use crate::scoreboard::ProblemKind;

/// With a smaller share of its books held, an invalid submission is not blamed on an instance
/// unless it is named after it. This is well above the filters' rate of error.
const PLAUSIBLE_FIT: f64 = 0.3;
/// From this share on, content outweighs the name in placing an invalid submission.
const CONVINCING_FIT: f64 = 0.5;
/// A filter cannot see through a slip, so a submission that fits nothing is judged against this many.
const TRIED_FOR_A_SLIP: usize = 8;

const NOT_SHAPED: &str = "its lines are not those of a submission; it may be for another problem";

/// What is kept of the judge's report.
#[derive(Debug, Clone)]
pub struct Judgement {
    pub score: u64,
    pub digest: u64,
    /// The first error, with its line.
    pub fault: Option<String>,
    /// Whether it has an error that any instance would find.
    is_malformed: bool,
    /// Whether one slip explains why its ids do not fit.
    has_slip: bool,
    is_foreign: bool,
}

/// Those of one version of a file, by fingerprint.
pub type Judgements = HashMap<String, Judgement>;

impl Judgement {
    fn new(report: &Report) -> Self {
        let errors = || report.errors();
        let fault = errors().next().map(|first| match report.count(Severity::Error) - 1 {
            0 => format!("line {}: {}", first.line, first.message),
            more => format!(
                "line {}: {} (and {})",
                first.line,
                first.message,
                counted(more, "more error")
            ),
        });
        Self {
            score: report.usable_score,
            digest: report.usable.digest(),
            fault,
            is_malformed: errors().any(|error| !error.code.is_misfit()),
            has_slip: report.has(Code::BookPositions) || report.has(Code::CountsFromOne),
            is_foreign: errors().any(|error| error.code == Code::OtherInstance),
        }
    }
}

#[derive(Debug, Clone)]
pub enum Pairing {
    With {
        fingerprint: String,
        judgement: Judgement,
        /// Whether nothing but its name says that it is a submission.
        is_by_name_alone: bool,
    },
    Unpaired(ProblemKind, String),
    /// It is no submission at all.
    Foreign,
}

impl Pairing {
    pub fn is_valid(&self) -> bool {
        matches!(self, Self::With { judgement, .. } if judgement.fault.is_none())
    }
}

/// What speaks for an instance, apart from content. Earlier fields outweigh later ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_pinned: bool,
    likeness: Likeness,
    is_shown: bool,
    is_fallback: bool,
}

struct Candidate<'a> {
    known: &'a Known,
    rank: Rank,
    /// The share of the sampled books that it may hold; `None` if the submission lists none.
    fit: Option<f64>,
}

impl Candidate<'_> {
    fn is_claimed(&self) -> bool {
        self.rank.is_pinned || self.rank.likeness.is_namesake
    }

    fn fits(&self, share: f64) -> bool {
        self.fit.is_some_and(|fit| fit >= share)
    }

    fn may_hold_all(&self, listed: &Submission) -> bool {
        self.fit.is_none_or(|fit| fit >= 1.0)
            && shipments(listed).all(|shipment| self.known.file.filter.may_hold(shipment))
    }
}

/// One submission file, and what it may be paired with.
pub struct Request<'a> {
    pub path: &'a Path,
    pub kind: Kind,
    pub is_named: bool,
    pub hint: &'a Hint,
    pub catalogue: &'a Catalogue,
    pub cache: &'a InstanceCache,
}

impl Request<'_> {
    /// `judgements` spare it from judging again what it has judged before, and gain the new ones.
    pub fn pair(&self, judgements: &mut Judgements) -> Pairing {
        let name = Name::new(self.path);
        let pinned = if let Hint::Pinned(one) = self.hint { Some(one.as_str()) } else { None };
        let shortlists = self.catalogue.shortlists(&name, pinned);
        if self.kind != Kind::Submission
            && !shortlists.iter().flatten().any(|known| self.is_output_of(known))
        {
            return Pairing::Foreign;
        }
        let paired = read_data(self.path).and_then(|bytes| {
            let (listed, shape) = listed_with_shape(&bytes);
            let mut judge = Judge { bytes: &bytes, cache: self.cache, judgements };
            for shortlist in shortlists {
                let candidates = self.candidates(shortlist.into_iter(), &name, &listed);
                if let Some(pairing) = find_valid(&candidates, &listed, &mut judge)? {
                    return Ok(pairing);
                }
                // No other instance could take a malformed file that is named after one and fits it.
                if let Some(first) = candidates
                    .first()
                    .filter(|first| first.is_claimed() && first.fits(CONVINCING_FIT))
                    && judge.judge(first.known)?.is_malformed
                {
                    return self.place_invalid(&candidates, shape, &mut judge);
                }
            }
            let candidates = self.candidates(self.catalogue.known.iter(), &name, &listed);
            match find_valid(&candidates, &listed, &mut judge)? {
                Some(pairing) => Ok(pairing),
                None => self.place_invalid(&candidates, shape, &mut judge),
            }
        });
        paired.unwrap_or_else(|error| {
            let message = if error.path == self.path { error.cause } else { error.to_string() };
            Pairing::Unpaired(ProblemKind::Unreadable, message)
        })
    }

    /// Whether the file has the very name that an output for an instance would have.
    fn is_output_of(&self, known: &Known) -> bool {
        !ends_as_input(self.path) && is_plain(self.path, &known.file.summary.name)
    }

    /// Some instances, the highest rank first.
    fn candidates<'k>(
        &self,
        instances: impl Iterator<Item = &'k Known>,
        name: &Name,
        listed: &Submission,
    ) -> Vec<Candidate<'k>> {
        let sample = sample(listed);
        let candidates = instances.map(|known| {
            let held = sample.iter().filter(|&&shipment| known.file.filter.may_hold(shipment));
            let rank = Rank {
                is_pinned: matches!(self.hint, Hint::Pinned(one) if one == known.fingerprint()),
                likeness: known
                    .names
                    .iter()
                    .map(|theirs| name.likeness(theirs))
                    .max()
                    .unwrap_or_default(),
                is_shown: !known.is_hidden,
                is_fallback: matches!(self.hint, Hint::Fallback(one) if one == known.fingerprint()),
            };
            let fit = (!sample.is_empty()).then(|| held.count() as f64 / sample.len() as f64);
            Candidate { known, rank, fit }
        });
        let mut candidates: Vec<Candidate> = candidates.collect();
        candidates.sort_by_key(|candidate| Reverse(candidate.rank));
        candidates
    }

    fn place_invalid(
        &self,
        candidates: &[Candidate],
        shape: Shape,
        judge: &mut Judge,
    ) -> Result<Pairing, FileError> {
        let fallback = candidates.iter().find(|one| one.rank.is_fallback && self.is_named);
        let is_shaped = shape == Shape::Submission
            || (shape == Shape::Miscounted
                && candidates.iter().any(|one| one.fits(CONVINCING_FIT)));
        if !is_shaped && fallback.is_none() {
            let is_meant = |one: &&Candidate| {
                one.rank.is_pinned || (one.is_claimed() && self.is_output_of(one.known))
            };
            return Ok(match candidates.iter().find(is_meant) {
                Some(one) => Pairing::With {
                    fingerprint: one.known.fingerprint().into(),
                    judgement: judge.judge(one.known)?,
                    is_by_name_alone: true,
                },
                None if self.is_named => Pairing::Unpaired(ProblemKind::NotOurs, NOT_SHAPED.into()),
                None => Pairing::Foreign,
            });
        }
        let likeliest = candidates.iter().rev().max_by(|a, b| {
            let evidence = |one: &Candidate| {
                (
                    one.fits(CONVINCING_FIT),
                    one.is_claimed().then_some(one.rank),
                    one.fit.unwrap_or(0.0),
                )
            };
            evidence(a).partial_cmp(&evidence(b)).unwrap_or(std::cmp::Ordering::Equal)
        });
        let is_plausible = |one: &&Candidate| {
            one.is_claimed() || one.fits(PLAUSIBLE_FIT) || self.catalogue.known.len() == 1
        };
        if let Some(candidate) = likeliest.filter(is_plausible) {
            let judgement = judge.judge(candidate.known)?;
            if candidate.is_claimed() || !judgement.is_foreign {
                return Ok(paired_with(candidate.known, judgement));
            }
        }
        for candidate in candidates.iter().take(TRIED_FOR_A_SLIP) {
            let judgement = judge.judge(candidate.known)?;
            if judgement.has_slip {
                return Ok(paired_with(candidate.known, judgement));
            }
        }
        if let Some(fallback) = fallback {
            return Ok(paired_with(fallback.known, judge.judge(fallback.known)?));
        }
        let message = match candidates {
            [] => "this is a submission; open its instance too",
            _ => "it fits none of the instances: their libraries do not hold its books",
        };
        Ok(Pairing::Unpaired(ProblemKind::FitsNone, message.into()))
    }
}

/// Judges one rank after another, and stops at the first that has a valid instance.
fn find_valid(
    candidates: &[Candidate],
    listed: &Submission,
    judge: &mut Judge,
) -> Result<Option<Pairing>, FileError> {
    for equals in candidates.chunk_by(|a, b| a.rank == b.rank) {
        let mut valid: Option<(&Known, Judgement)> = None;
        for known in equals.iter().filter(|one| one.may_hold_all(listed)).map(|one| one.known) {
            let judgement = judge.judge(known)?;
            match &valid {
                _ if judgement.is_malformed => return Ok(None),
                _ if judgement.fault.is_some() => {}
                Some((first, _)) => return Ok(Some(fits_several([first, known]))),
                None => valid = Some((known, judgement)),
            }
        }
        if let Some((known, judgement)) = valid {
            return Ok(Some(paired_with(known, judgement)));
        }
    }
    Ok(None)
}

fn paired_with(known: &Known, judgement: Judgement) -> Pairing {
    Pairing::With { fingerprint: known.fingerprint().into(), judgement, is_by_name_alone: false }
}

fn fits_several(two: [&Known; 2]) -> Pairing {
    let mut names = two.map(|known| &known.file.summary.name);
    names.sort();
    let [first, second] = names;
    let message = format!(
        "it is valid for several instances, among them {first} and {second}; name it after one"
    );
    Pairing::Unpaired(ProblemKind::FitsSeveral, message)
}

/// Judges one file, at most once for each instance.
struct Judge<'a> {
    bytes: &'a [u8],
    cache: &'a InstanceCache,
    judgements: &'a mut Judgements,
}

impl Judge<'_> {
    fn judge(&mut self, known: &Known) -> Result<Judgement, FileError> {
        if let Some(judgement) = self.judgements.get(known.fingerprint()) {
            return Ok(judgement.clone());
        }
        let instance = known.file.load(self.cache)?;
        let judgement = Judgement::new(&parse_submission(&instance, self.bytes));
        self.judgements.insert(known.fingerprint().into(), judgement.clone());
        Ok(judgement)
    }
}
