//! Where bookscan keeps a user's settings and history.

use std::path::PathBuf;

/// The user's folder: `BOOKSCAN_HOME` if that is set, or else the platform's place for settings.
pub fn home() -> Option<PathBuf> {
    let chosen =
        std::env::var_os("BOOKSCAN_HOME").filter(|home| !home.is_empty()).map(PathBuf::from);
    chosen.or_else(|| {
        Some(directories::ProjectDirs::from("", "", "bookscan")?.config_dir().to_owned())
    })
}
