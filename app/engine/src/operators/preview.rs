//! The paper's constructions outside a run, so that their settings can be seen at work.

use std::sync::Arc;

use bookscan_model::Instance;

use super::line_up;
use super::search::Search;
use crate::schedule::{Solution, Tables};
use crate::task::settings::Settings;
use crate::task::{Choice, RunState, Task};

/// Builds starting schedules for one instance.
#[derive(Clone)]
pub struct Constructions {
    tables: Arc<Tables>,
}

impl Constructions {
    /// Prepares the instance, once for any number of constructions.
    pub fn new(instance: Arc<Instance>) -> Self {
        Self { tables: Tables::new(instance) }
    }

    /// What the named one of the paper's constructions builds on a run's first thread.
    pub fn build(&self, name: &str, settings: &Settings) -> Option<Solution> {
        let Settings { seed, construction, .. } = settings.clone();
        let settings = Settings { seed, construction, use_plugins: false, ..Settings::default() };
        let lineup = line_up(&settings, &[]).ok()?;
        let index = *lineup
            .paper_constructions
            .iter()
            .find(|&&index| lineup.operators[index].source.name == name)?;
        let run_state = Arc::new(RunState::new(&lineup.operators));
        let task =
            Task { tables: Arc::clone(&self.tables), settings, start: None, lineup, run_state };
        Some(Search::new(&task, 0).construct(Choice { chosen: index, fallback: index }).solution)
    }
}
