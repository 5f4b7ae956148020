//! A short run of a plugin's algorithm on the calling thread, for `bookscan plugin check`.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use bookscan_model::Instance;
use bookscan_plugin_api::host::{Failure, OperatorSource};

use super::fault::Fault;
use super::{line_up, run_plugin_algorithm};
use crate::schedule::{Solution, Tables};
use crate::task::settings::{MoveValue, Settings};
use crate::task::{Progress, RunState, StopReason, Task};

/// An algorithm that is still going after this long is asked to stop.
const LONGEST: Duration = Duration::from_millis(500);

/// An algorithm with all that a run of it needs.
pub struct Rehearsal<'a> {
    /// The algorithm.
    pub source: &'a OperatorSource,
    /// The operators of its plugin, itself among them.
    pub loaded: &'a [OperatorSource],
    /// One for each of its parameters.
    pub values: &'a [f64],
    /// The iteration limit; 0 for none.
    pub iterations: u64,
}

impl Rehearsal<'_> {
    /// Runs it once.
    pub fn run(
        &self,
        instance: &Arc<Instance>,
        seed: u64,
        start: Option<&Solution>,
    ) -> Result<Progress, Fault> {
        let mut settings = Settings { seed, threads: 1, ..Settings::default() };
        (settings.stop.seconds, settings.stop.iterations) = (0.0, self.iterations);
        settings.choose(self.source);
        let values = self.source.parameters.iter().zip(self.values);
        let values = values.map(|(parameter, &value)| {
            (parameter.name.clone(), MoveValue::of(parameter.kind, value))
        });
        settings.plugin_moves.insert(self.source.name.clone(), values.collect());
        let lineup = line_up(&settings, self.loaded)
            .map_err(|cause| Failure(format!("cannot be set up: {cause}")))?;
        let run_state = Arc::new(RunState::new(&lineup.operators));
        let (tables, start) = (Tables::new(Arc::clone(instance)), start.cloned().map(Arc::new));
        let task = Task { tables, settings, start, lineup, run_state: Arc::clone(&run_state) };

        let (running, ended) = channel::<()>();
        let timed = Arc::clone(&run_state);
        std::thread::spawn(move || {
            if ended.recv_timeout(LONGEST) == Err(RecvTimeoutError::Timeout) {
                timed.halt(StopReason::Time);
            }
        });
        let reason = run_plugin_algorithm(&task, 0);
        drop(running);
        run_state.finish(run_state.halted().map_or(reason, |(reason, _)| reason));

        let progress = run_state.progress();
        let fault = progress.rows().find_map(|row| match (&row.failure, &row.invalid_edit) {
            (Some(failure), _) => Some(failure.clone()),
            (_, Some(invalid)) => Some(format!("made an invalid edit: {invalid}")),
            _ => None,
        });
        fault.map_or(Ok(progress), |fault| Err(Failure(fault).into()))
    }

    /// Runs it twice, and holds it to the same result if both runs had the time to finish.
    pub(super) fn run_twice(
        &self,
        instance: &Arc<Instance>,
        seed: u64,
        start: Option<&Solution>,
    ) -> Result<Progress, Fault> {
        let first = self.run(instance, seed, start)?;
        if first.stopped_by != Some(StopReason::Time) {
            let second = self.run(instance, seed, start)?;
            if second.stopped_by != Some(StopReason::Time)
                && first.best.submission != second.best.submission
            {
                return Err(Fault::NotReproducible);
            }
        }
        Ok(first)
    }
}
