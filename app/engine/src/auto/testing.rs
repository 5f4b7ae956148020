//! Runs one method by itself, for its tests.

#[path = "../../tests/engine/tiny.rs"]
#[allow(dead_code, reason = "the tests of the whole engine use the rest")]
pub mod tiny;

use std::sync::Arc;
use std::sync::mpsc::channel;

use bookscan_model::{Instance, judge};

use super::lane::{Budget, Halted, Known, Lane, Post, Turn};
use crate::operators::{greedy_by_signup, line_up};
use crate::schedule::Tables;
use crate::schedule::bounds::Bounds;
use crate::task::settings::Settings;
use crate::task::{Board, Task};

#[derive(Debug, PartialEq)]
pub struct Reached {
    pub score: u64,
    pub bound: u64,
}

/// Gives a method one turn of so much work, from the crudest start.
pub fn run_alone(
    instance: &Arc<Instance>,
    work: u64,
    method: impl FnOnce(&mut Lane) -> Result<(), Halted>,
) -> Reached {
    let settings = Settings::default();
    let lineup = line_up(&settings, &[]).expect("the defaults are sound");
    let board = Arc::new(Board::new(&lineup.operators));
    let tables = Tables::new(Arc::clone(instance));
    let task = Arc::new(Task { tables, settings, start: None, lineup, board: Arc::clone(&board) });
    board.tighten(Bounds::new(instance).tightest());
    board.offer(&Arc::new(greedy_by_signup(&task)), 0);
    // As in a real run, no method starts on an instance that is settled.
    if board.best_score() < board.bound() {
        let (best, bound) = (board.best(), board.bound());
        let known =
            Known { best, bound, rounds: 0, stall: 0.0, guide: None, elites: Default::default() };
        let (sender, turns) = channel();
        sender.send(Turn { known, budget: Budget::Work(work) }).expect("the lane listens");
        drop(sender);
        let reports = channel().0;
        Lane::drive(
            Post { task, reduction: None, index: 0, operator: None, turns, reports },
            method,
        );
    }
    assert_eq!(judge(instance, &board.best().submission).score(), Some(board.best_score()));
    Reached { score: board.best_score(), bound: board.bound() }
}
