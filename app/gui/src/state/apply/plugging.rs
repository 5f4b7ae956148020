//! Loads, switches and steps plugins.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_authoring::build::{Built, Project};
use bookscan_authoring::scaffold::{self, Created, Language};
use bookscan_engine::Solution;
use bookscan_files::name_of;
use bookscan_history::Operation;
use bookscan_plugin_api::host::OperatorKind;
use bookscan_plugin_host::registry::PluginFile;

use crate::state::action::PluginAction;
use crate::state::inspection::Against;
use crate::state::schedule::{Origin, Schedule, fresh_id};
use crate::state::whole::State;
use crate::store::{Receipt, Write};
use crate::tasks::Event;
use crate::tasks::plugins::{self, CannotStep, StepRequest, Stepped};

impl State {
    pub(super) fn apply_to_plugins(&mut self, action: PluginAction) {
        match action {
            PluginAction::Enable(path, is_enabled) => self.enable_plugin(&path, is_enabled),
            PluginAction::Forget(path) => {
                self.enable_plugin(&path, true);
                self.preferences.plugins.added.remove(&path);
            }
            PluginAction::Build(path) => self.build_plugin(path),
            PluginAction::Step(name) => self.step(name),
            PluginAction::KeepStep => self.keep_step(),
            PluginAction::CloseStep => {
                self.plugins.step = None;
                self.compare(None);
            }
            PluginAction::Compare(name) => self.compare_with_and_without(&name),
        }
    }

    pub(super) fn adopt_plugins(&mut self, entries: Vec<PluginFile>) {
        for entry in &entries {
            let before = self.plugins.entries.iter().find(|before| before.path == entry.path);
            let old_failure = before.and_then(|before| before.failure.as_ref());
            if entry.failure.as_ref() != old_failure {
                self.notices
                    .errors
                    .retain(|error| old_failure.is_none_or(|old| !error.ends_with(old)));
                if let Some(failure) = &entry.failure {
                    self.notices.news = None;
                    self.notices
                        .error(format!("{} was not loaded: {failure}", name_of(&entry.path)));
                }
            }
            if let Some(plugin) = &entry.plugin
                && before.is_some_and(|before| before.loads < entry.loads)
                && (entry.loads > 1 || self.preferences.plugins.added.contains(&entry.path))
            {
                // A step of the old version would pass for one of the new.
                if self
                    .plugins
                    .step
                    .as_ref()
                    .is_some_and(|step| plugin.operators.iter().any(|one| one.name == step.name))
                {
                    self.apply_to_plugins(PluginAction::CloseStep);
                }
                let verb = if entry.loads > 1 { "Reloaded" } else { "Loaded" };
                self.notices.info(format!("{verb} plugin {}. The next run uses it.", plugin.name));
            }
        }
        let own = entries.iter().filter(|entry| !entry.is_example);
        self.plugins.projects =
            own.filter_map(|entry| Some((entry.path.clone(), Project::of(&entry.path)?))).collect();
        // Unloading runs a plugin's own code, which may hang.
        let replaced = std::mem::replace(&mut self.plugins.entries, entries);
        std::thread::spawn(move || drop(replaced));
        if self.editor.error.is_none() {
            self.editor.set(self.editor.settings().clone(), &self.plugins.operators());
        }
    }

    pub(super) fn add_plugin(&mut self, path: PathBuf) {
        self.enable_plugin(&path, true);
        self.preferences.plugins.added.insert(path);
    }

    pub(super) fn create_plugin(
        &mut self,
        folder: PathBuf,
        kind: OperatorKind,
        language: Language,
    ) {
        let operation =
            Operation::new(&self.history, format!("the new plugin {}", name_of(&folder)));
        self.tasks.attempt("Writing the plugin", move || {
            scaffold::create(&operation, &folder, kind, language).map(Event::PluginCreated)
        });
    }

