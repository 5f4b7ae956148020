//! `bookscan score`.

use std::path::PathBuf;

use anyhow::Result;
use bookscan_files::printable;
use bookscan_round::{ProblemKind, Scanner};
use clap::Args;

use super::outcome::Outcome;
use super::standings;
use super::user_history::HISTORY;
use crate::terminal;

#[derive(Args)]
pub struct Options {
    /// Instances, submissions, folders and archives, in any order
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
    /// List every submission, and not only each source's best
    #[arg(long, conflicts_with = "json")]
    all: bool,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        let scoreboard = standings::scan(&mut Scanner::new(HISTORY.clone()), &self.paths);
        standings::ensure_usable(&scoreboard, &self.paths)?;
        let table = || {
            if self.all {
                standings::files_table(&scoreboard)
            } else {
                standings::table(&scoreboard)
            }
        };
        terminal::print(match self {
            Self { json: true, .. } => standings::as_json(&scoreboard).to_string(),
            Self { csv: true, .. } => table().with_text(printable).to_csv(),
            Self { markdown: true, .. } => table().to_markdown(),
            Self { all: true, .. } => table().to_text(),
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
