//! Serves an operator's context from a schedule, and notes its invalid edits.

use super::problem::Problem;
use super::schedule::Schedule;
use super::trial::Trial;
use crate::host::{Host, ScheduleArrays, Status};
use crate::invalid::Reason;
use crate::{Edit, InvalidEdit, LibraryId};

/// What a workspace needs from the run around it.
pub trait Surroundings {
    fn random(&self) -> u64;
    fn should_stop(&self) -> bool;
}

/// The invalid edits since these were last taken.
#[derive(Debug, Clone, Copy, Default)]
pub struct Faults {
    /// Proposals, draft steps and evaluations with an invalid edit.
    pub count: u64,
    /// The first that was meant to take effect.
    pub proposed: Option<InvalidEdit>,
    /// The first that was only evaluated, which an operator may do to ask whether it is valid.
    pub evaluated: Option<InvalidEdit>,
}

/// The host behind a context.
pub struct Workspace<P, S> {
    pub schedule: Schedule<P>,
    pub surroundings: S,
    pub status: Status,
    pub faults: Faults,
    /// Set while an acceptance looks at an open trial, which another edit would corrupt.
    pub is_read_only: bool,
}

impl<P: Problem, S> Workspace<P, S> {
    pub fn new(schedule: Schedule<P>, surroundings: S) -> Self {
        let (status, faults) = (Status::default(), Faults::default());
        Self { schedule, surroundings, status, faults, is_read_only: false }
    }

    /// Starts the trial of a move's proposal: the draft, followed by `edits`. Follow it with
    /// [`Schedule::commit`] if it is [`Trial::Scored`], or with [`Schedule::roll_back`].
    #[inline]
    pub fn try_proposal(&mut self, edits: &[Edit], at_least: u64) -> Trial {
        match self.schedule.apply(edits, at_least) {
            Trial::Unchanged if self.schedule.draft_length() > 0 => {
                Trial::Scored(self.schedule.score())
            }
            Trial::Invalid(invalid) => {
                self.refuse(invalid);
                Trial::Invalid(invalid)
            }
            trial => trial,
        }
    }

    /// [`Workspace::try_proposal`] for a proposal that began at a `mark` of a longer draft. If it is
    /// [`Trial::Scored`] with `at_least` this score, `edits` become a step of the draft.
    #[inline]
    pub fn draft_proposal(&mut self, edits: &[Edit], mark: usize, at_least: u64) -> Trial {
        let trial = self.schedule.apply(edits, at_least);
        match trial {
            Trial::Scored(score) if score >= at_least => self.schedule.stack(edits),
            _ => self.schedule.undo(),
        }
        match trial {
            Trial::Unchanged if self.schedule.draft_length() > mark => {
                Trial::Scored(self.schedule.score())
            }
            Trial::Invalid(invalid) => {
                self.refuse(invalid);
                trial
            }
            _ => trial,
        }
    }

    fn refuse(&mut self, invalid: InvalidEdit) {
        self.faults.count += 1;
        self.faults.proposed.get_or_insert(invalid);
    }

    /// Says whether edits must be refused because the schedule is read-only, and notes it.
    fn refuses(&mut self, edits: &[Edit]) -> bool {
        if let (true, Some(&edit)) = (self.is_read_only, edits.first()) {
            self.refuse(InvalidEdit { index: 0, edit, reason: Reason::ReadOnly });
        }
        self.is_read_only
    }
}

impl<P: Problem, S: Surroundings> Host for Workspace<P, S> {
    fn schedule(&self) -> ScheduleArrays<'_> {
        self.schedule.arrays()
    }

    fn random(&self) -> u64 {
        self.surroundings.random()
    }

    fn evaluate(&mut self, edits: &[Edit]) -> Option<i64> {
        if self.refuses(edits) {
            return None;
        }
        let change = self.schedule.evaluate(edits);
        if let Err(invalid) = change {
            self.faults.count += 1;
            self.faults.evaluated.get_or_insert(invalid);
        }
        change.ok()
    }

    fn apply(&mut self, edits: &[Edit]) -> Option<i64> {
        if self.refuses(edits) {
            return None;
        }
        self.schedule.draft(edits).map_err(|invalid| self.refuse(invalid)).ok()
    }

    fn append(&mut self, library: LibraryId) -> bool {
        !self.refuses(&[Edit::Insert { position: self.schedule.order().len(), library }])
            && self.schedule.append(library).map_err(|invalid| self.refuse(invalid)) == Ok(true)
    }

    fn best_books(&mut self, order: &[LibraryId]) -> Option<u64> {
        if self.refuses(&[Edit::Remove { position: 0 }]) {
            return None;
        }
        self.schedule.draft_best_books(order).map_err(|invalid| self.refuse(invalid)).ok()
    }

    fn score_of_order(&self, order: &[LibraryId]) -> Option<u64> {
        self.schedule.score_of_order(order).ok()
    }

    fn gain(&self, position: usize, library: LibraryId) -> u64 {
        self.schedule.gain(position, library)
    }

    fn loss(&self, library: LibraryId) -> u64 {
        self.schedule.loss(library)
    }

    fn mark(&self) -> u32 {
        self.schedule.draft_length() as u32
    }

    fn undo(&mut self, mark: u32) {
        if !self.is_read_only {
            self.schedule.shorten_draft(mark as usize);
        }
    }

    fn status(&self) -> Status {
        self.status
    }

    fn should_stop(&self) -> bool {
        self.surroundings.should_stop()
    }
}
