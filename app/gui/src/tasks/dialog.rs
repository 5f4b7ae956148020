//! The system's file dialogs.

use std::path::PathBuf;
use std::time::{Duration, Instant};

/// A dialog that "closes" sooner than this was never shown: rfd reports that as a cancellation.
const NO_DIALOG: Duration = Duration::from_millis(350);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FileMode {
    File,
    Files,
    Folder,
    /// With a suggested name.
    Save(String),
}

pub enum Picked {
    Paths(Vec<PathBuf>),
    Cancelled,
    /// The system has no dialog to show.
    Unavailable,
}

/// Blocks until the user has chosen.
pub fn pick(title: &str, mode: FileMode, folder: PathBuf) -> Picked {
    let dialog = rfd::FileDialog::new().set_title(title).set_directory(folder);
    let shown = Instant::now();
    let paths = match mode {
        FileMode::File => Vec::from_iter(dialog.pick_file()),
        FileMode::Files => dialog.pick_files().unwrap_or_default(),
        FileMode::Folder => Vec::from_iter(dialog.pick_folder()),
        FileMode::Save(name) => Vec::from_iter(dialog.set_file_name(name).save_file()),
    };
    if !paths.is_empty() {
        Picked::Paths(paths)
    } else if shown.elapsed() < NO_DIALOG {
        Picked::Unavailable
    } else {
        Picked::Cancelled
    }
}
