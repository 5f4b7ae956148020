//! Starts the window.

use std::path::PathBuf;

use anyhow::{Result, bail};
use bookscan_files::{Printable, enclosing_archive};

use crate::commands::Outcome;

pub fn open(paths: Vec<PathBuf>) -> Result<Outcome> {
    bookscan_system::console::leave_if_own();
    // Only the first can be a mistyped command. The window reports any other that is missing.
    if let Some(word) =
        paths.first().filter(|path| !path.exists() && enclosing_archive(path).is_none())
    {
        bail!("{} is neither a file nor a command; see `bookscan --help`", word.printable());
    }
    show(paths).map(|()| Outcome::Done)
}

#[cfg(feature = "gui")]
fn show(paths: Vec<PathBuf>) -> Result<()> {
    Ok(bookscan_gui::run(paths)?)
}

#[cfg(not(feature = "gui"))]
fn show(_: Vec<PathBuf>) -> Result<()> {
    bail!(
        "this bookscan was built without its window (--no-default-features); `bookscan --help` lists the commands"
    )
}
