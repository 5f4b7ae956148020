//! The steps from a schedule towards the bound.

use std::sync::Arc;

use bookscan_engine::Solution;

/// Why points are missing. Each step mends one cause and keeps what the steps before it mended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// Late libraries, repeated books, and books past the slots.
    Waste,
    /// The books are not the best for the order.
    Books,
    /// The listed libraries have a better order.
    Order,
    /// Other libraries score more.
    Libraries,
}

impl Cause {
    /// In the order of the steps.
    pub const ALL: [Self; 4] = [Self::Waste, Self::Books, Self::Order, Self::Libraries];

    /// Its name in JSON and in file names.
    pub fn name(self) -> &'static str {
        match self {
            Self::Waste => "waste",
            Self::Books => "books",
            Self::Order => "order",
            Self::Libraries => "libraries",
        }
    }

    /// What its step's schedule has.
    pub fn remedy(self) -> &'static str {
        match self {
            Self::Waste => "No waste",
            Self::Books => "Best books",
            Self::Order => "Better order",
            Self::Libraries => "Better libraries",
        }
    }

    /// What its step does.
    pub fn describe(self) -> &'static str {
        match self {
            Self::Waste => "Drop late libraries, repeated books and books past the slots",
            Self::Books => "Ship the best books for this order",
            Self::Order => "Reorder the libraries that it lists",
            Self::Libraries => "Bring in other libraries too",
        }
    }
}

/// One step.
#[derive(Debug, Clone)]
pub struct Step {
    /// What it mends.
    pub cause: Cause,
    /// What it adds to the step before.
    pub gain: u64,
    /// The schedule that it leads to.
    pub solution: Arc<Solution>,
    /// Whether it was computed to the end, rather than the best that a search found.
    pub is_exact: bool,
}

/// An explanation as far as it has come. Its gains and [`Explanation::rest`] add up to the distance
/// from the score to the bound.
#[derive(Debug, Clone, Default)]
pub struct Explanation {
    /// Of the schedule, or of its repair if it is invalid.
    pub score: u64,
    /// Whether the schedule is invalid, and was explained from its repair.
    pub is_of_repair: bool,
    /// The steps that have been begun, in order.
    pub steps: Vec<Step>,
    /// No schedule scores more.
    pub bound: u64,
    /// Names the main cause, with an example from the schedule.
    pub sentence: String,
    /// Whether a search is using the cores.
    pub is_searching: bool,
    /// Whether nothing will change any more.
    pub is_finished: bool,
}

impl Explanation {
    /// The step for a cause, once it has been begun.
    pub fn step(&self, cause: Cause) -> Option<&Step> {
        self.steps.iter().find(|step| step.cause == cause)
    }

    /// The step that gains most, if any gains. Among equals, the earliest.
    pub fn main_step(&self) -> Option<&Step> {
        self.steps.iter().rev().filter(|step| step.gain > 0).max_by_key(|step| step.gain)
    }

    /// The last step that gains anything. Its schedule has every gain that was found.
    pub fn last_gain(&self) -> Option<&Step> {
        self.steps.iter().rfind(|step| step.gain > 0)
    }

    /// The score after all steps.
    pub fn last_score(&self) -> u64 {
        self.steps.last().map_or(self.score, |step| step.solution.score)
    }

    /// From the last step to the bound. It may be out of reach.
    pub fn rest(&self) -> u64 {
        self.bound.saturating_sub(self.last_score())
    }

    /// Puts a step in place of any for the same cause, and drops those after it.
    pub(crate) fn set_step(&mut self, cause: Cause, solution: Arc<Solution>, is_exact: bool) {
        self.steps.retain(|step| step.cause < cause);
        let gain = solution.score - self.last_score();
        self.steps.push(Step { cause, gain, solution, is_exact });
    }
}
