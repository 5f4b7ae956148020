//! What the window takes from its surroundings.

use std::path::PathBuf;

use bookscan_plugin_host::folders::SearchPath;

/// The program, the user's folders and the kind of dialogs. Tests supply their own.
#[derive(Debug, Clone)]
pub struct Environment {
    /// The bookscan binary, which checks plugins in a child process.
    pub program: PathBuf,
    /// The user's folder; without one, nothing is remembered.
    pub home: Option<PathBuf>,
    /// Where plugins are found.
    pub search_path: SearchPath,
    /// Whether to try the system's file dialogs before asking for a typed path.
    pub native_dialogs: bool,
    /// Whether dropped files reach the window. On Wayland they do not.
    pub takes_drops: bool,
}

impl Environment {
    /// Where to put files for which the user has named no place.
    pub(crate) fn home_or_temporary(&self) -> PathBuf {
        self.home.clone().unwrap_or_else(|| std::env::temp_dir().join("bookscan"))
    }
}
