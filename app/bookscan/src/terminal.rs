//! Results to standard output, progress to standard error, and Ctrl-C.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result};
use bookscan_plugin_host::streams;
use indicatif::{ProgressBar, ProgressStyle};

/// Prints a result, ending it with a line break. A reader that has seen enough is no error.
pub fn print(text: impl Display) -> Result<()> {
    match streams::write_result(&format!("{}\n", text.to_string().trim_end())) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Tells the user something that is not a result.
pub fn note(text: impl Display) {
    // If standard error is closed there is nowhere left to complain.
    writeln!(io::stderr(), "{text}").ok();
}

/// A bar that is drawn only on a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:24} {wide_msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length).with_style(style)
}

/// From now on Ctrl-C and termination signals do not end the process; the result says if one came.
pub fn catch_interrupt() -> Result<impl Fn() -> bool> {
    let interrupted = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&interrupted);
    ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed))
        .context("cannot listen for Ctrl-C")?;
    Ok(move || interrupted.load(Ordering::Relaxed))
}
