//! Lends a schedule to a move, and applies a move once for a person to look at.

use std::cell::RefCell;
use std::sync::Arc;

use bookscan_model::Instance;
use bookscan_plugin_api::Edit;
use bookscan_plugin_api::host::{Host, ScheduleArrays};
use rand::Rng;

use super::Configured;
use crate::schedule::{Schedule, Trial};
use crate::tables::Tables;
use crate::{Random, Solution, random_stream};

/// The host behind a move's context.
pub(crate) struct Bench {
    pub schedule: Schedule,
    pub random: RefCell<Random>,
    /// Invalid edits that were handed to `evaluate`.
    pub refused: u64,
}

impl Bench {
    pub fn new(tables: &Arc<Tables>, random: Random) -> Self {
        let schedule = Schedule::with_tables(Arc::clone(tables));
        Self { schedule, random: RefCell::new(random), refused: 0 }
    }
}

impl Host for Bench {
    fn schedule(&self) -> ScheduleArrays<'_> {
        self.schedule.arrays()
    }

    fn random(&self) -> u64 {
        self.random.borrow_mut().next_u64()
    }

    fn evaluate(&mut self, edits: &[Edit]) -> Option<i64> {
        let change = self.schedule.evaluate(edits);
        self.refused += u64::from(change.is_none());
        change
    }
}

/// One try of a move.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    /// What the move proposed.
    pub edits: Vec<Edit>,
    /// What that adds to the score; `None` if an edit is invalid.
    pub change: Option<i64>,
}

/// Tries a move `tries` times from `start`, keeping every valid proposal, good or bad. Returns the
/// steps and where they led, or the message with which the move failed.
pub fn walk(
    instance: &Arc<Instance>,
    start: &Solution,
    the_move: &Configured,
    seed: u64,
    tries: usize,
) -> Result<(Vec<Step>, Solution), String> {
    let tables = Tables::new(Arc::clone(instance));
    let mut bench = Bench::new(&tables, random_stream(seed, 0));
    bench.schedule.load(start);
    let mut proposer = (the_move.source.create)(&the_move.values);
    let mut steps = Vec::new();
    for _ in 0..tries {
        let mut edits = Vec::new();
        proposer.propose(&tables.arrays(), &mut bench, &mut edits)?;
        let change = bench.schedule.evaluate(&edits);
        match bench.schedule.apply(&edits, 0) {
            Trial::Scored(_) => bench.schedule.keep(),
            _ => bench.schedule.undo(),
        }
        steps.push(Step { edits, change });
    }
    Ok((steps, bench.schedule.solution()))
}

/// An edit in words.
pub fn describe(edit: Edit) -> String {
    match edit {
        Edit::Insert { position, library } => {
            format!("insert library {library} at position {position}")
        }
        Edit::Remove { position } => format!("remove position {position}"),
        Edit::Replace { position, library } => {
            format!("replace position {position} with library {library}")
        }
        Edit::Swap { first, second } => format!("swap positions {first} and {second}"),
        Edit::Relocate { from, to } => format!("move position {from} to {to}"),
        Edit::Ship { library, book } => format!("ship book {book} from library {library}"),
        Edit::Drop { book } => format!("drop book {book}"),
        other => format!("{other:?}"),
    }
}
