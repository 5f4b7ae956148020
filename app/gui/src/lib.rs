//! The window. `state` holds everything and does the work, off the UI thread; `views` draw it;
//! `store` keeps what must survive a restart or a crash.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod background;
mod launch;
mod state;
mod store;
mod theme;
mod views;
mod widgets;

use std::path::PathBuf;

use bookscan_plugin_host::folders::SearchPath;
pub use launch::run;

/// What the window takes from its surroundings. Tests supply their own.
#[derive(Debug, Clone)]
pub struct Environment {
    /// The bookscan binary, which checks plugins in a child process.
    pub program: PathBuf,
    /// The user's folder; without one, nothing is remembered.
    pub home: Option<PathBuf>,
    /// Where plugins are found.
    pub search_path: SearchPath,
    /// Whether to try the system's file dialogs before asking for a typed path.
    pub native_dialogs: bool,
}

/// The application.
pub struct App {
    state: state::State,
    views: views::Views,
}

impl App {
    /// Restores what is stored, and starts opening `files`: an instance, and perhaps a submission.
    pub fn new(context: &egui::Context, environment: Environment, files: Vec<PathBuf>) -> Self {
        theme::install(context);
        let mut state = state::State::new(context, environment);
        state.open_files(files);
        Self { state, views: views::Views::default() }
    }
}

impl eframe::App for App {
    fn logic(&mut self, context: &egui::Context, _: &mut eframe::Frame) {
        self.state.tick(context);
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.views.window_ui(ui, &mut self.state);
        self.state.remember();
    }
}
