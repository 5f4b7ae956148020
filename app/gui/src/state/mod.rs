//! Everything that the window shows, and every action on it. Views call these and hold no logic.

mod document;
mod editor;
mod experiment_setup;
mod experiments;
mod notices;
mod opening;
mod plugins;
mod questions;
mod saving;
mod solving;
mod validation;
mod what_if;

use std::sync::mpsc::Receiver;
use std::time::Duration;

pub use document::{Document, Entry, EntryId, Origin};
pub use editor::Editor;
pub use opening::EXAMPLES;
pub use questions::{FileMode, FileRequest, Question, typed_path};
pub use validation::Validation;
pub use what_if::WhatIf;

use crate::Environment;
use crate::background::{Background, Change};
use crate::store::{Preferences, Store, ThemeChoice};

/// The longest wait, on closing, for a run or an experiment to stop.
const LAST_WAIT: Duration = Duration::from_millis(300);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Run,
    Solution,
    Validate,
    Instance,
    Experiments,
    Plugins,
}

pub struct State {
    pub background: Background,
    pub environment: Environment,
    pub tab: Tab,
    pub document: Option<Document>,
    pub editor: Editor,
    pub preferences: Preferences,
    pub notices: notices::Notices,
    /// The last is the one that is being asked.
    pub questions: Vec<Question>,
    pub plugins: plugins::Plugins,
    pub experiments: experiments::Experiments,
    changes: Receiver<Change>,
    store: Store,
    stored_preferences: Preferences,
    autosaved: saving::Autosaved,
    dialog_is_open: bool,
    may_close: bool,
}

impl State {
    pub fn new(context: &egui::Context, environment: Environment) -> Self {
        let (background, changes) = Background::new(context);
        let (store, restored) = Store::open(environment.home.as_deref(), &background);
        let mut state = Self {
            plugins: plugins::Plugins::watch(
                &environment,
                &restored.preferences.plugins,
                &background,
            ),
            background,
            environment,
            tab: Tab::Run,
            document: None,
            editor: Editor::new(restored.settings),
            stored_preferences: restored.preferences.clone(),
            preferences: restored.preferences,
            notices: notices::Notices::default(),
            questions: restored.recoveries.into_iter().map(Question::Recover).collect(),
            experiments: experiments::Experiments::default(),
            changes,
            store,
            autosaved: saving::Autosaved::default(),
            dialog_is_open: false,
            may_close: false,
        };
        restored.problems.into_iter().for_each(|problem| state.notices.error(problem));
        if !state.preferences.plugins.suspects.is_empty() {
            state.notices.error("Plugins that were running when bookscan last died are not loaded. The Plugins view can load them again.");
        }
        context.set_zoom_factor(state.preferences.zoom);
        state
    }

    /// Takes in what has happened since the last frame. It runs even while the window is hidden.
    pub fn tick(&mut self, context: &egui::Context) {
        while let Ok(change) = self.changes.try_recv() {
            change(self);
        }
        self.apply_theme();
        self.follow_run();
        self.follow_experiment();
        self.autosave();
        if context.input(|input| input.viewport().close_requested())
            && !self.may_close
            && self.has_unsaved()
        {
            context.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            self.quit();
        }
    }

    pub fn quit(&mut self) {
        self.unless_unsaved(|state| {
            state.may_close = true;
            state.background.context.send_viewport_cmd(egui::ViewportCommand::Close);
        });
    }

    /// Stores what the user changed, once a drag is over.
    pub fn remember(&mut self) {
        let context = &self.background.context;
        if context.input(|input| input.pointer.any_down()) {
            return;
        }
        if context.cumulative_frame_nr() > 1 {
            self.preferences.zoom = context.zoom_factor();
        }
        if self.preferences != self.stored_preferences {
            let before = std::mem::replace(&mut self.stored_preferences, self.preferences.clone());
            self.store.save_preferences(before, self.preferences.clone());
            self.plugins.set_choices(&self.preferences.plugins);
        }
        if let Some(text) = self.editor.take_unstored() {
            self.store.save_settings(text);
        }
    }

    fn apply_theme(&self) {
        self.background.context.set_theme(match self.preferences.theme {
            ThemeChoice::System => egui::ThemePreference::System,
            ThemeChoice::Light => egui::ThemePreference::Light,
            ThemeChoice::Dark => egui::ThemePreference::Dark,
        });
    }
}

impl Drop for State {
    fn drop(&mut self) {
        // A run may have a solver's process to end before this one exits.
        self.experiments.cancel_and_wait(LAST_WAIT);
        if let Some(run) = self.run() {
            run.stop();
            run.wait_for(LAST_WAIT);
        }
        self.follow_run();
        // If the window was lost rather than closed, the user has not been asked.
        if self.has_unsaved() && !self.may_close { self.autosave_now() } else { self.store.close() }
    }
}
