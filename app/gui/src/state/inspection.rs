//! What is known about the selected schedule, and the background work that finds it out.

use std::collections::VecDeque;
use std::sync::Arc;

use bookscan_engine::Solution;
use bookscan_engine::run::Run;
use bookscan_explain::left_out::LeftOut;
use bookscan_explain::{Cause, Explainer, Explanation};
use bookscan_model::{BookId, LibraryId};

use super::schedule::ScheduleId;
use crate::tasks::judged::{Comparison, JudgedSchedule};

/// Explanations are kept for this many schedules, so that going back to one costs nothing.
const KEPT_EXPLANATIONS: usize = 12;

/// What the details below the timeline show.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    #[default]
    Steps,
    Libraries,
    LeftOut,
    Books,
    OverDays,
    Compare,
}

/// What the selected schedule is compared with.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Against {
    Schedule(ScheduleId),
    Step(Cause),
    /// The latest step of a plugin or a built-in operator.
    PluginStep,
}

/// An explanation of one revision of a schedule.
pub struct Explained {
    pub revision: u64,
    pub explanation: Arc<Explanation>,
    /// Its searches have still to be made, because a run had the cores or another schedule was chosen.
    pub is_postponed: bool,
}

#[derive(Default)]
pub struct Inspection {
    /// For a moment after a change, this is still of the schedule or revision before.
    pub judged: Option<Arc<JudgedSchedule>>,
    /// The revision that was last asked for, and whether its judged schedule is still being made.
    pub judging_asked: Option<u64>,
    pub is_judging: bool,

    pub detail: Detail,
    pub library: Option<LibraryId>,
    pub book: Option<BookId>,
    /// Counts selections of a library, so that each view can bring it into sight once.
    pub selections: u64,

    pub against: Option<Against>,
    pub comparison: Option<Arc<Comparison>>,
    pub comparison_asked: Option<[u64; 2]>,
    pub is_comparing: bool,

    /// With the revision that it is of.
    pub left_out: Option<(u64, Arc<LeftOut>)>,
    pub is_ranking: bool,

    /// At work on a revision.
    pub explainer: Option<(u64, Explainer)>,
    explained: VecDeque<Explained>,
    /// A short run that only serves to tighten the instance's bound.
    pub bounding: Option<Run>,
}

impl Inspection {
    /// Forgets all but which page is open, and stops the searches.
    pub fn clear(&mut self) {
        *self = Self { detail: self.detail, ..Self::default() };
    }

    pub fn explained(&self, revision: u64) -> Option<&Explained> {
        self.explained.iter().find(|explained| explained.revision == revision)
    }

    /// Of the schedule that is on screen.
    pub fn explanation(&self) -> Option<&Explained> {
        self.explained(self.judged.as_ref()?.revision)
    }

    /// The best schedule that any kept explanation has led to.
    pub fn best_step(&self) -> Option<&Solution> {
        let steps =
            self.explained.iter().filter_map(|explained| explained.explanation.steps.last());
        steps.map(|step| &*step.solution).max_by_key(|solution| solution.score)
    }

    pub fn keep(&mut self, explained: Explained) {
        self.forget_explanation(explained.revision);
        self.explained.push_front(explained);
        self.explained.truncate(KEPT_EXPLANATIONS);
    }

    pub fn forget_explanation(&mut self, revision: u64) {
        self.explained.retain(|other| other.revision != revision);
    }

    /// The comparison, while it is wanted and is of the schedule on screen.
    pub fn shown_comparison(&self) -> Option<&Arc<Comparison>> {
        let judged = self.judged.as_ref().filter(|_| self.against.is_some())?;
        self.comparison.as_ref().filter(|comparison| comparison.revisions[0] == judged.revision)
    }

    pub fn deselect(&mut self) {
        self.select_library(None);
        self.book = None;
    }

    pub fn select_library(&mut self, library: Option<LibraryId>) {
        (self.library, self.selections) = (library, self.selections + 1);
    }
}
