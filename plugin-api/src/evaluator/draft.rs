//! A draft: trials that are kept for now, with their journals stacked so that each can be undone.

use super::order::clip;
use super::problem::Problem;
use super::schedule::{DraftStep, Schedule};
use super::trial::Trial;
use crate::host::NONE;
use crate::{BookId, Edit, InvalidEdit, LibraryId};

impl<P: Problem> Schedule<P> {
    /// Adds edits to the draft, and returns the change in score.
    pub fn draft(&mut self, edits: &[Edit]) -> Result<i64, InvalidEdit> {
        let before = self.score;
        match self.apply(edits, 0) {
            Trial::Scored(_) => self.stack(edits),
            Trial::Unchanged | Trial::Hopeless => self.undo(),
            Trial::Invalid(invalid) => {
                self.undo();
                return Err(invalid);
            }
        }
        Ok(self.score as i64 - before as i64)
    }

    /// Signs a library last on the draft, unless it is signed or would ship nothing. No other
    /// library's books change.
    pub fn append(&mut self, library: LibraryId) -> Result<bool, InvalidEdit> {
        let edit = Edit::Insert { position: self.order.len(), library };
        let exists = (library as usize) < self.positions.len();
        if exists && self.books_to_gain(usize::MAX, library).next().is_none() {
            return Ok(false);
        }
        let index = self.draft.edits.len();
        self.edit_order(edit).map_err(|reason| InvalidEdit { index, edit, reason })?;
        self.retime();
        self.unsettled.clear();
        self.fill(library);
        self.stack(&[edit]);
        Ok(true)
    }

    /// What an unsigned library would take if it signed up at a position.
    #[inline]
    fn books_to_gain(&self, position: usize, library: LibraryId) -> impl Iterator<Item = BookId> {
        let before = position.min(self.order.len()).checked_sub(1);
        let signup_day = before.map_or(0, |before| self.ready_days[before]);
        let ready_day = signup_day.saturating_add(self.problem.signup_days(library));
        let is_unsigned = self.positions[library as usize] == NONE;
        let slots = if is_unsigned { self.problem.usable_slots(library, ready_day) } else { 0 };
        let books = self.problem.books(library).iter().copied();
        books.filter(|&book| !self.is_scanned(book)).take(slots)
    }

    /// See [`Context::gain_at`](crate::Context::gain_at). It is 0 for an unknown library.
    #[inline]
    pub fn gain(&self, position: usize, library: LibraryId) -> u64 {
        if library as usize >= self.positions.len() {
            return 0;
        }
        self.books_to_gain(position, library).map(|book| u64::from(self.problem.score(book))).sum()
    }

    /// See [`Context::loss`](crate::Context::loss). It is 0 for an unknown library.
    pub fn loss(&self, library: LibraryId) -> u64 {
        if library as usize >= self.positions.len() {
            return 0;
        }
        let own = self.shipments(library).filter(|&book| self.signed_holders[book as usize] <= 1);
        own.map(|book| u64::from(self.problem.score(book))).sum()
    }

    /// How many steps the draft has.
    #[inline]
    pub fn draft_length(&self) -> usize {
        self.draft.steps.len()
    }

    /// The edits of all its steps.
    pub fn draft_edits(&self) -> &[Edit] {
        &self.draft.edits
    }

    /// Keeps the trial as a step of the draft.
    pub(super) fn stack(&mut self, edits: &[Edit]) {
        let (draft, journal) = (&mut self.draft, &self.journal);
        draft.steps.push(DraftStep {
            score: journal.score,
            ceiling: journal.ceiling,
            signed: journal.order.len(),
            dirty: journal.dirty.clone(),
            edits_from: draft.edits.len(),
            order_from: draft.order.len(),
            shippers_from: draft.shippers.len(),
            libraries_from: draft.libraries.len(),
        });
        if let Some(dirty) = &journal.dirty {
            let dirty = clip(dirty, journal.order.len());
            draft.order.extend(&journal.order[dirty.clone()]);
            draft.ready_days.extend(&journal.ready_days[dirty]);
        }
        draft.edits.extend(edits);
        draft.shippers.extend(&journal.shippers);
        draft.libraries.extend(&journal.libraries);
        self.keep();
    }

    /// Undoes steps until no more than `length` are left. Each is made the trial again, and undone.
    pub fn shorten_draft(&mut self, length: usize) {
        while self.draft.steps.len() > length
            && let Some(step) = self.draft.steps.pop()
        {
            let (draft, journal) = (&mut self.draft, &mut self.journal);
            (journal.score, journal.ceiling) = (step.score, step.ceiling);
            if let Some(dirty) = &step.dirty {
                for (saved, list) in [
                    (&mut draft.order, &mut journal.order),
                    (&mut draft.ready_days, &mut journal.ready_days),
                ] {
                    list.resize(step.signed, 0);
                    list[clip(dirty, step.signed)].copy_from_slice(&saved[step.order_from..]);
                    saved.truncate(step.order_from);
                }
            }
            journal.dirty = step.dirty;
            journal.shippers.extend(draft.shippers.drain(step.shippers_from..));
            journal.libraries.extend(draft.libraries.drain(step.libraries_from..));
            draft.edits.truncate(step.edits_from);
            self.count_signed_holders(-1);
            self.undo();
        }
    }

    /// Keeps the trial and the draft for good.
    #[inline]
    pub fn commit(&mut self) {
        self.keep();
        let draft = &mut self.draft;
        draft.steps.clear();
        draft.edits.clear();
        draft.order.clear();
        draft.ready_days.clear();
        draft.shippers.clear();
        draft.libraries.clear();
    }

    /// Undoes the trial and the whole draft.
    #[inline]
    pub fn roll_back(&mut self) {
        self.undo();
        self.shorten_draft(0);
    }
}
