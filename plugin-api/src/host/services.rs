//! What stands behind a [`Context`](crate::Context), which documents each method.

use super::arrays::ScheduleArrays;
use crate::{Candidate, Edit, LibraryId, Outcome};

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
    fn best_books(&mut self, order: &[LibraryId]) -> Option<u64>;
    fn score_of_order(&self, order: &[LibraryId]) -> Option<u64>;
    /// Any position past the order stands for its end.
    fn gain(&self, position: usize, library: LibraryId) -> u64;
    fn loss(&self, library: LibraryId) -> u64;
    fn mark(&self) -> u32;
    fn undo(&mut self, mark: u32);
    fn status(&self) -> Status;
    fn should_stop(&self) -> bool;
    /// Only an algorithm's host has this.
    fn search(&mut self) -> Option<&mut dyn SearchHost> {
        None
    }
}

/// What stands behind a [`Search`](crate::Search), which documents each method.
pub trait SearchHost: Host {
    fn next_iteration(&mut self) -> bool;
    fn report(&mut self);
    fn call(&mut self, operator: &str) -> bool;
    fn try_move(&mut self, name: &str, at_least: u64) -> bool;
    fn cross(&mut self, name: &str, first: &[LibraryId], second: &[LibraryId]);
    fn accepts(&mut self, name: &str, candidate: Candidate) -> bool;
}
