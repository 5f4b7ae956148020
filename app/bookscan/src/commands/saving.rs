//! Writes a submission to the file that the user named, and says what became of a better one.

use std::path::Path;

use bookscan_model::files::{self, FileError};
use bookscan_model::{Instance, Submission, grouped};
use bookscan_round::{Replaced, WhenWorse, refuse_instance, replace_submission};

use crate::terminal;

/// Finds out, before any work is done, whether a submission can go to `path`.
pub fn check_output(path: &Path, inputs: &[&Path]) -> Result<(), FileError> {
    files::check_output(path, inputs)?;
    refuse_instance(path)
}

pub fn save(
    instance: &Instance,
    submission: &Submission,
    score: u64,
    path: &Path,
    when_worse: WhenWorse,
) -> Result<(), FileError> {
    let (file, result) = (path.display(), grouped(score));
    match replace_submission(instance, submission, score, path, when_worse)? {
        Replaced::Plainly => {}
        Replaced::LeftAlone { score: kept } => terminal::note(format!(
            "note: {file} scores {} and this result {result}, so it is left alone",
            grouped(kept)
        )),
        Replaced::KeepingBeside { previous_score, copy } => terminal::note(format!(
            "note: {file} scored {} and now scores {result}; the best, {}, is kept as {}",
            grouped(previous_score),
            grouped(copy.score),
            copy.path.display()
        )),
    }
    Ok(())
}
