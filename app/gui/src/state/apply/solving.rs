//! Starts and follows runs, one at a time.

use std::sync::Arc;
use std::time::Duration;

use bookscan_engine::run::Progress;
use bookscan_engine::settings::Settings;
use bookscan_model::{counted, grouped, signed};

use crate::state::action::{RunAction, Tab};
use crate::state::document::Document;
use crate::state::entry::{Entry, Origin, Solved};
use crate::state::solver::{ActiveRun, Batch};
use crate::state::whole::State;
use crate::tasks::Event;
use crate::tasks::solving::{self, CannotSolve, RunRequest, Start, Started};

/// How often the window is redrawn for a run's sake. Input is answered at once in any case.
const REFRESH: Duration = Duration::from_millis(80);

impl State {
    pub(super) fn apply_to_run(&mut self, action: RunAction) {
        let run = self.solver.active.as_ref().map(|active| &active.run);
        match action {
            RunAction::Solve => self.solve(None),
            RunAction::Continue => self.solve(self.workspace.selected().map(Entry::as_start)),
            RunAction::SolveAll => self.solve_all(),
            RunAction::TogglePause => {
                run.into_iter().for_each(|run| run.set_paused(!self.is_paused()))
            }
            RunAction::Skip => run.into_iter().for_each(|run| run.stop()),
            RunAction::Stop => {
                run.into_iter().for_each(|run| run.stop());
                self.solver.is_cancelled = self.solver.is_busy();
            }
        }
        self.follow_run();
    }

    fn solve(&mut self, start: Option<Start>) {
        if let (None, Some(fingerprint)) = (self.solve_obstacle(), self.workspace.open.clone()) {
            self.solver.is_cancelled = false;
            self.start_run(&fingerprint, self.editor.settings().clone(), start);
            self.tab = Tab::Run;
        }
    }

    fn solve_all(&mut self) {
        if self.solve_all_obstacle().is_some() {
            return;
        }
        let documents = &self.workspace.documents;
        let unsolved = documents.iter().filter(|document| !document.is_solved());
        let waiting: Vec<String> = unsolved.map(|document| document.fingerprint().into()).collect();
        self.solver.is_cancelled = false;
        self.solver.batch = Some(Batch {
            to_solve: waiting.len(),
            skipped: documents.len() - waiting.len(),
            waiting: waiting.into(),
            total_before: self.workspace.total(),
            settings: self.editor.settings().clone(),
        });
        self.notices.move_on();
        self.tab = Tab::Scoreboard;
    }

    fn start_run(&mut self, fingerprint: &str, settings: Settings, start: Option<Start>) {
        let Some(document) = self.workspace.document(fingerprint) else { return };
        let marked = self.mark_plugins(settings.use_plugins);
        let instance = self.workspace.source(document);
        let request =
            RunRequest { instance, settings, start, plugin_operators: self.plugins.operators() };
        self.solver.is_starting = true;
        self.tasks.spawn(move || {
            marked.wait();
            Event::RunStarted(solving::start(request))
        });
    }

    pub(super) fn adopt_run(&mut self, started: Result<Box<Started>, CannotSolve>) {
        self.solver.is_starting = false;
        match started.map(|started| *started) {
            Ok(Started { run, fingerprint, instance, settings, start }) => {
                let document = self.workspace.document_mut(&fingerprint);
                if let Some(document) = document.filter(|_| !self.solver.is_cancelled) {
                    document.runs_started += 1;
                    let label =
                        format!("Run {}: {}", document.runs_started, settings.algorithm.label());
                    let solved = Solved { progress: Progress::default(), settings, start };
                    let entry = Entry::new(label, Origin::Run(Box::new(solved)), Arc::default(), 0);
                    self.solver.active =
                        Some(ActiveRun { run, entry: document.add(entry), instance });
                    self.notices.move_on();
                }
            }
            Err(cause) => self.notices.error(cause.to_string()),
        }
        self.release_plugins();
    }

    pub(super) fn follow_run(&mut self) {
        if let Some(active) = &self.solver.active {
            let progress = active.run.progress();
            let (has_ended, is_paused) = (progress.stopped_by.is_some(), progress.paused);
            self.adopt_progress(active.entry, progress);
            if has_ended {
                self.solver.active = None;
                self.release_plugins();
            } else if !is_paused {
                self.context.request_repaint_after(REFRESH);
            }
        }
        self.follow_batch();
    }

    fn adopt_progress(&mut self, id: u64, progress: Progress) {
        let Some(document) = self.workspace.owner_mut(id) else { return };
        let Some(entry) = document.entry_mut(id) else { return };
        let Origin::Run(solved) = &mut entry.origin else { return };
        for notice in progress.notices.iter().skip(solved.progress.notices.len()) {
            self.notices.error(format!("{}: {notice}", entry.label));
        }
        let (best, bound, stopped_by) =
            (Arc::clone(&progress.best), progress.bound, progress.stopped_by);
        let before = std::mem::replace(&mut solved.progress, progress);
        let gain = solved.start.as_ref().map(|start| {
            format!(" ({} on {})", signed(best.score as i64 - start.score as i64), start.label)
        });
        if !Arc::ptr_eq(&before.best, &best) {
            entry.set(Arc::new(best.submission.clone()), best.score);
        }
        if let Some(reason) = stopped_by.filter(|_| self.solver.batch.is_none()) {
            let (score, gain) = (grouped(best.score), gain.unwrap_or_default());
            self.notices.info(format!(
                "{} scored {score}{gain}: {}.",
                entry.label,
                reason.describe()
            ));
        }
        document.tighten(bound.unwrap_or(u64::MAX), best.score);
    }

    fn follow_batch(&mut self) {
        if self.solver.active.is_some() || self.solver.is_starting {
            return;
        }
        let Some(batch) = &mut self.solver.batch else { return };
        while !self.solver.is_cancelled
            && let Some(next) = batch.waiting.pop_front()
        {
            if let Some(document) = self.workspace.document(&next).filter(|one| !one.is_solved()) {
                let (settings, start) =
                    (batch.settings.clone(), document.best().map(Entry::as_start));
                return self.start_run(&next, settings, start);
            }
        }
        let total = self.workspace.total();
        let gain = signed(total as i64 - batch.total_before as i64);
        let optimal =
            self.workspace.documents.iter().filter(|one| Document::is_solved(one)).count();
        self.notices.info(format!(
            "Solve all {}: the total is {} ({gain}), with {} proved optimal.",
            if self.solver.is_cancelled { "was stopped" } else { "has finished" },
            grouped(total),
            counted(optimal, "instance"),
        ));
        self.solver.batch = None;
    }
}
