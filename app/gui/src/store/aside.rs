//! Moves a stored file that cannot be understood out of the way, so that it is never overwritten.

use std::path::{Path, PathBuf};

pub fn set_aside(path: &Path) -> Option<PathBuf> {
    let aside = (1..)
        .map(|number| path.with_added_extension(format!("damaged-{number}")))
        .find(|aside| !aside.exists())?;
    std::fs::rename(path, &aside).ok().map(|()| aside)
}
