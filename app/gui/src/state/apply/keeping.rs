//! Hands the keeper whatever must outlive the window, and shows or clears the store.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::state::document::Document;
use crate::state::schedule::{Schedule, Version};
use crate::state::whole::State;
use crate::store::{Autosave, Write};
use crate::tasks::Event;

/// A crash loses no more work than this.
const KEEP_EVERY: Duration = Duration::from_secs(1);
/// The longest wait, on closing, for an experiment to stop.
const LAST_WAIT: Duration = Duration::from_millis(300);
/// The same for a run to stop and be recorded, in a history that may be locked for some seconds.
const LAST_WAIT_FOR_DRIVER: Duration = Duration::from_secs(10);

impl State {
    /// Stores the preferences and settings that the user changed, once a drag is over.
    pub fn store_choices(&mut self) {
        if self.context.input(|input| input.pointer.any_down()) {
            return;
        }
        if self.context.cumulative_frame_nr() > 1 {
            self.preferences.zoom = self.context.zoom_factor();
        }
        if self.preferences != self.kept.preferences {
            self.plugins.set_choices(&self.preferences.plugins);
            self.store_preferences();
        }
        if let Some(text) = self.editor.take_unstored() {
            self.keeper.queue(Write::Settings(text));
        }
    }

    fn store_preferences(&mut self) {
        let now = Box::new(self.preferences.clone());
        let before = Box::new(std::mem::replace(&mut self.kept.preferences, *now.clone()));
        self.keeper.queue(Write::Preferences { before, now });
    }

    /// The size in the system's points, unless the window fills the screen.
    fn window_size(&self) -> Option<[f32; 2]> {
        let fills_screen = self.context.input(|input| {
            input.viewport().maximized == Some(true) || input.viewport().fullscreen == Some(true)
        });
        let size = self.context.viewport_rect().size() * self.context.zoom_factor();
        (!fills_screen && self.context.cumulative_frame_nr() > 1).then(|| size.round().into())
    }

    pub(super) fn keep_results_when_due(&mut self) {
        let is_resized =
            self.window_size().is_some_and(|size| size != self.preferences.window_size);
        let is_stale = is_resized
            || self.autosave().map(|(revision, _)| revision) != self.kept.autosave
            || (self.workspace.documents.iter())
                .any(|one| unstored_best(one).is_some() || one.bound() < one.stored_bound);
        if is_stale {
            match self.kept.at.and_then(|at| KEEP_EVERY.checked_sub(at.elapsed())) {
                Some(wait) => self.context.request_repaint_after(wait),
                None => self.keep_results(),
            }
        }
    }

    /// Stores each instance's best schedule and bound, and renews the autosave.
    pub(super) fn keep_results(&mut self) {
        self.kept.at = Some(Instant::now());
        self.preferences.window_size = self.window_size().unwrap_or(self.preferences.window_size);
        for document in &mut self.workspace.documents {
            if let Some((label, Version { submission, score })) = unstored_best(document) {
                let (instance, label) = (document.summary.clone(), label.to_owned());
                self.keeper.queue(Write::Best { instance, submission, score, label });
                document.stored_score = score;
            }
            if document.bound() < document.stored_bound {
                document.stored_bound = document.bound();
                let instance = document.summary.clone();
                self.keeper.queue(Write::Bound { instance, bound: document.bound() });
            }
        }
        let (revision, autosave) = self.autosave().unzip();
        if std::mem::replace(&mut self.kept.autosave, revision) != revision {
            self.keeper.queue(Write::Autosave(autosave));
        }
    }

    /// The history has every best schedule, but neither edits that score less nor instances without a
    /// file. So the work in hand is also saved whole, and offered after a crash.
    fn autosave(&self) -> Option<(u64, Autosave)> {
        let running = self
            .running()
            .zip(self.solving.as_ref().and_then(|solving| solving.active.values().next()));
        let running = running.map(|((document, _), active)| (document, &active.instance));
        let in_front = self.workspace.current().zip(self.workspace.contents.as_ref());
        let in_front = in_front.map(|(document, contents)| (document, &contents.instance));
        let unfiled =
            self.workspace.documents.iter().filter_map(|one| Some((one, one.held.as_ref()?)));
        running.into_iter().chain(in_front).chain(unfiled).find_map(|(document, instance)| {
            let schedule = document.new_work()?;
            let Version { submission, score } = schedule.version()?;
            let (name, instance) = (document.summary.name.clone(), Arc::clone(instance));
            Some((schedule.revision, Autosave { name, instance, submission, score }))
        })
    }

    pub(super) fn list_store(&mut self) {
        self.keep_results();
        let written = self.keeper.queue(Write::Nothing);
        let history = self.history.clone();
        self.tasks.attempt("Reading the history", move || {
            written.wait();
            history.stored().map(Event::StoreListed)
        });
    }

    pub(super) fn clear_store(&mut self) {
        let history = self.history.clone();
        self.tasks.attempt("Clearing", move || {
            history
                .forget_bests()
                .map(|()| Event::Done("Cleared the remembered schedules and bounds.".into()))
        });
    }
}

/// The best schedule that the history has yet to get, with its label. The watcher hands in the files,
/// and the driver the runs.
fn unstored_best(document: &Document) -> Option<(&str, Version)> {
    let is_new = |best: &&Schedule| best.score > document.stored_score && best.solved().is_none();
    let best = document.improvement().filter(is_new)?;
    Some((&best.label, best.version()?))
}

impl Drop for State {
    fn drop(&mut self) {
        // A run may have a solver's process to end before this one exits.
        self.experiments.cancel_and_wait(LAST_WAIT);
        if let Some(solving) = &self.solving {
            solving.control.stop();
            solving.driver.recv_timeout(LAST_WAIT_FOR_DRIVER).ok();
        }
        while let Ok(event) = self.events.try_recv() {
            if let Event::Solving(index, step) = event {
                self.follow_solving(index, *step);
            }
        }
        self.end_solving();
        self.keep_results();
        if self.preferences != self.kept.preferences {
            self.store_preferences();
        }
        // If the window was lost rather than closed, the user has not been asked.
        if self.may_close || self.kept.autosave.is_none() {
            self.keeper.queue(Write::Close);
        }
    }
}
