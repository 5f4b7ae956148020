//! What the judge says of a submission.

use std::collections::BTreeMap;

use crate::{Code, Finding, Severity, Submission};

/// The verdict on a submission.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Report {
    /// Errors first, then by kind and line, up to [`crate::LISTED_FINDINGS`] of each kind.
    pub findings: Vec<Finding>,
    /// How many there are of each kind, listed or not.
    pub counts: BTreeMap<Code, usize>,
    /// All of a valid submission; of an invalid one, the libraries and books that can be followed.
    pub usable: Submission,
    /// What [`Report::usable`] scores.
    pub usable_score: u64,
    /// Listed books that would ship after the deadline.
    pub books_after_deadline: u64,
    /// Shipped books that an earlier library had shipped.
    pub books_repeated: u64,
    /// Listed books that do not exist, or that their library does not hold.
    pub books_misplaced: usize,
}

impl Report {
    /// Whether the contest would accept the submission.
    pub fn is_valid(&self) -> bool {
        self.count(Severity::Error) == 0
    }

    /// The score, if the submission is valid.
    pub fn score(&self) -> Option<u64> {
        self.is_valid().then_some(self.usable_score)
    }

    /// How many findings have a severity.
    pub fn count(&self, severity: Severity) -> usize {
        let kinds = self.counts.iter().filter(|(code, _)| code.severity() == severity);
        kinds.map(|(_, count)| count).sum()
    }

    /// How many findings are of a kind.
    pub fn count_of(&self, code: Code) -> usize {
        self.counts.get(&code).copied().unwrap_or(0)
    }

    /// Whether any finding is of a kind.
    pub fn has(&self, code: Code) -> bool {
        self.counts.contains_key(&code)
    }

    /// The listed errors.
    pub fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().take_while(|finding| finding.severity == Severity::Error)
    }

    /// Whether the file is something else altogether, so that there is nothing to repair.
    pub fn is_no_submission(&self) -> bool {
        self.has(Code::NotASubmission) || self.has(Code::IsInstance)
    }

    /// The finding that says that the file is no submission, or none for this instance.
    pub fn foreign(&self) -> Option<&Finding> {
        self.findings.first().filter(|first| first.code <= Code::OtherInstance)
    }

    /// The findings, one group for each kind.
    pub fn groups(&self) -> impl Iterator<Item = &[Finding]> {
        self.findings.chunk_by(|a, b| a.code == b.code)
    }
}
