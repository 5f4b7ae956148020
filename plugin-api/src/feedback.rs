//! What the search tells an operator: a schedule to judge, and the fate of its last proposal.

/// A new schedule that an [`Acceptance`](crate::Acceptance) is asked about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// The score of the schedule that it would replace.
    pub current_score: u64,
    /// Its own score.
    pub new_score: u64,
    /// Whether it would become ILS's home base. Otherwise it is the result of a move.
    pub is_home_base: bool,
}

impl Candidate {
    /// The result of a move.
    pub fn of_move(current_score: u64, new_score: u64) -> Self {
        Self { current_score, new_score, is_home_base: false }
    }

    /// A local optimum that may become the home base.
    pub fn of_home_base(current_score: u64, new_score: u64) -> Self {
        Self { current_score, new_score, is_home_base: true }
    }

    /// What accepting it would add to the score; below 0 if it is worse.
    pub fn change(self) -> i64 {
        self.new_score as i64 - self.current_score as i64
    }
}

/// What became of a proposal. The numbers are those of the C ABI.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It proposed nothing, or nothing that changes the schedule.
    Passed = 1,
    /// One of its edits was invalid.
    Invalid = 2,
    /// It was scored, and undone.
    Rejected = 3,
    /// The search went on from it.
    Kept = 4,
}

/// What became of an operator's last proposal.
///
/// A perturbation and a crossover are judged after the climb that follows them: a perturbation
/// against the home base, and a crossover against the better parent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// Whether it was kept.
    pub verdict: Verdict,
    /// What keeping it added to the score, which may be below 0. It is 0 unless it was kept.
    pub change: i64,
    /// Whether it beat the best score that this thread had seen.
    pub is_new_best: bool,
}

impl Outcome {
    /// The outcome of a proposal that was not kept.
    #[doc(hidden)]
    pub fn not_kept(verdict: Verdict) -> Self {
        Self { verdict, change: 0, is_new_best: false }
    }

    /// The outcome of a proposal that was kept.
    #[doc(hidden)]
    pub fn kept(change: i64, is_new_best: bool) -> Self {
        Self { verdict: Verdict::Kept, change, is_new_best }
    }
}
