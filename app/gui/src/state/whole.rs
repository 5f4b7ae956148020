//! The parts of the state put together, and the questions that take several of them to answer.

use std::sync::mpsc::Receiver;
use std::time::Instant;

use bookscan_round::{Store, Watcher};

use super::action::Tab;
use super::dialogs::{Dialog, Dialogs};
use super::document::Document;
use super::editor::Editor;
use super::entry::{Entry, Solved};
use super::experiments::Experiments;
use super::inspection::Inspection;
use super::notices::Notices;
use super::plugins::Plugins;
use super::solver::Solver;
use super::workspace::Workspace;
use crate::environment::Environment;
use crate::store::{Keeper, Preferences};
use crate::tasks::{self, Event, Tasks};

pub struct State {
    pub environment: Environment,
    pub tab: Tab,
    pub workspace: Workspace,
    pub inspection: Inspection,
    pub solver: Solver,
    pub editor: Editor,
    pub preferences: Preferences,
    pub notices: Notices,
    pub dialogs: Dialogs,
    pub plugins: Plugins,
    pub experiments: Experiments,

    pub(super) context: egui::Context,
    pub(super) tasks: Tasks,
    pub(super) events: Receiver<Event>,
    pub(super) watcher: Watcher,
    pub(super) keeper: Keeper,
    pub(super) kept: Kept,
    pub(super) may_close: bool,
}

/// What has been handed to the keeper.
pub(super) struct Kept {
    pub preferences: Preferences,
    /// The revision in the autosave.
    pub autosave: Option<u64>,
    /// When schedules and bounds last went.
    pub at: Option<Instant>,
}

impl State {
    pub fn new(context: &egui::Context, environment: Environment) -> Self {
        let (tasks, events) = Tasks::new(context);
        let home = environment.home.as_deref();
        let [for_keeper, for_watcher, for_plugins] = [(); 3].map(|()| tasks.clone());
        let (keeper, restored) = Keeper::open(home, move |error| {
            let text = format!("Settings and best schedules are not being kept. {error}");
            for_keeper.post(Event::Failed(text));
        });
        let watcher = Watcher::start(home.map(Store::new), move |update| {
            for_watcher.post(Event::Round(update))
        });
        let preferences = restored.preferences;
        let choices =
            tasks::plugins::watch(&environment, preferences.plugins.clone(), move |all| {
                for_plugins.post(Event::PluginsChanged(all));
            });

        let (mut notices, mut dialogs) = (Notices::default(), Dialogs::default());
        restored.problems.into_iter().for_each(|problem| notices.error(problem));
        if !preferences.plugins.suspects.is_empty() {
            notices.error(
                "Plugins that were running when bookscan last died are not loaded. \
                 The Plugins view can load them again.",
            );
        }
        restored.recoveries.into_iter().for_each(|one| dialogs.show(Dialog::Recover(one)));
        context.set_zoom_factor(preferences.zoom);
        Self {
            environment,
            tab: Tab::Run,
            workspace: Workspace::default(),
            inspection: Inspection::default(),
            solver: Solver::default(),
            editor: Editor::new(restored.settings),
            kept: Kept { preferences: preferences.clone(), autosave: None, at: None },
            preferences,
            notices,
            dialogs,
            plugins: Plugins::new(choices),
            experiments: Experiments::default(),
            context: context.clone(),
            tasks,
            events,
            watcher,
            keeper,
            may_close: false,
        }
    }

    /// What the background is doing, if the user is waiting for it.
    pub fn doing(&self) -> Option<&'static str> {
        self.tasks.doing()
    }

    /// Whether a run or an experiment has the cores.
    pub fn is_searching(&self) -> bool {
        self.solver.is_busy() || self.experiments.is_running()
    }

    /// Why Solve cannot be pressed, if it cannot.
    pub fn solve_obstacle(&self) -> Option<&'static str> {
        self.obstacle().or(self.workspace.current().is_none().then_some("Open an instance first."))
    }

    pub fn solve_all_obstacle(&self) -> Option<&'static str> {
        let (documents, stop) = (&self.workspace.documents, &self.editor.settings().stop);
        self.obstacle().or(if documents.is_empty() {
            Some("Open a round first.")
        } else if documents.iter().all(Document::is_solved) {
            Some("Every instance is proved optimal.")
        } else if stop.seconds == 0.0 && stop.iterations == 0 && stop.stagnation == 0 {
            Some("Give the runs a time limit first.")
        } else {
            None
        })
    }

    fn obstacle(&self) -> Option<&'static str> {
        if self.solver.is_busy() {
            return Some("A run is in progress.");
        }
        self.editor.error.as_ref().map(|_| "The settings' RON has an error.")
    }

    /// The run in progress, with its instance.
    pub fn running(&self) -> Option<(&Document, &Solved)> {
        let (document, entry) = self.workspace.find(self.solver.active.as_ref()?.entry)?;
        Some((document, entry.solved()?))
    }

    pub fn is_paused(&self) -> bool {
        self.running().is_some_and(|(_, solved)| solved.progress.paused)
    }

    /// The selected schedule, if it can be saved.
    pub fn savable(&self) -> Option<&Entry> {
        let is_ready =
            |entry: &&Entry| entry.is_valid() && (entry.score > 0 || !entry.is_running());
        self.workspace.selected().filter(is_ready)
    }

    /// For each instance that has some, the best schedule that the user would mind losing.
    pub fn at_stake(&self) -> impl Iterator<Item = (&Document, &Entry)> {
        let documents = self.workspace.documents.iter();
        documents.filter_map(|document| Some((document, document.at_stake()?)))
    }
}
