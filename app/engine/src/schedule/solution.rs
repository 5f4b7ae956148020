//! A finished schedule, as solvers hand it over.

use bookscan_model::{Instance, Submission};

/// A valid submission in which every listed book ships and none repeats, with its score.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Solution {
    /// The submission.
    pub submission: Submission,
    /// Its score.
    pub score: u64,
}

impl Solution {
    pub(crate) fn new(instance: &Instance, submission: Submission) -> Self {
        Self { score: instance.total(submission.all_books()), submission }
    }

    /// Cleans any submission into a solution that scores no less.
    pub fn from_submission(instance: &Instance, submission: &Submission) -> Self {
        let repaired =
            bookscan_model::repair(instance, &bookscan_model::judge(instance, submission));
        Self { submission: repaired.submission, score: repaired.score }
    }
}
