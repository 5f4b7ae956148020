//! The run in progress, and the instances that Solve all has still to do.

use std::collections::VecDeque;
use std::sync::Arc;

use bookscan_engine::run::Run;
use bookscan_engine::settings::Settings;
use bookscan_model::Instance;

use super::entry::EntryId;

pub struct ActiveRun {
    pub run: Run,
    pub entry: EntryId,
    pub instance: Arc<Instance>,
}

/// Solve all. It keeps the settings that it was started with.
pub struct Batch {
    /// Fingerprints.
    pub waiting: VecDeque<String>,
    /// Instances that were not proved optimal at the start, and those that were.
    pub to_solve: usize,
    pub skipped: usize,
    pub total_before: u64,
    pub settings: Settings,
}

impl Batch {
    /// The place of the instance that is being solved, counted from 1.
    pub fn place(&self) -> usize {
        self.to_solve - self.waiting.len()
    }
}

#[derive(Default)]
pub struct Solver {
    pub active: Option<ActiveRun>,
    /// Whether a run's instance is being loaded.
    pub is_starting: bool,
    /// Stop was pressed meanwhile.
    pub is_cancelled: bool,
    pub batch: Option<Batch>,
}

impl Solver {
    pub fn is_busy(&self) -> bool {
        self.active.is_some() || self.is_starting || self.batch.is_some()
    }
}
