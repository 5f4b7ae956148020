//! Starts and follows runs.

use std::sync::Arc;
use std::time::Duration;

use bookscan_engine::run::{Job, Run};
use bookscan_model::{Submission, grouped};

use super::{Origin, State, Tab};

/// How often the window is redrawn for a run's sake. Input is answered at once in any case.
const REFRESH: Duration = Duration::from_millis(80);

impl State {
    /// Why Solve cannot be pressed, if it cannot.
    pub fn solve_obstacle(&self) -> Option<&'static str> {
        match &self.document {
            None => Some("Open an instance first."),
            Some(document) if document.is_running() => Some("A run is in progress."),
            Some(_) => self.editor.error.as_ref().map(|_| "The settings' RON has an error."),
        }
    }

    /// Starts a run, from the selected schedule if `continuing`.
    pub fn solve(&mut self, continuing: bool) {
        let can_solve = self.solve_obstacle().is_none();
        let Some(document) = self.document.as_mut().filter(|_| can_solve) else { return };
        let settings = self.editor.settings().clone();
        let start = document
            .selected_entry()
            .filter(|_| continuing)
            .map(|entry| Submission::clone(&entry.submission));
        let (id, algorithm, uses_plugins) = (document.id, settings.algorithm, settings.use_plugins);
        let job = Job {
            instance: Arc::clone(&document.instance),
            settings,
            start,
            plugin_moves: self.plugins.moves(),
        };
        document.is_starting = true;
        self.tab = Tab::Run;
        self.with_plugins_marked(uses_plugins, move |state| {
            state.background.spawn(
                || Run::start(job),
                move |state, started| {
                    let Some(document) = state.document_if(id) else { return };
                    document.is_starting = false;
                    match started {
                        Ok(run) => {
                            document.runs_started += 1;
                            let label =
                                format!("Run {}: {}", document.runs_started, algorithm.label());
                            let entry = document.add(
                                label,
                                Origin::Run(Box::default()),
                                Submission::default(),
                                0,
                            );
                            document.run = Some((run, entry));
                            state.notices.info("Solving.");
                        }
                        Err(cause) => {
                            state.notices.error(format!("Cannot solve: {cause}"));
                            state.release_plugins();
                        }
                    }
                },
            );
        });
    }

    pub fn run(&self) -> Option<&Run> {
        Some(&self.document.as_ref()?.run.as_ref()?.0)
    }

    pub fn is_paused(&self) -> bool {
        let entry =
            self.document.as_ref().and_then(|document| document.entry(document.run.as_ref()?.1));
        entry.and_then(|entry| entry.progress()).is_some_and(|progress| progress.paused)
    }

    pub fn toggle_pause(&mut self) {
        let paused = !self.is_paused();
        self.run().inspect(|run| run.set_paused(paused));
        self.follow_run();
    }

    pub fn stop(&mut self) {
        self.run().inspect(|run| run.stop());
        self.follow_run();
    }

    pub(super) fn follow_run(&mut self) {
        let Some(document) = &mut self.document else { return };
        let Some((progress, id)) = document.run.as_ref().map(|(run, id)| (run.progress(), *id))
        else {
            return;
        };
        let Some(entry) = document.entry_mut(id) else { return };
        let known = entry.progress().map_or(0, |before| before.notices.len());
        progress
            .notices
            .iter()
            .skip(known)
            .for_each(|notice| self.notices.error(format!("{}: {notice}", entry.label)));
        if entry.progress().is_none_or(|before| !Arc::ptr_eq(&before.best, &progress.best)) {
            entry.set(Arc::new(progress.best.submission.clone()), progress.best.score);
        }
        let (stopped_by, paused) = (progress.stopped_by, progress.paused);
        entry.origin = Origin::Run(Box::new(progress));
        if let Some(reason) = stopped_by {
            self.notices.info(format!(
                "{} scored {}: {}.",
                entry.label,
                grouped(entry.score),
                reason.describe()
            ));
            document.run = None;
            self.release_plugins();
        } else if !paused {
            self.background.context.request_repaint_after(REFRESH);
        }
    }
}
