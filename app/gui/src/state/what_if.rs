//! Changes to a schedule by hand, with undo. Runs and files are never changed: editing makes a copy.

use std::sync::Arc;

use bookscan_engine::schedule::{Schedule, Trial};
use bookscan_engine::{Solution, best_books};
use bookscan_model::{Instance, LibraryId, Submission};
use bookscan_plugin_api::Edit;

use super::{EntryId, Origin, State};
use crate::widgets::signed;

#[derive(Clone, Copy)]
pub enum WhatIf {
    /// Signs a library at a position, or moves it there.
    Place(LibraryId, usize),
    Remove(LibraryId),
    BestBooks,
}

impl WhatIf {
    fn apply(self, instance: Arc<Instance>, submission: &Submission) -> Result<Solution, String> {
        let (Self::Place(library, _) | Self::Remove(library)) = self else {
            return Ok(best_books(&instance, submission.order()));
        };
        let mut schedule = Schedule::new(Arc::clone(&instance));
        schedule.load(&Solution::from_submission(&instance, submission));
        let signed = schedule.order().len();
        let edit = match (self, schedule.order().iter().position(|&other| other == library)) {
            (Self::Place(_, to), Some(from)) => {
                Some(Edit::Relocate { from, to: to.min(signed - 1) })
            }
            (Self::Place(_, position), None) => {
                Some(Edit::Insert { position: position.min(signed), library })
            }
            (_, position) => position.map(|position| Edit::Remove { position }),
        };
        if schedule.apply(edit.as_slice(), 0) == Trial::Invalid {
            return Err(format!("There is no library {library}."));
        }
        let solution = schedule.solution();
        if matches!(self, Self::Place(..)) && !solution.submission.order().contains(&library) {
            return Err(format!(
                "Library {library} would ship nothing there. Try an earlier position."
            ));
        }
        Ok(solution)
    }
}

impl State {
    pub fn what_if(&mut self, change: WhatIf) {
        let Some((document, entry)) =
            self.document.as_ref().and_then(|d| Some((d, d.selected_entry()?)))
        else {
            return;
        };
        let (instance, submission, id) =
            (Arc::clone(&document.instance), Arc::clone(&entry.submission), entry.id);
        self.background.attempt(
            "Scoring",
            move || change.apply(instance, &submission),
            move |state, solution| state.adopt_edit(id, solution),
        );
    }

    /// Records a changed version of a schedule.
    pub(super) fn adopt_edit(&mut self, of: EntryId, Solution { submission, score }: Solution) {
        let Some(document) = &mut self.document else { return };
        let Some(entry) = document.entry_mut(of) else { return };
        let before = (Arc::clone(&entry.submission), entry.score);
        self.notices
            .info(format!("The score changed by {}.", signed(score as i64 - before.1 as i64)));
        if let Origin::Edit(history) = &mut entry.origin {
            history.push(before);
            entry.set(Arc::new(submission), score);
        } else {
            let label = format!("Edit of {}", entry.label);
            document.add(label, Origin::Edit(vec![before]), submission, score);
        }
    }

    /// The score before the selected schedule's last edit, if that can be undone.
    pub fn score_before_edit(&self) -> Option<u64> {
        match &self.document.as_ref()?.selected_entry()?.origin {
            Origin::Edit(history) => history.last().map(|before| before.1),
            _ => None,
        }
    }

    pub fn undo(&mut self) {
        let selected =
            self.document.as_mut().and_then(|document| document.entry_mut(document.selected?));
        if let Some(entry) = selected
            && let Origin::Edit(history) = &mut entry.origin
            && let Some((submission, score)) = history.pop()
        {
            // Back at the start it equals the schedule that it was copied from, so nothing is at stake.
            let is_original = history.is_empty() && entry.is_valid();
            entry.set(submission, score);
            entry.saved_revision = is_original.then_some(entry.revision);
            self.notices.info("Undid the last edit.");
        }
    }
}
