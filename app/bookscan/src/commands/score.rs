//! `bookscan score`.

use std::path::PathBuf;

use anyhow::Result;
use bookscan_round::{ProblemKind, Scanner};
use clap::Args;

use super::outcome::Outcome;
use super::recorder::user_store;
use super::standings;
use crate::terminal;

#[derive(Args)]
pub struct Options {
    /// Instances, submissions, folders and zip archives, in any order
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print JSON
    #[arg(long, group = "format")]
    json: bool,
    /// Print CSV
    #[arg(long, group = "format")]
    csv: bool,
    /// Print a Markdown table
    #[arg(long, group = "format")]
    markdown: bool,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        let scoreboard = standings::scan(&mut Scanner::new(user_store()), &self.paths);
        standings::ensure_usable(&scoreboard, &self.paths)?;
        terminal::print(match self {
            Self { json: true, .. } => standings::as_json(&scoreboard).to_string(),
            Self { csv: true, .. } => standings::table(&scoreboard).to_csv(),
            Self { markdown: true, .. } => standings::table(&scoreboard).to_markdown(),
            _ => standings::as_text(&scoreboard),
        })?;
        if !self.json {
            standings::note_problems(&scoreboard);
            standings::note_remembered(&scoreboard);
        }
        let mut kinds = scoreboard.problems.iter().map(|problem| problem.kind);
        Ok(Outcome::of_check(kinds.all(|kind| kind != ProblemKind::InvalidSubmission)))
    }
}
