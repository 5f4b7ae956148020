//! The loaded plugins, and the latest step of one of their operators.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc::Sender;

use bookscan_authoring::build::{Built, Project};
use bookscan_plugin_api::host::OperatorSource;
use bookscan_plugin_host::Plugin;
use bookscan_plugin_host::registry::{Choices, PluginFile};

use crate::tasks::plugins::Stepped;

pub struct Plugins {
    pub entries: Vec<PluginFile>,
    /// By the plugin's file, for those whose sources are at hand.
    pub projects: BTreeMap<PathBuf, Project>,
    /// The latest build of each; `None` while it is going on.
    pub builds: BTreeMap<PathBuf, Option<Built>>,
    pub step: Option<Box<Stepped>>,
    /// Changes with the step.
    pub step_revision: u64,
    pub steps_taken: u64,
    pub steps_running: usize,
    /// To the thread that watches the files.
    choices: Sender<Choices>,
}

impl Plugins {
    pub fn new(choices: Sender<Choices>) -> Self {
        let (entries, projects, builds) = Default::default();
        Self {
            entries,
            projects,
            builds,
            step: None,
            step_revision: 0,
            steps_taken: 0,
            steps_running: 0,
            choices,
        }
    }

    pub fn set_choices(&self, choices: &Choices) {
        // The watcher ends only after this sender is gone.
        self.choices.send(choices.clone()).ok();
    }

    pub fn loaded(&self) -> impl Iterator<Item = &Plugin> {
        self.entries.iter().filter_map(|entry| entry.plugin.as_ref())
    }

    pub fn operators(&self) -> Vec<OperatorSource> {
        self.loaded().flat_map(|plugin| plugin.operators.clone()).collect()
    }
}
