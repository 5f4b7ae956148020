//! Runs one method by itself, for its tests.

#[path = "../../tests/engine/tiny.rs"]
#[allow(dead_code, reason = "the tests of the whole engine use the rest")]
pub mod tiny;

use std::sync::Arc;
use std::sync::mpsc::channel;

use bookscan_model::{Instance, judge};

use super::worker::{Assignment, Budget, Halted, Knowledge, Turn, Worker};
use crate::operators::{greedy_by_signup, line_up};
use crate::schedule::Tables;
use crate::schedule::bounds::Bounds;
use crate::task::settings::Settings;
use crate::task::{RunState, Task};

#[derive(Debug, PartialEq)]
pub struct Reached {
    pub score: u64,
    pub bound: u64,
}

/// Gives a method one turn of so much work, from the crudest start.
pub fn run_alone(
    instance: &Arc<Instance>,
    work: u64,
    method: impl FnOnce(&mut Worker) -> Result<(), Halted>,
) -> Reached {
    let settings = Settings::default();
    let lineup = line_up(&settings, &[]).expect("the defaults are sound");
    let run_state = Arc::new(RunState::new(&lineup.operators));
    let tables = Tables::new(Arc::clone(instance));
    let task =
        Arc::new(Task { tables, settings, start: None, lineup, run_state: Arc::clone(&run_state) });
    run_state.tighten(Bounds::new(instance).tightest());
    run_state.offer(&Arc::new(greedy_by_signup(&task)), 0);
    // As in a real run, no method starts on an instance that is settled.
    if run_state.best_score() < run_state.bound() {
        let (best, bound) = (run_state.best(), run_state.bound());
        let known = Knowledge {
            incumbent: best,
            bound,
            rounds: 0,
            stall: 0.0,
            dual: None,
            elites: Default::default(),
        };
        let (sender, turns) = channel();
        sender.send(Turn { known, budget: Budget::Work(work) }).expect("the worker listens");
        drop(sender);
        let reports = channel().0;
        Worker::drive(
            Assignment { task, reduction: None, index: 0, operator: None, turns, reports },
            method,
        );
    }
    assert_eq!(judge(instance, &run_state.best().submission).score(), Some(run_state.best_score()));
    Reached { score: run_state.best_score(), bound: run_state.bound() }
}
