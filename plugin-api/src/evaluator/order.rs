//! Edits of the signup order, and the days and slots that follow from them.

use std::ops::Range;

use super::problem::Problem;
use super::schedule::Schedule;
use crate::host::NONE;
use crate::invalid::Reason;
use crate::{Edit, LibraryId};

/// The end of a dirty range that covers every later position.
const ONWARDS: usize = usize::MAX;

impl<P: Problem> Schedule<P> {
    /// Carries out an edit of the order.
    pub(super) fn edit_order(&mut self, edit: Edit) -> Result<(), Reason> {
        let signed = self.order.len();
        let changed = match edit {
            Edit::Insert { position, library } if position <= signed => {
                self.sign(library)?;
                self.order.insert(position, library);
                position..ONWARDS
            }
            Edit::Remove { position } if position < signed => {
                let library = self.order.remove(position);
                self.unsign(library);
                position..ONWARDS
            }
            Edit::Replace { position, library } if position < signed => {
                self.sign(library)?;
                let replaced = std::mem::replace(&mut self.order[position], library);
                self.unsign(replaced);
                position..position + 1
            }
            Edit::Swap { first, second } if first.max(second) < signed => {
                self.order.swap(first, second);
                first.min(second)..first.max(second) + 1
            }
            Edit::Relocate { from, to } if from.max(to) < signed => {
                let span = from.min(to)..from.max(to) + 1;
                let libraries = &mut self.order[span.clone()];
                if from < to {
                    libraries.rotate_left(1)
                } else {
                    libraries.rotate_right(1)
                }
                span
            }
            _ => return Err(Reason::NoSuchPosition { signed }),
        };
        let dirty = self.journal.dirty.get_or_insert(changed.clone());
        *dirty = dirty.start.min(changed.start)..dirty.end.max(changed.end);
        Ok(())
    }

    pub(super) fn position(&self, library: LibraryId) -> Result<u32, Reason> {
        let libraries = self.positions.len();
        self.positions.get(library as usize).copied().ok_or(Reason::NoSuchLibrary { libraries })
    }

    fn sign(&mut self, library: LibraryId) -> Result<(), Reason> {
        if self.position(library)? != NONE {
            return Err(Reason::AlreadySigned);
        }
        // Any position marks it as signed; `retime` sets the right one.
        self.positions[library as usize] = 0;
        Ok(())
    }

    fn unsign(&mut self, library: LibraryId) {
        self.positions[library as usize] = NONE;
        self.set_slots(library, 0);
    }

    fn set_slots(&mut self, library: LibraryId, slots: usize) {
        let before = std::mem::replace(&mut self.touch(library).usable, slots as u32);
        self.ceiling += self.problem.best_score(library, slots);
        self.ceiling -= self.problem.best_score(library, before as usize);
        self.unsettled.push(library);
    }

    /// Recomputes days and slots from the first dirty position until they agree with the old ones.
    pub(super) fn retime(&mut self) {
        let Some(Range { start, end }) = self.journal.dirty.clone() else { return };
        self.ready_days.resize(self.order.len(), 0);
        let mut position = start.min(self.order.len());
        let mut day = position.checked_sub(1).map_or(0, |before| self.ready_days[before]);
        while let Some(&library) = self.order.get(position) {
            let problem = &self.problem;
            day += problem.signup_days(library);
            if day >= problem.arrays().days {
                while self.order.len() > position {
                    let late = self.order.pop().unwrap_or(library);
                    self.unsign(late);
                }
                self.ready_days.truncate(position);
                position = ONWARDS;
                break;
            }
            if position >= end && day == self.ready_days[position] {
                break;
            }
            let slots = problem.usable_slots(library, day);
            if slots != self.slots[library as usize].usable as usize {
                self.set_slots(library, slots);
            }
            self.ready_days[position] = day;
            self.positions[library as usize] = position as u32;
            position += 1;
        }
        self.journal.dirty = Some(start..end.max(position));
    }

    pub(super) fn is_reordered(&self) -> bool {
        self.journal.dirty.as_ref().is_some_and(|dirty| {
            let before = &self.journal.order;
            self.order[clip(dirty, self.order.len())] != before[clip(dirty, before.len())]
        })
    }

    pub(super) fn keep_order(&mut self) {
        if let Some(dirty) = self.journal.dirty.take() {
            copy(&dirty, &self.order, &mut self.journal.order);
            copy(&dirty, &self.ready_days, &mut self.journal.ready_days);
        }
    }

    pub(super) fn undo_order(&mut self) {
        let Some(dirty) = self.journal.dirty.take() else { return };
        for &library in &self.order[clip(&dirty, self.order.len())] {
            self.positions[library as usize] = NONE;
        }
        copy(&dirty, &self.journal.order, &mut self.order);
        copy(&dirty, &self.journal.ready_days, &mut self.ready_days);
        for position in clip(&dirty, self.order.len()) {
            self.positions[self.order[position] as usize] = position as u32;
        }
    }
}

pub(super) fn clip(range: &Range<usize>, length: usize) -> Range<usize> {
    range.start.min(length)..range.end.min(length)
}

/// Makes `to` equal to `from`, given that they differ only in `dirty`.
fn copy(dirty: &Range<usize>, from: &[u32], to: &mut Vec<u32>) {
    to.resize(from.len(), 0);
    let dirty = clip(dirty, from.len());
    to[dirty.clone()].copy_from_slice(&from[dirty]);
}
