//! A trial: [`Schedule::apply`], then [`Schedule::keep`] or [`Schedule::undo`].

use super::problem::Problem;
use super::schedule::{SavedLibrary, Schedule};
use crate::{Edit, InvalidEdit};

/// What applying some edits came to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trial {
    /// An edit breaks a rule.
    Invalid(InvalidEdit),
    /// The edits leave everything as it was.
    Unchanged,
    /// Scoring was cut short, once it was certain to end below the score that was asked for.
    Hopeless,
    /// The new score.
    Scored(u64),
}

impl<P: Problem> Schedule<P> {
    /// Starts a trial, which may be cut short once it cannot score `at_least`. Whatever the result,
    /// follow with [`Schedule::undo`], or with [`Schedule::keep`] if it is [`Trial::Scored`].
    pub fn apply(&mut self, edits: &[Edit], at_least: u64) -> Trial {
        let mut retimed = true;
        for (index, &edit) in edits.iter().enumerate() {
            let on_books = matches!(edit, Edit::Ship { .. } | Edit::Drop { .. });
            if on_books && !retimed {
                self.retime();
                self.refit(0);
            }
            retimed = on_books;
            let done = match edit {
                Edit::Ship { library, book } => self.ship(library, book),
                Edit::Drop { book } => self.drop_book(book),
                _ => self.edit_order(edit),
            };
            if let Err(reason) = done {
                let index = self.draft.edits.len() + index;
                return Trial::Invalid(InvalidEdit { index, edit, reason });
            }
        }
        if !retimed {
            self.retime();
        }
        let reordered = self.is_reordered();
        if reordered && self.ceiling < at_least {
            return Trial::Hopeless;
        }
        if !self.refit(if reordered { at_least } else { 0 }) {
            return Trial::Hopeless;
        }
        self.check_score();
        if reordered || self.is_restocked() { Trial::Scored(self.score) } else { Trial::Unchanged }
    }

    /// What some edits would add to the score.
    pub fn evaluate(&mut self, edits: &[Edit]) -> Result<i64, InvalidEdit> {
        let trial = self.apply(edits, 0);
        self.undo();
        match trial {
            Trial::Scored(score) => Ok(score as i64 - self.score as i64),
            Trial::Unchanged | Trial::Hopeless => Ok(0),
            Trial::Invalid(invalid) => Err(invalid),
        }
    }

    /// Ends a trial and keeps its result.
    pub fn keep(&mut self) {
        self.keep_order();
        self.journal.shippers.clear();
        self.count_signed_holders(1);
        for saved in self.journal.libraries.drain(..) {
            self.slots[saved.library as usize].in_journal = false;
        }
        (self.journal.score, self.journal.ceiling) = (self.score, self.ceiling);
    }

    /// Adds the trial's newcomers to `signed_holders` and subtracts its leavers; with -1, the reverse.
    pub(super) fn count_signed_holders(&mut self, sign: i32) {
        for saved in &self.journal.libraries {
            let is_signed = self.slots[saved.library as usize].usable > 0;
            let change = sign * (i32::from(is_signed) - i32::from(saved.slots.usable > 0));
            if change != 0 {
                for &book in self.problem.books(saved.library) {
                    let holders = &mut self.signed_holders[book as usize];
                    *holders = holders.wrapping_add_signed(change);
                }
            }
        }
    }

    /// Ends a trial and restores what was before it.
    pub fn undo(&mut self) {
        self.undo_order();
        for (book, shipper) in self.journal.shippers.drain(..).rev() {
            self.shippers[book as usize] = shipper;
        }
        for saved in self.journal.libraries.drain(..) {
            let SavedLibrary { library, slots, shipped_count, shipped_score } = saved;
            self.slots[library as usize] = slots;
            self.shipped_counts[library as usize] = shipped_count;
            self.shipped_scores[library as usize] = shipped_score;
        }
        (self.score, self.ceiling) = (self.journal.score, self.journal.ceiling);
        self.unsettled.clear();
        self.freed.clear();
    }

    /// Debug builds compare every incremental score with a full one, where that is affordable.
    fn check_score(&self) {
        const FEW_HOLDINGS: usize = 2000;
        if cfg!(debug_assertions) && self.problem.arrays().books.len() <= FEW_HOLDINGS {
            let (mut day, mut score) = (0, 0);
            for &library in &self.order {
                day += self.problem.signup_days(library);
                let in_time = self.shipments(library).take(self.problem.usable_slots(library, day));
                score += in_time.map(|book| u64::from(self.problem.score(book))).sum::<u64>();
            }
            assert_eq!(score, self.score);
        }
    }
}
