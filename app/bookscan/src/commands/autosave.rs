//! `FILE.autosave`: the best so far of a run with plugins, one of which could kill the process.

use std::path::{Path, PathBuf};

use bookscan_engine::run::Progress;
use bookscan_files::{Printable, free_name_beside, names_beside};
use bookscan_history::is_instance_file;
use bookscan_plugin_host::crash;

use super::user_history::OPERATION;
use crate::terminal;

const TAG: &str = "autosave";
const AUTOSAVE_EVERY_SECONDS: f64 = 2.0;

pub struct Autosave {
    path: PathBuf,
    /// `None` until it has been written.
    score: Option<u64>,
    due_at_seconds: f64,
}

impl Autosave {
    /// One that an earlier crash left is pointed out, and this run takes another name.
    pub fn beside(output: &Path) -> Self {
        for left in names_beside(output, TAG).take_while(|path| path.exists()) {
            terminal::note(format!(
                "note: an earlier run left {}; --start continues from it",
                left.printable()
            ));
        }
        let path = free_name_beside(output, TAG);
        crash::advise(&format!("Nothing had been autosaved to {} yet.", path.printable()));
        Self { path, score: None, due_at_seconds: 0.0 }
    }

    pub fn follow(&mut self, progress: &Progress) {
        let is_due = progress.best.score > self.score.unwrap_or(0)
            && progress.seconds >= self.due_at_seconds;
        if !is_due || is_instance_file(&self.path) {
            return;
        }
        self.due_at_seconds = progress.seconds + AUTOSAVE_EVERY_SECONDS;
        // Only a precaution: the real write, at the end, reports what is wrong.
        if OPERATION.write(&self.path, |out| progress.best.submission.write(out)).is_ok() {
            self.score = Some(progress.best.score);
            let file = self.path.printable();
            crash::advise(&format!(
                "The best so far is autosaved in {file}; --start continues from it."
            ));
        }
    }

    /// For when the result is in its real place.
    pub fn remove(self) {
        if self.score.is_some() && !is_instance_file(&self.path) {
            OPERATION.remove(&self.path).ok();
        }
    }
}
