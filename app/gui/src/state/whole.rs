//! The parts of the state put together, and the questions that take several of them to answer.

use std::collections::BTreeSet;
use std::sync::mpsc::Receiver;
use std::time::Instant;

use bookscan_engine::run::Solver;
use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_history::History;
use bookscan_plugin_api::host::OperatorKind;
use bookscan_round::Watcher;

use super::action::Page;
use super::dialogs::{Dialog, Dialogs};
use super::document::Document;
use super::editor::Editor;
use super::experiments::Experiments;
use super::history_page::HistoryPage;
use super::inspection::Inspection;
use super::notices::Notices;
use super::plugins::Plugins;
use super::preview::Preview;
use super::program::ProgramTry;
use super::schedule::{Schedule, Solved};
use super::solving::Solving;
use super::tuning::Tuner;
use super::workspace::Workspace;
use crate::environment::Environment;
use crate::store::{Keeper, Preferences, Write};
use crate::tasks::{self, Event, Tasks};

pub struct State {
    pub environment: Environment,
    pub page: Page,
    /// The pages whose details are open.
    pub(super) detailed: BTreeSet<Page>,
    pub workspace: Workspace,
    pub inspection: Inspection,
    pub solving: Option<Solving>,
    /// About the latest run of the user's solver on the round.
    pub recap: Option<String>,
    pub program_try: Option<ProgramTry>,
    pub history: History,
    pub history_page: HistoryPage,
    pub editor: Editor,
    pub preferences: Preferences,
    pub notices: Notices,
    pub dialogs: Dialogs,
    pub plugins: Plugins,
    pub experiments: Experiments,
    pub tuner: Tuner,
    pub preview: Preview,

    pub(super) context: egui::Context,
    pub(super) tasks: Tasks,
    pub(super) events: Receiver<Event>,
    pub(super) watcher: Watcher,
    pub(super) keeper: Keeper,
    pub(super) kept: Kept,
    pub(super) may_close: bool,
    /// Whether the history can be trusted to hold what it was given.
    pub(super) is_history_sound: bool,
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
        let [for_keeper, for_watcher, for_plugins, for_history] = [(); 4].map(|()| tasks.clone());
        let history =
            History::new(home, move |warning| for_history.post(Event::HistoryWarning(warning)));
        let (keeper, restored) = Keeper::open(home, history.clone(), move |error| {
            for_keeper.post(Event::KeeperFailed(error.to_string()));
        });
        let watcher =
            Watcher::start(history.clone(), move |update| for_watcher.post(Event::Round(update)));
        let preferences = restored.preferences;
        // Should a plugin survive its check and then crash while it loads here, the crash can name it.
        keeper.queue(Write::RunningPlugins(preferences.plugins.added.iter().cloned().collect()));
        keeper.queue(Write::RunningPlugins(Vec::new()));
        let choices =
            tasks::plugins::watch(&environment, preferences.plugins.clone(), move |all| {
                for_plugins.post(Event::PluginsChanged(all));
            });

