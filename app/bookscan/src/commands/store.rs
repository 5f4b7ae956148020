//! `bookscan store`.

use anyhow::{Context, Result};
use bookscan_files::Printable;
use bookscan_history::Stored;
use bookscan_model::table::{Cell, Table};
use bookscan_model::{counted, grouped};
use clap::Args;
use serde_json::json;

use super::outcome::Outcome;
use super::user_history::HISTORY;
use crate::terminal;

#[derive(Args)]
pub struct Options {
    /// Forget every best schedule and bound; versions stay, until `history --clear`
    #[arg(long)]
    clear: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        let folder =
            HISTORY.folder().context("there is no folder for the history; set BOOKSCAN_HOME")?;
        if self.clear {
            let count = HISTORY.stored()?.len();
            HISTORY.forget_bests()?;
            terminal::note(format!("forgot {}", counted(count, "instance")));
        }
        let stored = HISTORY.stored()?;
        let bytes: u64 = stored.iter().map(|one| one.bytes).sum();
        terminal::print(match self.json {
            true => json!({
                "folder": folder.to_string_lossy(),
                "bytes": bytes,
                "cap_bytes": HISTORY.cap_bytes(),
                "instances": stored.iter().map(as_json).collect::<Vec<_>>(),
                "history_bytes": HISTORY.bytes(),
            })
            .to_string(),
            false => format!(
                "folder  {}\nsize    {} bytes for {}, of {} for the whole history\n\
                cap     {} bytes; beyond it the oldest copies go, but never a best result\n\n{}",
                folder.printable(),
                grouped(bytes),
                counted(stored.len(), "instance"),
                grouped(HISTORY.bytes()),
                grouped(HISTORY.cap_bytes()),
                if stored.is_empty() { String::new() } else { table(&stored).to_text() },
            ),
        })?;
        Ok(Outcome::Done)
    }
}

fn as_json(stored: &Stored) -> serde_json::Value {
    json!({
        "fingerprint": stored.fingerprint,
        "name": stored.name,
        "instance": stored.path.as_ref().map(|path| path.to_string_lossy()),
        "score": stored.score,
        "upper_bound": stored.bound,
        "bytes": stored.bytes,
        "proved_by": stored.proved_by,
    })
}

fn table(stored: &[Stored]) -> Table {
    let row = |stored: &Stored| {
        let Stored { name, fingerprint, score, bound, bytes, .. } = stored;
        vec![
            Cell::text(name),
            Cell::text(fingerprint),
            (*score).into(),
            (*bound).into(),
            (*bytes).into(),
        ]
    };
    Table::new(&["instance", "fingerprint", "score", "bound", "bytes"], stored.iter().map(row))
}
