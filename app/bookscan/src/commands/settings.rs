//! `bookscan settings`.

use std::path::PathBuf;

use anyhow::Result;
use bookscan_engine::settings::{Algorithm, Settings};
use clap::Args;

use super::outcome::Outcome;
use super::run_options::{load_plugins, operators_of};
use crate::terminal;

#[derive(Args)]
pub struct Options {
    /// Print this file's settings instead, checked and completed with the defaults
    file: Option<PathBuf>,
    /// Print the paper's set-up instead
    #[arg(long, conflicts_with = "file")]
    paper: bool,
    /// Include a plugin's operators
    #[arg(long = "plugin", value_name = "FILE")]
    plugins: Vec<PathBuf>,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        let operators = operators_of(&load_plugins(&self.plugins)?);
        let settings = match self.file {
            Some(path) => Settings::read(&path, &operators)?,
            None if self.paper => Settings::paper(Algorithm::Ils),
            None => Settings::default(),
        };
        terminal::print(settings.to_ron(&operators, true)).map(|()| Outcome::Done)
    }
}