    pub(super) fn watch_new_plugin(&mut self, created: Created) {
        self.notices.info(format!(
            "Edit {}, and press Build or run `{}` there.",
            created.source.display(),
            created.build_command
        ));
        self.preferences.plugins.added.insert(created.library);
    }

    /// The watcher then finds the new file, and loads it.
    fn build_plugin(&mut self, path: PathBuf) {
        let Some(project) = self.plugins.projects.get(&path).cloned() else { return };
        self.enable_plugin(&path, true);
        self.plugins.builds.insert(path.clone(), None);
        self.tasks.spawn(move || Event::PluginBuilt(path, project.build()));
    }

    pub(super) fn adopt_build(&mut self, path: PathBuf, built: Built) {
        let ending = if built.has_succeeded {
            "is built"
        } else {
            "did not build; the Plugins page has the errors"
        };
        self.notices.info(format!("{} {ending}.", name_of(&path)));
        self.plugins.builds.insert(path, Some(built));
    }

    fn enable_plugin(&mut self, path: &Path, is_enabled: bool) {
        let choices = &mut self.preferences.plugins;
        choices.suspects.remove(path);
        choices.disabled.remove(path);
        if self.environment.search_path.is_example(path) {
            choices.added.remove(path);
            choices.added.extend(is_enabled.then(|| path.to_owned()));
        } else {
            choices.disabled.extend((!is_enabled).then(|| path.to_owned()));
        }
    }

    /// Puts on record that the loaded plugins are about to run, in case one kills the process.
    /// They must wait for the receipt.
    pub(super) fn mark_plugins(&self, will_run: bool) -> Receipt {
        let paths = self.plugins.loaded().map(|plugin| plugin.build.path.clone()).collect();
        self.keeper.queue(if will_run { Write::RunningPlugins(paths) } else { Write::Nothing })
    }

    /// Clears that record, unless plugin code may still be running.
    pub(super) fn release_plugins(&mut self) {
        if self.solving.is_none() && self.plugins.steps_running == 0 {
            self.keeper.queue(Write::RunningPlugins(Vec::new()));
        }
    }

    /// Calls an operator once on the selected schedule, or on an empty one.
    fn step(&mut self, name: String) {
        let Some(contents) = &self.workspace.contents else { return };
        self.plugins.steps_taken += 1;
        self.plugins.steps_running += 1;
        let settings = self.editor.settings().clone();
        let request = StepRequest {
            name,
            fingerprint: contents.summary.fingerprint.clone(),
            instance: Arc::clone(&contents.instance),
            from: self.workspace.selected().map(|entry| (entry.id, entry.source.clone())),
            seed: settings.seed.wrapping_add(self.plugins.steps_taken),
            settings,
            loaded: self.plugins.operators(),
        };
        let marked = self.mark_plugins(true);
        self.tasks.spawn(move || {
            marked.wait();
            Event::Stepped(plugins::step(request))
        });
    }

    pub(super) fn adopt_step(&mut self, stepped: Result<Box<Stepped>, CannotStep>) {
        self.plugins.steps_running -= 1;
        self.release_plugins();
        match stepped {
            Ok(stepped) if self.workspace.open.as_ref() == Some(&stepped.fingerprint) => {
                (self.plugins.step, self.plugins.step_revision) = (Some(stepped), fresh_id());
                self.compare(Some(Against::PluginStep));
            }
            Ok(_) => {}
            Err(cause) => self.notices.error(cause.to_string()),
        }
    }

    /// Adds the last step's result to the schedules.
    fn keep_step(&mut self) {
        let Some(stepped) = self.plugins.step.take() else { return };
        self.compare(None);
        let selected = self.workspace.selected().map(|entry| entry.id);
        if let Some(from) = stepped.from.filter(|&from| Some(from) == selected) {
            self.adopt_edit(from, stepped.result);
        } else if let Some(document) = self.workspace.current_mut() {
            let Solution { submission, score } = stepped.result;
            let label = format!("Step of {}", stepped.name);
            document.add(Schedule::new(label, Origin::Made, Arc::new(submission), score));
        }
    }
}
