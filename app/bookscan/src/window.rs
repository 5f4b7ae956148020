//! Starts the window.

use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use bookscan_model::files::enclosing_zip;

use crate::commands::Outcome;

pub fn open(paths: Vec<PathBuf>) -> Result<Outcome> {
    // Only the first can be a mistyped command. The window reports any other that is missing.
    if let Some(word) = paths.first().filter(|path| !path.exists() && enclosing_zip(path).is_none())
    {
        bail!("{} is neither a file nor a command; see `bookscan --help`", word.display());
    }
    release_console();
    bookscan_gui::run(paths).map(|()| Outcome::Done).map_err(|advice| anyhow!(advice))
}

/// One binary serves the terminal and the window, so Windows gives it a console. Letting go closes a
/// console that was opened only for us, and leaves a terminal as it is.
#[cfg(windows)]
#[allow(unsafe_code)]
fn release_console() {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        /// It takes nothing and touches no memory of ours.
        safe fn FreeConsole() -> i32;
    }
    FreeConsole();
}

#[cfg(not(windows))]
fn release_console() {}
