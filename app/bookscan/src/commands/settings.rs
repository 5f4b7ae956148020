//! `bookscan settings`.

use std::path::PathBuf;

use anyhow::Result;
use bookscan_engine::settings::{Algorithm, Settings};
use clap::Args;

use super::outcome::Outcome;
use super::run_options::{load_plugins, moves_of};
use crate::terminal;

#[derive(Args)]
pub struct Options {
    /// Print this file's settings instead, checked and completed with the defaults
    file: Option<PathBuf>,
    /// Print the paper's set-up instead
    #[arg(long, conflicts_with = "file")]
    paper: bool,
    /// Include a plugin's moves
    #[arg(long = "plugin", value_name = "FILE")]
    plugins: Vec<PathBuf>,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        let moves = moves_of(&load_plugins(&self.plugins)?);
        let settings = match self.file {
            Some(path) => Settings::read(&path, &moves)?,
            None if self.paper => Settings::paper(Algorithm::Ils),
            None => Settings::default(),
        };
        terminal::print(settings.to_ron(&moves, true)).map(|()| Outcome::Done)
    }
}
