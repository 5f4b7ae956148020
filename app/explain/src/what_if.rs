//! One change to a schedule by hand. The books are refitted around it.

use std::sync::Arc;

use bookscan_engine::schedule::{Solutions, Trial, empty_schedule};
use bookscan_engine::{Solution, best_books};
use bookscan_model::{BookId, Instance, LibraryId, Submission};
use bookscan_plugin_api::Edit;

/// A change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WhatIf {
    /// Signs a library at a position, counted from 0, or moves it there.
    Place(LibraryId, usize),
    /// Unsigns a library.
    Remove(LibraryId),
    /// Gives one library's position to another.
    Swap {
        /// The signed one.
        leaving: LibraryId,
        /// The unsigned one.
        joining: LibraryId,
    },
    /// Has a signed library ship a book, in place of its worst if it is full.
    Ship(LibraryId, BookId),
    /// The best books for the order, exactly.
    BestBooks,
}

/// Why a change cannot be made.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum WhatIfError {
    /// It names something that the instance or the schedule lacks.
    #[error("That change does not fit this schedule.")]
    DoesNotFit,
    /// The rules forbid a library without books.
    #[error("Library {0} would ship nothing there. Try an earlier place.")]
    ShipsNothing(LibraryId),
}

impl WhatIf {
    /// Makes the change to any submission, which is cleaned of waste first.
    pub fn apply(
        self,
        instance: &Arc<Instance>,
        submission: &Submission,
    ) -> Result<Solution, WhatIfError> {
        let clean = Solution::from_submission(instance, submission);
        if self == Self::BestBooks {
            return Ok(best_books(instance, clean.submission.order()));
        }
        let mut schedule = empty_schedule(Arc::clone(instance));
        schedule.load(&clean);
        // A late library is gone with the waste, so removing it takes no edit.
        let edit = self.as_edit(schedule.order());
        let is_done = matches!(self, Self::Remove(_)) && edit.is_none();
        if !is_done
            && edit.is_none_or(|edit| matches!(schedule.apply(&[edit], 0), Trial::Invalid(_)))
        {
            return Err(WhatIfError::DoesNotFit);
        }
        let solution = schedule.solution();
        match self {
            Self::Place(library, _) | Self::Swap { joining: library, .. }
                if !solution.submission.order().contains(&library) =>
            {
                Err(WhatIfError::ShipsNothing(library))
            }
            _ => Ok(solution),
        }
    }

    /// The edit that does this to an order.
    pub(crate) fn as_edit(self, order: &[LibraryId]) -> Option<Edit> {
        let position_of = |library| order.iter().position(|&other| other == library);
        Some(match self {
            Self::Place(library, to) => match position_of(library) {
                Some(from) => Edit::Relocate { from, to: to.min(order.len() - 1) },
                None => Edit::Insert { position: to.min(order.len()), library },
            },
            Self::Remove(library) => Edit::Remove { position: position_of(library)? },
            Self::Swap { leaving, joining } => {
                Edit::Replace { position: position_of(leaving)?, library: joining }
            }
            Self::Ship(library, book) => Edit::Ship { library, book },
            Self::BestBooks => return None,
        })
    }
}
