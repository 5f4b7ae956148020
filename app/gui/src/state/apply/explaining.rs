//! The two searches that start by themselves: the selected schedule's explanation, and the open
//! instance's bound. Both are short, and both give way to a run or an experiment.

use std::sync::Arc;
use std::time::Duration;

use bookscan_engine::run::{Job, Run};
use bookscan_engine::settings::Settings;
use bookscan_explain::{Cause, Explainer, Request};
use bookscan_model::signed;

use crate::state::action::Page;
use crate::state::inspection::Explained;
use crate::state::schedule::{Origin, Schedule};
use crate::state::whole::State;

const EXPLAIN_SECONDS: f64 = 8.0;
const BOUND_SECONDS: f64 = 6.0;
/// How often the window is redrawn for their sake.
const REFRESH: Duration = Duration::from_millis(200);

impl State {
    pub(super) fn follow_explanation(&mut self) {
        let is_searching = self.is_searching();
        let selected = self.workspace.selected().filter(|schedule| !schedule.is_running());
        let wanted = selected.map(|schedule| schedule.revision);
        if let Some((revision, explainer)) = &self.inspection.explainer {
            let (revision, explanation) = (*revision, explainer.explanation());
            let must_give_way =
                wanted != Some(revision) || (is_searching && explanation.is_searching);
            let is_postponed =
                (must_give_way && !explanation.is_finished) || !explainer.includes_searches();
            if explanation.is_finished || must_give_way {
                self.inspection.explainer = None;
            }
            if let Some(document) = self.workspace.current_mut() {
                document.tighten(explanation.bound, explanation.last_score());
            }
            self.inspection.keep(Explained { revision, explanation, is_postponed });
            self.context.request_repaint_after(REFRESH);
        } else if let Some(revision) = wanted.filter(|_| self.page == Page::Solution) {
            let known = self.inspection.explained(revision);
            let lacks_exact_steps =
                |known: &Explained| known.explanation.step(Cause::Books).is_none();
            if known.is_none_or(|known| {
                known.is_postponed && (!is_searching || lacks_exact_steps(known))
            }) {
                self.start_explaining(revision, !is_searching);
            }
        }
    }

    fn start_explaining(&mut self, revision: u64, may_search: bool) {
        let judged = self.inspection.judged.as_ref().filter(|judged| judged.revision == revision);
        let (Some(judged), Some(document)) = (judged, self.workspace.current()) else { return };
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let listed_best = document.best().and_then(Schedule::version).map(|best| best.submission);
        let request = Request {
            instance: Arc::clone(&judged.instance),
            report: Arc::clone(&judged.report),
            seconds: if may_search { EXPLAIN_SECONDS } else { 0.0 },
            // One core is left for the window and the bound.
            threads: cores.saturating_sub(1).max(1) as u64,
            seed: self.editor.settings().seed,
            bound: document.bound(),
            best_known: self
                .inspection
                .best_step()
                .filter(|step| Some(step.score) > document.best_score())
                .map(|step| Arc::new(step.submission.clone()))
                .or(listed_best),
        };
        self.inspection.explainer = Some((revision, Explainer::start(request)));
        self.context.request_repaint();
    }

    pub(super) fn stop_explaining(&mut self) {
        self.inspection.explainer.iter().for_each(|(_, explainer)| explainer.stop());
        self.inspection.bounding.iter().for_each(Run::stop);
    }

    pub(super) fn explain_again(&mut self) {
        if let Some(revision) = self.inspection.judged.as_ref().map(|judged| judged.revision) {
            self.inspection.forget_explanation(revision);
        }
    }

    pub(super) fn adopt_explained(&mut self, cause: Cause) {
        let Some(explanation) =
            self.inspection.explanation().map(|one| Arc::clone(&one.explanation))
        else {
            return;
        };
        let (Some(step), Some(document)) = (explanation.step(cause), self.workspace.current_mut())
        else {
            return;
        };
        let Some(original) = document.selected_schedule() else { return };
        let gain = signed(step.solution.score as i64 - original.score as i64);
        let is_whole_fix = explanation.last_gain().is_some_and(|last| last.cause == cause);
        let label = match is_whole_fix {
            true => {
                // The number comes first, since the end of a long name is cut off.
                let is_fix = |schedule: &&Schedule| {
                    matches!(schedule.origin, Origin::Made) && schedule.label.starts_with("Fix ")
                };
                let source = original
                    .label
                    .split_once(" of ")
                    .filter(|_| is_fix(&original))
                    .map_or(&*original.label, |(_, source)| source);
                match document.schedules.iter().filter(is_fix).count() {
                    0 => format!("Fix of {source}"),
                    earlier => format!("Fix {} of {source}", earlier + 1),
                }
            }
            false => format!("{} for {}", cause.remedy(), original.label),
        };
        self.notices.info(format!(
            "{label} is a new schedule, and changes the score by {gain}. It is not saved yet."
        ));
        let submission = Arc::new(step.solution.submission.clone());
        document.add(Schedule::new(label, Origin::Made, submission, step.solution.score));
        self.inspection.against = None;
    }

    pub(super) fn follow_bounding(&mut self) {
        let is_searching = self.is_searching();
        let Some(contents) = self.workspace.contents.clone() else { return };
        let Some(document) = self.workspace.current_mut() else { return };
        if let Some(run) = &self.inspection.bounding {
            let progress = run.progress();
            document.tighten(progress.bound.unwrap_or(u64::MAX), progress.best.score);
            document.was_bounded = progress.stopped_by.is_some();
            if document.was_bounded || is_searching || document.is_solved() {
                self.inspection.bounding = None;
            }
            self.context.request_repaint_after(REFRESH);
        } else if !document.was_bounded && !is_searching && !document.is_solved() {
            // `auto` needs schedules to prove its bound. They are not the user's, and are not kept.
            let mut settings = Settings { threads: 1, use_plugins: false, ..Settings::default() };
            settings.stop.seconds = BOUND_SECONDS;
            self.inspection.bounding =
                Run::start(Job::new(Arc::clone(&contents.instance), settings)).ok();
            document.was_bounded = self.inspection.bounding.is_none();
            self.context.request_repaint_after(REFRESH);
        }
    }
}
