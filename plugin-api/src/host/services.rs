//! What stands behind a [`Context`](crate::Context), which documents each method.

use super::arrays::ScheduleArrays;
use crate::{Edit, LibraryId, Outcome};

/// The state of the run, as one operator sees it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Status {
    pub progress: f64,
    pub best_score: u64,
    pub last_outcome: Option<Outcome>,
}

/// The evaluator itself, or the C ABI's way to it. No id or position may make a method panic.
pub trait Host {
    fn schedule(&self) -> ScheduleArrays<'_>;
    fn random(&self) -> u64;
    fn evaluate(&mut self, edits: &[Edit]) -> Option<i64>;
    fn apply(&mut self, edits: &[Edit]) -> Option<i64>;
    fn append(&mut self, library: LibraryId) -> bool;
    /// Any position past the order stands for its end.
    fn gain(&self, position: usize, library: LibraryId) -> u64;
    fn loss(&self, library: LibraryId) -> u64;
    fn mark(&self) -> u32;
    fn undo(&mut self, mark: u32);
    fn status(&self) -> Status;
    fn should_stop(&self) -> bool;
}
