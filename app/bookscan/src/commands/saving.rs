//! Writes a submission, and says what became of a better one.

use std::path::Path;

use bookscan_files::{self as files, FileError, Printable};
use bookscan_history::{Existing, WhenWorse};
use bookscan_model::{Instance, Submission, grouped};

use super::user_history::OPERATION;
use crate::terminal;

/// To a file that the user named.
pub fn save(
    instance: &Instance,
    submission: &Submission,
    path: &Path,
    when_worse: WhenWorse,
) -> Result<(), FileError> {
    let saved = OPERATION.save(instance, submission, path, when_worse)?;
    let Existing::Submission { score: before } = saved.before else { return Ok(()) };
    let (file, before, result) = (path.printable(), grouped(before), grouped(saved.score));
    if !saved.is_written {
        terminal::note(format!(
            "note: {file} scores {before} and this result {result}, so it is left alone"
        ));
    } else if let Some((copy, best)) = saved.better_copy {
        terminal::note(format!(
            "note: {file} scored {before} and now scores {result}; the best, {}, is kept as {}",
            grouped(best),
            copy.printable()
        ));
    }
    Ok(())
}

/// If the output has become unwritable during the run, the result goes to the temporary folder.
pub fn rescue(submission: &Submission, error: FileError) -> anyhow::Error {
    let name = format!("bookscan-result-{}-{:x}.txt", std::process::id(), submission.digest());
    let spare = std::env::temp_dir().join(name);
    match files::write_atomically(&spare, |out| submission.write(out)) {
        Ok(()) => anyhow::anyhow!("{error}; the result is in {} instead", spare.printable()),
        Err(_) => error.into(),
    }
}
