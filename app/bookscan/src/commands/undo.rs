//! `bookscan undo` and `bookscan redo`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use bookscan_files::{FileError, Printable};
use bookscan_history::{Direction, Undone};
use bookscan_model::counted;
use clap::Args;
use serde_json::json;

use super::outcome::Outcome;
use super::user_history::HISTORY;
use crate::terminal;

/// A study has thousands of files. `--json` names them all.
const NAMED_FILES: usize = 20;

#[derive(Args)]
pub struct Options {
    /// Only say what would be done
    #[arg(long)]
    dry_run: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Options {
    pub fn run(self, direction: Direction) -> Result<Outcome> {
        let undone = match HISTORY.pending(direction)? {
            Some(pending) if self.dry_run => Some(Undone {
                label: pending.label,
                restored: pending.to_restore,
                removed: pending.to_remove,
                ..Undone::default()
            }),
            pending => pending.map(|pending| HISTORY.take_back(&pending)).transpose()?,
        };
        terminal::print(match self.json {
            true => as_json(undone.as_ref()),
            false => self.as_text(undone.as_ref(), direction),
        })?;
        let Undone { kept, failed, .. } = undone.unwrap_or_default();
        kept.iter().for_each(|file| terminal::note(format!("warning: {file}")));
        if !kept.is_empty() {
            terminal::note("note: `bookscan history --replaced` lists the earlier contents");
        }
        failed.iter().for_each(|file| terminal::note(format!("error: {file}")));
        ensure!(
            failed.is_empty(),
            "{} could not be put back; mend that, and try again",
            counted(failed.len(), "file")
        );
        Ok(Outcome::Done)
    }

    fn as_text(&self, undone: Option<&Undone>, direction: Direction) -> String {
        let (verb, past) =
            if direction == Direction::Undo { ("undo", "undid") } else { ("redo", "redid") };
        let Some(undone) = undone else { return format!("there is nothing to {verb}") };
        let (heading, restored, removed) = match self.dry_run {
            true => (format!("would {verb}"), "put back", "remove"),
            false => (past.into(), "put back", "removed"),
        };
        let mut lines = vec![format!("{heading} {}", undone.label)];
        for (deed, files) in [(restored, &undone.restored), (removed, &undone.removed)] {
            lines.extend(
                files.iter().take(NAMED_FILES).map(|file| format!("  {deed} {}", file.printable())),
            );
            if files.len() > NAMED_FILES {
                lines.push(format!("  {deed} {}", counted(files.len() - NAMED_FILES, "more file")));
            }
        }
        lines.join("\n")
    }
}

fn as_json(undone: Option<&Undone>) -> String {
    let nothing = Undone::default();
    let Undone { restored, removed, kept, failed, .. } = undone.unwrap_or(&nothing);
    let paths = |paths: &[PathBuf]| {
        paths.iter().map(|path| path.to_string_lossy().into()).collect::<Vec<String>>()
    };
    let faults = |faults: &[FileError]| {
        let fault = |fault: &FileError| json!({ "file": fault.path.to_string_lossy(), "message": fault.cause });
        faults.iter().map(fault).collect::<Vec<_>>()
    };
    json!({
        "operation": undone.map(|undone| &undone.label),
        "restored": paths(restored),
        "removed": paths(removed),
        "kept": faults(kept),
        "failed": faults(failed),
    })
    .to_string()
}
