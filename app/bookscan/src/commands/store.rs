//! `bookscan store`.

use anyhow::{Context, Result};
use bookscan_experiment::table::{Cell, Table};
use bookscan_model::{counted, grouped};
use bookscan_round::{Store, Stored};
use clap::Args;
use serde_json::json;

use super::outcome::Outcome;
use super::recorder::user_store;
use crate::terminal;

#[derive(Args)]
pub struct Options {
    /// Forget every schedule and bound
    #[arg(long)]
    clear: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        let store = user_store().context("there is no folder for the store; set BOOKSCAN_HOME")?;
        if self.clear {
            let count = store.list().len();
            store.clear()?;
            terminal::note(format!("forgot {}", counted(count, "instance")));
        }
        terminal::print(if self.json { as_json(&store) } else { as_text(&store) })?;
        Ok(Outcome::Done)
    }
}

fn as_json(store: &Store) -> String {
    let instance = |stored: Stored| {
        json!({
            "fingerprint": stored.fingerprint,
            "name": stored.name,
            "instance": stored.path.map(|path| path.display().to_string()),
            "score": stored.score,
            "upper_bound": stored.bound,
            "bytes": stored.bytes,
        })
    };
    json!({
        "folder": store.folder().display().to_string(),
        "bytes": store.bytes(),
        "cap_bytes": Store::CAP_BYTES,
        "instances": store.list().into_iter().map(instance).collect::<Vec<_>>(),
    })
    .to_string()
}

fn as_text(store: &Store) -> String {
    let row = |stored: Stored| {
        let bound = stored.bound.map_or(Cell::Empty, Cell::from);
        vec![
            Cell::Text(stored.name),
            Cell::Text(stored.fingerprint),
            stored.score.into(),
            bound,
            stored.bytes.into(),
        ]
    };
    let table = Table::new(
        &["instance", "fingerprint", "score", "bound", "bytes"],
        store.list().into_iter().map(row),
    );
    format!(
        "folder  {}\nsize    {} bytes for {}\ncap     {} bytes; beyond it the least recently used go\n\n{}",
        store.folder().display(),
        grouped(store.bytes()),
        counted(table.rows.len(), "instance"),
        grouped(Store::CAP_BYTES),
        if table.rows.is_empty() { String::new() } else { table.to_text() },
    )
}
