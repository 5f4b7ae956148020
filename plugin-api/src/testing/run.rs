//! Lends a real schedule to an operator under test.

use std::cell::Cell;
use std::io;
use std::path::Path;
use std::sync::Arc;

use super::file::TestInstance;
use crate::evaluator::{self, Problem, Surroundings, Trial, Workspace};
use crate::{
    Context, Edit, InvalidEdit, LibraryId, Move, Outcome, Parameter, Parameters, Schedule, Verdict,
};

/// The state of the random numbers.
struct Seeded(Cell<u64>);

impl Surroundings for Seeded {
    fn random(&self) -> u64 {
        // A counter stirred by two multiplications: plenty for tests, and needs no dependency.
        const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
        self.0.set(self.0.get().wrapping_add(GOLDEN));
        let stir = |bits: u64| (bits ^ bits >> 31).wrapping_mul(GOLDEN);
        stir(stir(self.0.get()))
    }

    fn should_stop(&self) -> bool {
        false
    }
}

/// An instance and a schedule, which starts empty.
pub struct TestRun {
    workspace: Workspace<TestInstance, Seeded>,
}

impl TestRun {
    /// Reads an instance file. `cargo test` runs in the folder of the crate's `Cargo.toml`.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let opened = std::fs::read_to_string(path).and_then(|text| Self::parse(&text));
        opened.map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", path.display())))
    }

    /// Reads an instance from text.
    pub fn parse(text: &str) -> io::Result<Self> {
        let schedule = evaluator::Schedule::new(Arc::new(TestInstance::parse(text)?));
        Ok(Self { workspace: Workspace::new(schedule, Seeded(Cell::new(0))) })
    }

    /// Starts the random numbers anew.
    pub fn set_seed(&mut self, seed: u64) {
        self.workspace.surroundings.0.set(seed);
    }

    /// Sets what [`Context::progress`] says.
    pub fn set_progress(&mut self, progress: f64) {
        self.workspace.status.progress = progress;
    }

    /// Starts again, and [appends](Context::append) each of these libraries in turn.
    ///
    /// # Panics
    /// If one does not exist.
    #[track_caller]
    pub fn start_from(&mut self, order: impl IntoIterator<Item = LibraryId>) {
        let schedule = &mut self.workspace.schedule;
        schedule.restore(std::iter::empty(), false);
        for library in order {
            if let Err(invalid) = schedule.append(library) {
                panic!("{invalid}");
            }
        }
        schedule.commit();
    }

    /// The schedule.
    pub fn schedule(&self) -> Schedule<'_> {
        Schedule(self.workspace.schedule.arrays())
    }

    /// Calls an operator of any kind, as in `run.with_context(|context| mine.perturb(context))`, and
    /// keeps what it leaves on the draft. An invalid edit on the draft is an error.
    pub fn with_context<T>(
        &mut self,
        work: impl FnOnce(&mut Context) -> T,
    ) -> Result<T, InvalidEdit> {
        let result = self.lend(work);
        self.workspace.schedule.commit();
        self.take_fault().map(|()| result)
    }

    /// Tries a move once, as a climb does, and keeps its proposal unless that is worse.
    pub fn try_move(&mut self, the_move: &mut impl Move) -> Result<Outcome, InvalidEdit> {
        let (before, mut edits) = (self.workspace.schedule.score(), Vec::new());
        self.lend(|context| the_move.propose(context, &mut edits));
        let outcome = match self.workspace.try_proposal(&edits, before) {
            Trial::Scored(score) if score >= before => {
                self.workspace.schedule.commit();
                Outcome::kept((score - before) as i64, score > self.workspace.status.best_score)
            }
            Trial::Scored(_) | Trial::Hopeless => Outcome::not_kept(Verdict::Rejected),
            Trial::Unchanged => Outcome::not_kept(Verdict::Passed),
            Trial::Invalid(_) => Outcome::not_kept(Verdict::Invalid),
        };
        self.workspace.schedule.roll_back();
        self.workspace.status.last_outcome = Some(outcome);
        self.take_fault().map(|()| outcome)
    }

    fn lend<T>(&mut self, work: impl FnOnce(&mut Context) -> T) -> T {
        let workspace = &mut self.workspace;
        workspace.status.best_score = workspace.status.best_score.max(workspace.schedule.score());
        let instance = Arc::clone(workspace.schedule.problem());
        work(&mut Context { instance: &instance.arrays(), host: workspace })
    }

    fn take_fault(&mut self) -> Result<(), InvalidEdit> {
        std::mem::take(&mut self.workspace.faults).proposed.map_or(Ok(()), Err)
    }
}

/// The default values of some parameters, as in `Mine::new(&defaults(Mine::PARAMETERS))`.
pub fn defaults(declared: &[Parameter]) -> Parameters<'_> {
    let values: Vec<f64> = declared.iter().map(|parameter| parameter.default).collect();
    Parameters { declared, values: values.leak() }
}

/// What a move with default parameters proposes in a toy problem, when `order` is signed.
///
/// The problem has `libraries` libraries and enough days for all. Library `n` signs up in a day
/// and holds only book `n`, which scores `n + 1`.
///
/// # Panics
/// If `order` names a library that does not exist.
pub fn propose_once<M: Move>(libraries: u32, order: &[LibraryId], seed: u64) -> Vec<Edit> {
    let scores: String = (1..=libraries).map(|score| format!("{score} ")).collect();
    let holdings: String = (0..libraries).map(|book| format!("1 1 1 {book}\n")).collect();
    let text = format!("{libraries} {libraries} {}\n{scores}\n{holdings}", libraries + 1);
    let mut run = TestRun::parse(&text).unwrap_or_else(|error| panic!("{error}"));
    run.start_from(order.iter().copied());
    run.set_seed(seed);
    let mut edits = Vec::new();
    run.lend(|context| M::new(&defaults(M::PARAMETERS)).propose(context, &mut edits));
    [run.workspace.schedule.draft_edits(), &edits].concat()
}
