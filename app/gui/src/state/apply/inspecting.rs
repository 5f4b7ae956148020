//! Keeps the judged schedule, the comparison and the left-out ranking in step with the selected schedule.

use std::sync::Arc;

use bookscan_explain::left_out::LeftOut;
use bookscan_files::FileError;
use bookscan_round::ScheduleSource;

use crate::state::action::{InspectAction, Page};
use crate::state::inspection::{Against, Detail};
use crate::state::whole::State;
use crate::tasks::Event;
use crate::tasks::judged::{Comparison, JudgedSchedule, JudgingRequest, Rival};

impl State {
    pub(super) fn apply_to_inspection(&mut self, action: InspectAction) {
        let inspection = &mut self.inspection;
        match action {
            InspectAction::ShowDetail(Detail::Compare) if inspection.against.is_none() => {
                self.compare(self.likeliest_rival());
                self.inspection.detail = Detail::Compare;
            }
            InspectAction::ShowDetail(detail) => inspection.detail = detail,
            InspectAction::SelectLibrary(library) => inspection.select_library(library),
            InspectAction::SelectBook(book) => inspection.book = book,
            InspectAction::Deselect => inspection.deselect(),
            InspectAction::Compare(against) => self.compare(against),
            InspectAction::Adopt(cause) => self.adopt_explained(cause),
            InspectAction::StopExplaining => self.stop_explaining(),
            InspectAction::ExplainAgain => self.explain_again(),
        }
    }

    pub(super) fn compare(&mut self, against: Option<Against>) {
        self.inspection.against = against;
        (self.inspection.comparison, self.inspection.comparison_asked) = (None, None);
    }

    /// The best of the other schedules.
    pub(super) fn likeliest_rival(&self) -> Option<Against> {
        let document = self.workspace.current()?;
        let others = document.schedules.iter().filter(|other| Some(other.id) != document.selected);
        others.max_by_key(|other| other.score).map(|other| Against::Schedule(other.id))
    }

    pub(super) fn follow_selection(&mut self) {
        let Some(schedule) = self.workspace.selected() else {
            return self.inspection.judged = None;
        };
        let Some(contents) = self.workspace.contents.clone() else { return };
        let inspection = &mut self.inspection;
        let is_on_screen = matches!(self.page, Page::Solution | Page::Validate)
            || (self.page == Page::Plugins && self.plugins.step.is_some());
        if !is_on_screen {
            // Coming back must not flash a schedule that is no longer selected.
            inspection
                .judged
                .take_if(|judged| judged.schedule != schedule.id)
                .map(|_| inspection.judging_asked.take());
            return;
        }
        if !inspection.is_judging && inspection.judging_asked != Some(schedule.revision) {
            let (revision, source) = (schedule.revision, schedule.source.clone());
            let request =
                JudgingRequest { schedule: schedule.id, revision, source, digest: schedule.digest };
            (inspection.judging_asked, inspection.is_judging) = (Some(revision), true);
            self.tasks.spawn(move || Event::Judged {
                revision,
                judged: JudgedSchedule::new(&contents, &request).map(Arc::new),
            });
        }
        self.follow_comparison();
        self.follow_left_out();
    }

    pub(super) fn adopt_judged(
        &mut self,
        revision: u64,
        judged: Result<Arc<JudgedSchedule>, FileError>,
    ) {
        self.inspection.is_judging = false;
        if self.inspection.judging_asked == Some(revision) {
            self.inspection.judged =
                judged.map_err(|error| self.notices.error(error.to_string())).ok();
        }
    }

    fn rival(&self) -> Option<Rival> {
        let held = |submission: &bookscan_model::Submission| {
            ScheduleSource::Held(Arc::new(submission.clone()))
        };
        let is_new = |revision| {
            self.inspection.comparison_asked
                != self.inspection.judged.as_ref().map(|judged| [judged.revision, revision])
        };
        match self.inspection.against? {
            Against::Schedule(id) => {
                let schedule = self
                    .workspace
                    .current()?
                    .schedule(id)
                    .filter(|schedule| is_new(schedule.revision))?;
                Some(Rival {
                    label: schedule.label.clone(),
                    revision: schedule.revision,
                    source: schedule.source.clone(),
                })
            }
            Against::Step(cause) => {
                let step = self.inspection.explanation()?.explanation.step(cause)?;
                // A step's schedule changes only when its score does.
                let revision = Some(step.solution.score).filter(|&score| is_new(score))?;
                let label = format!("the {} step", cause.name());
                Some(Rival { label, revision, source: held(&step.solution.submission) })
            }
            Against::PluginStep => {
                let revision = self.plugins.step_revision;
                let step = self.plugins.step.as_ref().filter(|_| is_new(revision))?;
                let label = format!("the step of {}", step.name);
                Some(Rival { label, revision, source: held(&step.result.submission) })
            }
        }
    }

    fn follow_comparison(&mut self) {
        if !self.inspection.is_comparing
            && let (Some(judged), Some(rival)) = (self.inspection.judged.clone(), self.rival())
        {
            self.inspection.comparison_asked = Some([judged.revision, rival.revision]);
            self.inspection.is_comparing = true;
            self.tasks
                .spawn(move || Event::Compared(Comparison::new(&judged, rival).map(Arc::new)));
        }
    }

    pub(super) fn adopt_comparison(&mut self, comparison: Result<Arc<Comparison>, FileError>) {
        self.inspection.is_comparing = false;
        match comparison {
            Ok(made) if self.inspection.comparison_asked == Some(made.revisions) => {
                self.inspection.comparison = Some(made);
            }
            Ok(_) => {}
            Err(error) => self.notices.error(error.to_string()),
        }
    }

    fn follow_left_out(&mut self) {
        let is_running = self.workspace.selected().is_some_and(|schedule| schedule.is_running());
        let shows_details = self.shows_details();
        let inspection = &mut self.inspection;
        let is_wanted = self.page == Page::Solution
            && shows_details
            && inspection.detail == Detail::LeftOut
            && !is_running;
        let Some(judged) = inspection.judged.clone().filter(|_| is_wanted) else { return };
        let is_known = inspection.left_out.as_ref().is_some_and(|known| known.0 == judged.revision);
        if !is_known && !std::mem::replace(&mut inspection.is_ranking, true) {
            self.tasks.spawn(move || {
                let left_out =
                    LeftOut::new(&judged.instance, judged.submission(), &judged.breakdown);
                Event::LeftOutRanked { revision: judged.revision, left_out: Arc::new(left_out) }
            });
        }
    }
}
