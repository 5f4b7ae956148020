//! Starts the window.

use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};

use crate::commands::Outcome;

pub fn open(instance: Option<PathBuf>, submission: Option<PathBuf>) -> Result<Outcome> {
    if let Some(word) = instance.as_ref().filter(|path| !path.exists()) {
        bail!("{} is neither a file nor a command; see `bookscan --help`", word.display());
    }
    release_console();
    let files = instance.into_iter().chain(submission).collect();
    bookscan_gui::run(files).map(|()| Outcome::Done).map_err(|advice| anyhow!(advice))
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
