//! The window's layout: toolbar, status bar, the round at the left, settings at the right.

use std::cell::RefCell;

use egui::{CentralPanel, Frame, Margin, Panel, RichText, Ui};

use super::scene::Scene;
use super::shortcuts::{self, TABS};
use super::{
    dialogs, experiments, history, instance, plugins, run, scoreboard, settings, sidebar, solution,
    status, toolbar, validate, welcome,
};
use crate::state::{Action, FileAction, State, Tab};
use crate::widgets::empty_ui;

const SIDEBAR_WIDTH: f32 = 250.0;
const SETTINGS_WIDTH: f32 = 250.0;

#[derive(Default)]
pub struct Views {
    /// The instance that `of_instance` belongs to.
    fingerprint: Option<String>,
    of_instance: InstanceViews,
    scoreboard: scoreboard::ScoreboardView,
    settings: settings::SettingsView,
    experiments: experiments::ExperimentsView,
    welcome: welcome::WelcomeView,
    dialogs: dialogs::DialogView,
    title: String,
}

/// These start afresh with each instance.
#[derive(Default)]
struct InstanceViews {
    run: run::RunView,
    solution: solution::SolutionView,
    validate: validate::ValidateView,
    plugins: plugins::PluginsView,
}

impl Views {
    pub fn window_ui(&mut self, ui: &mut Ui, state: &State) -> Vec<Action> {
        let actions = RefCell::default();
        let scene = Scene::new(state, &actions);
        if self.fingerprint != state.workspace.open {
            (self.fingerprint, self.of_instance) =
                (state.workspace.open.clone(), InstanceViews::default());
        }
        self.set_title(ui, state);
        shortcuts::handle(ui, scene);
        let dropped: Vec<_> = ui.input(|input| {
            input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect()
        });
        if !dropped.is_empty() {
            scene.send(FileAction::Open(dropped));
        }

        let bar = Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(8, 6));
        Panel::top("toolbar").frame(bar).show(ui, |ui| toolbar::toolbar_ui(ui, scene));
        Panel::bottom("status").show(ui, |ui| status::status_ui(ui, scene));
        if !state.workspace.documents.is_empty() {
            let panel = Panel::left("round")
                .frame(bar)
                .default_size(SIDEBAR_WIDTH)
                .size_range(200.0..=480.0);
            panel.show(ui, |ui| sidebar::sidebar_ui(ui, scene));
        }
        if state.preferences.shows_settings {
            let panel = Panel::right("settings")
                .frame(bar)
                .default_size(SETTINGS_WIDTH)
                .size_range(240.0..=480.0);
            panel.show(ui, |ui| self.settings.ui(ui, scene));
        }
        CentralPanel::default().show(ui, |ui| self.tabs_ui(ui, scene));
        self.dialogs.ui(ui, scene);
        welcome::drop_target_ui(ui);
        actions.into_inner()
    }

    fn tabs_ui(&mut self, ui: &mut Ui, scene: Scene) {
        let (state, workspace) = (scene.state, &scene.state.workspace);
        let is_empty = workspace.documents.is_empty() && workspace.problems.is_empty();
        let needs_instance =
            matches!(state.tab, Tab::Run | Tab::Solution | Tab::Validate | Tab::Instance);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (tab, name) in TABS {
                let label = ui.selectable_label(state.tab == tab, RichText::new(name).size(14.5));
                scene.on_click(label, Action::Show(tab));
            }
        });
        ui.separator();
        let views = &mut self.of_instance;
        // Scroll positions and folds belong to one schedule.
        let selected =
            workspace.current().map(|document| (document.fingerprint(), document.selected));
        match state.tab {
            Tab::Experiments => self.experiments.ui(ui, scene),
            Tab::History => history::history_ui(ui, scene),
            Tab::Plugins => views.plugins.ui(ui, scene),
            _ if is_empty || (needs_instance && workspace.documents.is_empty()) => {
                self.welcome.ui(ui, scene)
            }
            Tab::Scoreboard => self.scoreboard.ui(ui, scene),
            _ if selected.is_none() => {
                empty_ui(ui, "Choose an instance", "Click one in the list at the left.", |_| {});
            }
            Tab::Run => views.run.ui(ui, scene),
            Tab::Solution => views.solution.ui(ui, scene),
            Tab::Validate => drop(ui.push_id(selected, |ui| views.validate.ui(ui, scene))),
            Tab::Instance => instance::instance_ui(ui, scene),
        }
    }

    fn set_title(&mut self, ui: &Ui, state: &State) {
        let has_new_work =
            || state.workspace.documents.iter().any(|document| document.new_work().is_some());
        let mark = match state.at_stake().next() {
            Some(_) => " (unsaved)",
            None if has_new_work() => " (not in a file)",
            None => "",
        };
        let title = match (state.workspace.current(), state.workspace.documents.len()) {
            (_, 0) => "bookscan".into(),
            (Some(document), count) if count == 1 || state.tab != Tab::Scoreboard => {
                format!("{}{mark} - bookscan", document.summary.name)
            }
            _ => {
                let total = bookscan_model::grouped(state.workspace.total());
                let solving = if state.solving_all().is_some() { ", solving" } else { "" };
                format!("Total {total}{solving}{mark} - bookscan")
            }
        };
        if title != self.title {
            self.title.clone_from(&title);
            ui.ctx().send_viewport_cmd(egui::ViewportCommand::Title(title));
        }
    }
}
