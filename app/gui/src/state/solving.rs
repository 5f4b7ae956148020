//! The window's side of a round, or one instance, that is being solved.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::mpsc::Receiver;

use bookscan_engine::run::Solver;
use bookscan_model::Instance;
use bookscan_round::solving::Control;

use super::schedule::{ScheduleId, Start};

pub struct ActiveRun {
    pub schedule: ScheduleId,
    pub instance: Arc<Instance>,
}

/// What Solve all adds to solving one instance.
pub struct Batch {
    /// Instances that were proved optimal at the start.
    pub already_optimal: usize,
    pub total_before: u64,
}

/// It keeps the solver that it was started with.
pub struct Solving {
    pub solver: Solver,
    pub control: Control,
    /// For each assignment: its instance's fingerprint, and what it continues from.
    pub assignments: Vec<(String, Option<Start>)>,
    /// By the index of the assignment.
    pub active: BTreeMap<usize, ActiveRun>,
    pub ended: usize,
    pub batch: Option<Batch>,
    /// Disconnects once the driver has recorded all that it will.
    pub driver: Receiver<()>,
}

impl Solving {
    /// Whether an instance's turn has yet to come.
    pub fn is_waiting(&self, fingerprint: &str) -> bool {
        let begun = self.ended + self.active.len();
        self.assignments.iter().skip(begun).any(|(other, _)| other == fingerprint)
    }

    /// The place of the instance that is being solved, counted from 1.
    pub fn place(&self) -> usize {
        (self.ended + 1).min(self.assignments.len())
    }
}