        let (mut notices, mut dialogs) = (Notices::default(), Dialogs::default());
        restored.problems.into_iter().for_each(|problem| notices.lasting_error(problem));
        if !preferences.plugins.suspects.is_empty() {
            notices.error(
                "Plugins that were running when bookscan last died are not loaded. \
                 The Plugins page can load them again.",
            );
        }
        restored.recoveries.into_iter().for_each(|one| dialogs.show(Dialog::Recover(one)));
        context.set_zoom_factor(preferences.zoom);
        Self {
            is_history_sound: home.is_some(),
            environment,
            page: Page::Run,
            detailed: BTreeSet::new(),
            workspace: Workspace::default(),
            inspection: Inspection::default(),
            solving: None,
            recap: None,
            program_try: None,
            history,
            history_page: HistoryPage::default(),
            editor: Editor::new(restored.settings),
            kept: Kept { preferences: preferences.clone(), autosave: None, at: None },
            preferences,
            notices,
            dialogs,
            plugins: Plugins::new(choices),
            experiments: Experiments::default(),
            tuner: Tuner::default(),
            preview: Preview::default(),
            context: context.clone(),
            tasks,
            events,
            watcher,
            keeper,
            may_close: false,
        }
    }

    pub fn shows_details(&self) -> bool {
        self.detailed.contains(&self.page)
    }

    /// The inspector takes the settings' place while it has something to show.
    pub fn shows_inspector(&self) -> bool {
        let Inspection { judged, library, book, .. } = &self.inspection;
        matches!(self.page, Page::Solution | Page::Validate)
            && judged.is_some()
            && (library.is_some() || book.is_some())
    }

    pub fn shows_settings(&self) -> bool {
        self.preferences.shows_settings && !self.shows_inspector()
    }

    /// What the background is doing, if the user is waiting for it.
    pub fn doing(&self) -> Option<&'static str> {
        self.tasks.doing()
    }

    /// Whether a run, an experiment or a tuning has the cores.
    pub fn is_searching(&self) -> bool {
        self.solving.is_some() || self.experiments.is_running() || self.tuner.running.is_some()
    }

    /// What Solve would run.
    pub fn solver(&self) -> Solver {
        let (settings, command) =
            (self.editor.settings().clone(), self.preferences.program.parse().ok());
        Solver { settings, plugin_operators: self.plugins.operators(), command }
    }

    /// Each solver on offer: its label, and the present settings with it chosen.
    pub fn solvers(&self) -> Vec<(String, Settings)> {
        let with = |algorithm| Settings {
            algorithm,
            plugin_algorithm: String::new(),
            ..self.editor.settings().clone()
        };
        let built_in =
            Algorithm::BUILT_IN.map(|algorithm| (algorithm.label().to_owned(), with(algorithm)));
        let operators = self.plugins.loaded().flat_map(|plugin| &plugin.operators);
        let of_plugins =
            operators.filter(|one| one.kind == OperatorKind::Algorithm).map(|source| {
                let mut settings = Settings { use_plugins: true, ..with(Algorithm::Plugin) };
                settings.choose(source);
                (source.name.clone(), settings)
            });
        let program = self
            .preferences
            .program
            .parse()
            .ok()
            .map(|program| (program.name, with(Algorithm::Command)));
        built_in.into_iter().chain(of_plugins).chain(program).collect()
    }

    /// Why Solve cannot be pressed, if it cannot.
    pub fn solve_obstacle(&self) -> Option<&'static str> {
        self.obstacle().or(self.workspace.current().is_none().then_some("Open an instance first."))
    }

    pub fn solve_all_obstacle(&self) -> Option<&'static str> {
        let (mut round, stop) = (self.workspace.round(), &self.editor.settings().stop);
        self.obstacle().or(if self.workspace.documents.is_empty() {
            Some("Open a round first.")
        } else if self.editor.settings().algorithm.is_users() {
            // It runs on every instance, and may well come to an end by itself.
            None
        } else if round.all(Document::is_solved) {
            Some("Every instance is proved optimal.")
        } else if stop.is_endless() {
            Some("Give the runs a time limit first.")
        } else {
            None
        })
    }

    fn obstacle(&self) -> Option<&'static str> {
        if self.solving.is_some() {
            return Some("A run is in progress.");
        }
        if self.editor.settings().algorithm == Algorithm::Command
            && self.preferences.program.parse().is_err()
        {
            return Some("Choose My program… in the list of solvers, and name it.");
        }
        self.editor.error.as_ref().map(|_| "The settings' RON has an error.")
    }

    /// The run in progress, with its instance.
    pub fn running(&self) -> Option<(&Document, &Solved)> {
        let (document, schedule) =
            self.workspace.find(self.solving.as_ref()?.active.values().next()?.schedule)?;
        Some((document, schedule.solved()?))
    }

    pub fn is_paused(&self) -> bool {
        self.solving.as_ref().is_some_and(|solving| solving.control.is_paused())
    }

    /// Solve all, if that is going on.
    pub fn solving_all(&self) -> Option<&Solving> {
        self.solving.as_ref().filter(|solving| solving.batch.is_some())
    }

    /// The selected schedule, if it can be saved.
    pub fn savable(&self) -> Option<&Schedule> {
        let is_ready = |schedule: &&Schedule| {
            schedule.is_valid() && (schedule.score > 0 || !schedule.is_running())
        };
        self.workspace.selected().filter(is_ready)
    }

    /// For each instance that has some, the best schedule that the user would mind losing.
    pub fn at_stake(&self) -> impl Iterator<Item = (&Document, &Schedule)> {
        let documents = self.workspace.documents.iter();
        documents.filter_map(|document| Some((document, document.at_stake(self.is_history_sound)?)))
    }
}
