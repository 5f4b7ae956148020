//! The tuning that is under way or over.

use bookscan_experiment::tuning::{Status, Tuning};

/// What the user chooses before a tuning.
#[derive(Debug, Clone, PartialEq)]
pub struct TuningForm {
    pub budget: f64,
    /// For each run; 0 leaves it to the tuner.
    pub seconds: f64,
    /// Separated by semicolons.
    pub ranges: String,
    pub only_ranges: bool,
}

impl Default for TuningForm {
    fn default() -> Self {
        Self { budget: 120.0, seconds: 0.0, ranges: String::new(), only_ranges: false }
    }
}

#[derive(Default)]
pub struct Tuner {
    pub running: Option<Tuning>,
    /// That of the latest tuning.
    pub status: Option<Status>,
}
