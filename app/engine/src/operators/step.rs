//! Calls an operator of any kind outside a run, for a person or a check to look at.

use std::sync::Arc;

use bookscan_model::{Instance, LibraryId};
use bookscan_plugin_api::evaluator::{Problem, Workspace};
use bookscan_plugin_api::host::adapters::{Construction, Move};
use bookscan_plugin_api::host::{
    Declared, Failure, Operator, OperatorKind, OperatorSource, Request,
};
use bookscan_plugin_api::{Candidate, Edit, InvalidEdit, Outcome, Verdict};

use super::caller::{Signals, workspace};
use super::construction::Grasp;
use super::moves::{ReplaceLibrary, ShuffleSegment};
use crate::schedule::{Solution, Solutions, Tables, Trial};
use crate::task::{Configured, random_stream};

/// One call of an operator.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Step {
    /// What it proposed, its draft first. For an acceptance, the move that it was asked about.
    pub edits: Vec<Edit>,
    /// What that adds to the score that the step started from.
    pub change: i64,
    /// Its first invalid edit.
    pub invalid: Option<InvalidEdit>,
    /// An acceptance's answer.
    pub answer: Option<bool>,
}

impl Step {
    /// Whether it proposed or answered anything.
    pub fn has_acted(&self) -> bool {
        !self.edits.is_empty()
    }
}

/// An operator with a schedule. Each step goes on from the last, good or bad, unless the operator is
/// an acceptance that refuses it.
pub struct Stepper {
    tables: Arc<Tables>,
    workspace: Workspace<Tables, Signals>,
    kind: OperatorKind,
    operator: Box<dyn Operator>,
    steps: u64,
}

impl Stepper {
    /// Makes the operator, which runs its plugin's code.
    pub fn new(
        instance: &Arc<Instance>,
        start: &Solution,
        operator: &Configured,
        seed: u64,
    ) -> Self {
        let tables = Tables::new(Arc::clone(instance));
        let mut workspace = workspace(&tables, random_stream(seed, 0), None);
        workspace.schedule.load(start);
        let (kind, operator) = (operator.source.kind, (operator.source.create)(&operator.values));
        Self { tables, workspace, kind, operator, steps: 0 }
    }

    /// Where the steps have led.
    pub fn solution(&self) -> Solution {
        self.workspace.schedule.solution()
    }

    /// Calls the operator once, telling it that the run is so far, from 0 to 1.
    ///
    /// A construction starts from nothing. A crossover's parents are the schedule and one from
    /// GRASP. An acceptance is asked about one of the paper's moves, now and then as a home base.
    pub fn step(&mut self, progress: f64) -> Result<Step, Failure> {
        self.call(progress, true)
    }

    /// [`Stepper::step`], but a worse result is undone, as in a climb.
    pub fn try_once(&mut self, progress: f64) -> Result<Step, Failure> {
        self.call(progress, false)
    }

