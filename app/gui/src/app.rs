//! One frame: take in events, draw, and apply the actions that drawing returned.

use std::path::PathBuf;

use crate::environment::Environment;
use crate::state::{FileAction, State};
use crate::theme;
use crate::views::Views;

/// The application.
pub struct App {
    state: State,
    views: Views,
}

impl App {
    /// Restores what is stored, and starts opening `paths`, or without any the last round.
    pub fn new(context: &egui::Context, environment: Environment, paths: Vec<PathBuf>) -> Self {
        theme::install(context);
        let mut state = State::new(context, environment);
        match paths.is_empty() {
            true => state.reopen_last_round(),
            false => state.apply(FileAction::Open(paths).into()),
        }
        Self { state, views: Views::default() }
    }
}

impl eframe::App for App {
    fn logic(&mut self, _: &egui::Context, _: &mut eframe::Frame) {
        self.state.tick();
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        for action in self.views.window_ui(ui, &self.state) {
            self.state.apply(action);
            ui.ctx().request_repaint();
        }
        self.state.store_choices();
    }
}
