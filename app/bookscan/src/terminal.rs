//! Results to standard output, and everything else to standard error. Nothing that passes here can
//! give the terminal a command.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use bookscan_files::{self as files, printable_lines};
use bookscan_system::streams;
use indicatif::{ProgressBar, ProgressStyle};

/// Prints a result, ending it with a line break. A reader that has seen enough is no error.
pub fn print(text: impl Display) -> Result<()> {
    match streams::write_result(&format!("{}\n", printable_lines(text.to_string().trim_end()))) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Prints the summary of a command that writes `output`. If that takes standard output, the summary
/// goes to standard error.
pub fn summarise(text: impl Display, output: Option<&Path>) -> Result<()> {
    match output.is_some_and(files::takes_standard_output) {
        true => note(text.to_string().trim_end()),
        false => print(text)?,
    }
    Ok(())
}

/// Tells the user something that is not a result.
pub fn note(text: impl Display) {
    // If standard error is closed there is nowhere left to complain.
    writeln!(io::stderr(), "{}", printable_lines(&text.to_string())).ok();
}

/// A bar that is drawn only on a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:24} {wide_msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length).with_style(style)
}