    fn call(&mut self, progress: f64, keeps_worse: bool) -> Result<Step, Failure> {
        let before = self.workspace.schedule.score();
        let status = &mut self.workspace.status;
        (status.progress, status.best_score) = (progress, status.best_score.max(before));
        self.steps += 1;
        let mut edits = Vec::new();
        let mut drafted_from = 0;
        match self.kind {
            OperatorKind::Move => _ = self.ask(Request::Propose(&mut edits))?,
            OperatorKind::Perturbation => _ = self.ask(Request::Perturb)?,
            OperatorKind::Algorithm => return Err(Failure("needs a whole run".into())),
            OperatorKind::Acceptance => edits = self.move_to_judge(),
            OperatorKind::Construction => {
                drafted_from = self.while_empty(|stepper| stepper.ask(Request::Construct))?;
            }
            OperatorKind::Crossover => {
                let (first, second) =
                    (self.workspace.schedule.order().to_vec(), self.other_parent());
                let cross = |stepper: &mut Self| stepper.ask(Request::Cross(&first, &second));
                drafted_from = self.while_empty(cross)?;
            }
        }
        let trial = self.workspace.try_proposal(&edits, 0);
        let mut step = Step {
            edits: [&self.workspace.schedule.draft_edits()[drafted_from..], &edits].concat(),
            ..Step::default()
        };
        let outcome = match trial {
            Trial::Scored(score) => {
                step.change = score as i64 - before as i64;
                step.answer = self.judge(before, score)?;
                match step.answer.unwrap_or(keeps_worse || score >= before) {
                    true => Outcome::kept(step.change, score > self.workspace.status.best_score),
                    false => Outcome::not_kept(Verdict::Rejected),
                }
            }
            Trial::Invalid(_) => Outcome::not_kept(Verdict::Invalid),
            Trial::Unchanged | Trial::Hopeless => Outcome::not_kept(Verdict::Passed),
        };
        if outcome.verdict == Verdict::Kept {
            self.workspace.schedule.commit();
        }
        self.workspace.schedule.roll_back();
        self.workspace.status.last_outcome = Some(outcome);
        step.invalid = std::mem::take(&mut self.workspace.faults).proposed;
        Ok(step)
    }

    fn ask(&mut self, request: Request) -> Result<bool, Failure> {
        self.operator.call(&self.tables.arrays(), &mut self.workspace, request)
    }

    /// Asks an acceptance; `None` for the other kinds.
    fn judge(&mut self, before: u64, score: u64) -> Result<Option<bool>, Failure> {
        /// So rarely that a first step is always about a move.
        const STEPS_PER_HOME_BASE: u64 = 8;
        if self.kind != OperatorKind::Acceptance {
            return Ok(None);
        }
        let candidate = match self.steps.is_multiple_of(STEPS_PER_HOME_BASE) {
            true => Candidate::of_home_base(before, score),
            false => Candidate::of_move(before, score),
        };
        self.workspace.is_read_only = true;
        let answer = self.ask(Request::Accept(candidate));
        self.workspace.is_read_only = false;
        answer.map(Some)
    }

    /// Lets an operator work on an empty schedule, and then drafts its result over the present one.
    /// Returns how many of the draft's edits only made way.
    fn while_empty(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<bool, Failure>,
    ) -> Result<usize, Failure> {
        let positions = (0..self.workspace.schedule.order().len()).rev();
        let removals: Vec<Edit> = positions.map(|position| Edit::Remove { position }).collect();
        self.workspace.schedule.draft(&removals).ok();
        work(self)?;
        let mut faults = self.workspace.faults;
        faults.proposed = faults.proposed.map(|invalid| invalid.without_first(removals.len()));
        self.workspace.faults = faults;
        Ok(removals.len())
    }

    /// A proposal of one of the paper's moves, which cannot fail.
    fn move_to_judge(&mut self) -> Vec<Edit> {
        let mut edits = Vec::new();
        if self.steps.is_multiple_of(2) {
            self.call_built_in::<Move<ShuffleSegment>>(Request::Propose(&mut edits));
        }
        if edits.is_empty() {
            self.call_built_in::<Move<ReplaceLibrary>>(Request::Propose(&mut edits));
        }
        edits
    }

    fn other_parent(&mut self) -> Vec<LibraryId> {
        let construct = |stepper: &mut Self| {
            stepper.call_built_in::<Construction<Grasp>>(Request::Construct);
            Ok(false)
        };
        self.while_empty(construct).ok();
        let order = self.workspace.schedule.order().to_vec();
        self.workspace.schedule.roll_back();
        order
    }

    fn call_built_in<O: Declared>(&mut self, request: Request) {
        let source = OperatorSource::of::<O>();
        let mut operator = (source.create)(&source.defaults());
        operator.call(&self.tables.arrays(), &mut self.workspace, request).ok();
    }
}
