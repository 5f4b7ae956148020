//! The loaded plugins, watched from a background thread, and stepping a move once.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use bookscan_engine::Solution;
use bookscan_engine::moves::trial::{Step, walk};
use bookscan_engine::moves::{built_in, configure};
use bookscan_plugin_api::host::MoveSource;
use bookscan_plugin_host::registry::{Choices, Entry, Registry};
use bookscan_plugin_host::{Plugin, scaffold};

use super::opening::file_name;
use super::{EntryId, FileMode, FileRequest, State};
use crate::Environment;
use crate::background::Background;

/// How often plugin files are looked at. A change is loaded after two looks.
const WATCH_EVERY: Duration = Duration::from_millis(400);

/// One try of a move, for a person to look at.
pub struct Stepped {
    pub name: String,
    pub step: Step,
    from: Option<EntryId>,
    result: Solution,
}

pub struct Plugins {
    pub entries: Vec<Entry>,
    pub step: Option<Stepped>,
    steps_taken: u64,
    steps_running: usize,
    choices: Sender<Choices>,
}

impl Plugins {
    pub fn watch(environment: &Environment, choices: &Choices, background: &Background) -> Self {
        let mut registry = Registry::new(
            environment.program.clone(),
            environment.search_path.clone(),
            built_in().into(),
        );
        let (sender, receiver) = channel();
        let (mut choices, background) = (choices.clone(), background.clone());
        std::thread::spawn(move || {
            loop {
                if registry.refresh(&choices) {
                    let entries = registry.entries().to_vec();
                    background.post(|state| state.adopt_plugins(entries));
                }
                match receiver.recv_timeout(WATCH_EVERY) {
                    Ok(new) => choices = new,
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        });
        Self { entries: Vec::new(), step: None, steps_taken: 0, steps_running: 0, choices: sender }
    }

    pub fn set_choices(&self, choices: &Choices) {
        // The watcher ends only after this sender is gone.
        self.choices.send(choices.clone()).ok();
    }

    pub fn loaded(&self) -> impl Iterator<Item = &Plugin> {
        self.entries.iter().filter_map(|entry| entry.plugin.as_ref())
    }

    pub fn moves(&self) -> Vec<MoveSource> {
        self.loaded().flat_map(|plugin| plugin.moves.clone()).collect()
    }
}

impl State {
    fn adopt_plugins(&mut self, entries: Vec<Entry>) {
        for entry in &entries {
            let before = self.plugins.entries.iter().find(|before| before.path == entry.path);
            let stale = before
                .and_then(|before| before.failure.as_ref())
                .filter(|&failure| entry.failure.as_ref() != Some(failure));
            self.notices.errors.retain(|error| stale.is_none_or(|stale| !error.ends_with(stale)));
            if let Some(failure) = entry
                .failure
                .as_ref()
                .filter(|_| before.is_none_or(|before| before.failure != entry.failure))
            {
                self.notices.error(format!("{} was not loaded: {failure}", file_name(&entry.path)));
            } else if let Some(plugin) = &entry.plugin
                && before.is_some_and(|before| before.loads < entry.loads)
                && (entry.loads > 1 || self.preferences.plugins.added.contains(&entry.path))
            {
                let verb = if entry.loads > 1 { "Reloaded" } else { "Loaded" };
                self.notices.info(format!("{verb} plugin {}. The next run uses it.", plugin.name));
            }
        }
        self.plugins.entries = entries;
        if self.editor.error.is_none() {
            self.editor.set(self.editor.settings().clone(), &self.plugins.moves());
        }
    }

    pub fn choose_plugin(&mut self) {
        self.ask_for_file(FileRequest::new("Load a plugin", FileMode::Open, |state, path| {
            state.set_plugin_enabled(&path, true);
            state.preferences.plugins.added.insert(path);
        }));
    }

    /// Writes a new plugin's crate, and watches for its first build.
    pub fn create_plugin(&mut self) {
        self.ask_for_file(FileRequest::new(
            "Name a folder for the new plugin",
            FileMode::Save("my_move".into()),
            |state, folder| {
                let create = move || scaffold::create(&folder).map(|library| (library, folder));
                state.background.attempt(
                    "Writing the plugin",
                    create,
                    |state, (library, folder)| {
                        state.notices.info(format!(
                            "Run `cargo build --release` in {}; the plugin then loads by itself.",
                            folder.display()
                        ));
                        state.preferences.plugins.added.insert(library);
                    },
                );
            },
        ));
    }

    pub fn set_plugin_enabled(&mut self, path: &PathBuf, enabled: bool) {
        let choices = &mut self.preferences.plugins;
        choices.suspects.remove(path);
        choices.disabled.remove(path);
        choices.disabled.extend((!enabled).then(|| path.clone()));
    }

    /// Calls `then` once it is on record that the loaded plugins run, in case one kills the process.
    pub(super) fn with_plugins_marked(
        &mut self,
        will_run: bool,
        then: impl FnOnce(&mut Self) + Send + 'static,
    ) {
        match will_run {
            true => self.store.mark_plugins(
                self.plugins.loaded().map(|plugin| plugin.path.clone()).collect(),
                then,
            ),
            false => then(self),
        }
    }

    /// Clears that record, unless plugin code may still be running.
    pub(super) fn release_plugins(&mut self) {
        let is_solving = self.document.as_ref().is_some_and(|document| document.is_running());
        if !is_solving && !self.experiments.is_running() && self.plugins.steps_running == 0 {
            self.store.mark_plugins(Vec::new(), |_| {});
        }
    }

    /// Tries a move once on the selected schedule, or on an empty one.
    pub fn step_move(&mut self, name: String) {
        let Some(document) = &self.document else { return };
        let configured = configure(self.editor.settings(), &self.plugins.moves());
        let (instance, entry) = (Arc::clone(&document.instance), document.selected_entry());
        let (from, submission) = (
            entry.map(|entry| entry.id),
            entry.map(|entry| Arc::clone(&entry.submission)).unwrap_or_default(),
        );
        self.plugins.steps_taken += 1;
        self.plugins.steps_running += 1;
        let (id, seed) =
            (document.id, self.editor.settings().seed.wrapping_add(self.plugins.steps_taken));
        let step = move || -> Result<Stepped, String> {
            let the_move = configured?
                .into_iter()
                .find(|one| one.source.name == name)
                .ok_or("the move is no longer loaded")?;
            let start = Solution::from_submission(&instance, &submission);
            let (mut steps, result) = walk(&instance, &start, &the_move, seed, 1)
                .map_err(|cause| format!("Move {name} {cause}"))?;
            Ok(Stepped { name, step: steps.remove(0), from, result })
        };
        self.with_plugins_marked(true, move |state| {
            state.background.spawn(step, move |state, stepped| {
                state.plugins.steps_running -= 1;
                state.release_plugins();
                match stepped {
                    Ok(stepped) => state.plugins.step = state.document_if(id).map(|_| stepped),
                    Err(cause) => state.notices.error(cause),
                }
            });
        });
    }

    /// Adds the last step's result to the schedules.
    pub fn keep_step(&mut self) {
        match (self.plugins.step.take(), &mut self.document) {
            (Some(Stepped { from: Some(from), result, .. }), _) => self.adopt_edit(from, result),
            (Some(Stepped { name, result, .. }), Some(document)) => {
                document.add(
                    format!("Step of {name}"),
                    super::Origin::Made,
                    result.submission,
                    result.score,
                );
            }
            _ => {}
        }
    }
}
