//! Draws the window. One module for each panel; each keeps only what is on screen, such as a zoom.

mod experiments;
mod generator;
mod help;
mod instance;
mod plugins;
mod questions;
mod run;
mod settings;
mod shortcuts;
mod sidebar;
mod solution;
mod status;
mod toolbar;
mod validate;
mod welcome;

use egui::{CentralPanel, Panel, Ui};

use crate::state::{State, Tab};

const TABS: [(Tab, &str); 6] = [
    (Tab::Run, "Run"),
    (Tab::Solution, "Solution"),
    (Tab::Validate, "Validate"),
    (Tab::Instance, "Instance"),
    (Tab::Experiments, "Experiments"),
    (Tab::Plugins, "Plugins"),
];

#[derive(Default)]
pub struct Views {
    /// The document that the next three are of.
    document: Option<u64>,
    run: run::RunView,
    solution: solution::SolutionView,
    validate: validate::ValidateView,
    settings: settings::SettingsView,
    experiments: experiments::ExperimentsView,
    welcome: welcome::WelcomeView,
    windows: Windows,
    title: String,
}

/// The dialogs that menus open.
#[derive(Default)]
pub struct Windows {
    generator: generator::GeneratorView,
    shows_help: bool,
}

impl Views {
    pub fn window_ui(&mut self, ui: &mut Ui, state: &mut State) {
        let document = state.document.as_ref().map(|document| document.id);
        if std::mem::replace(&mut self.document, document) != document {
            (self.run, self.solution, self.validate) = Default::default();
        }
        self.set_title(ui, state);
        shortcuts::handle(ui, state, &mut self.windows);
        let dropped = ui.input(|input| {
            input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect()
        });
        state.open_files(dropped);

        let bar =
            egui::Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(8, 6));
        Panel::top("toolbar")
            .frame(bar)
            .show(ui, |ui| toolbar::toolbar_ui(ui, state, &mut self.windows));
        Panel::bottom("status").show(ui, |ui| status::status_ui(ui, state));
        Panel::left("sidebar").frame(bar).default_size(270.0).size_range(250.0..=480.0).show(
            ui,
            |ui| {
                sidebar::sidebar_ui(ui, state, &mut self.settings);
            },
        );
        CentralPanel::default().show(ui, |ui| self.tabs_ui(ui, state));

        self.windows.generator.ui(ui, state);
        help::help_ui(ui, state, &mut self.windows.shows_help);
        questions::question_ui(ui, state);
        welcome::drop_target_ui(ui);
    }

    fn tabs_ui(&mut self, ui: &mut Ui, state: &mut State) {
        ui.horizontal(|ui| {
            for (tab, name) in TABS {
                ui.selectable_value(&mut state.tab, tab, egui::RichText::new(name).size(14.5));
            }
        });
        ui.separator();
        match state.tab {
            Tab::Experiments => self.experiments.ui(ui, state),
            Tab::Plugins => plugins::plugins_ui(ui, state),
            _ if state.document.is_none() => self.welcome.ui(ui, state, &mut self.windows),
            Tab::Run => self.run.ui(ui, state),
            Tab::Solution => self.solution.ui(ui, state),
            Tab::Validate => self.validate.ui(ui, state, &mut self.solution),
            Tab::Instance => instance::instance_ui(ui, state),
        }
    }

    fn set_title(&mut self, ui: &Ui, state: &State) {
        let mark = if state.has_unsaved() { " (unsaved)" } else { "" };
        let title = state
            .document
            .as_ref()
            .map_or("bookscan".into(), |document| format!("{}{mark} - bookscan", document.name));
        if title != self.title {
            self.title.clone_from(&title);
            ui.ctx().send_viewport_cmd(egui::ViewportCommand::Title(title));
        }
    }
}
