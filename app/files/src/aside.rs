//! Names for what is kept beside a file: `FILE.TAG`, then `FILE.TAG-2` and so on.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::FileError;

/// Tags of what no longer counts, so that a scan passes over it. Earlier releases wrote `invalid`.
const OUT_OF_PLAY: [&str; 3] = ["damaged", "invalid", "replaced"];

/// Every name with a tag, without end.
pub fn names_beside(path: &Path, tag: &str) -> impl Iterator<Item = PathBuf> {
    (1u64..).map(move |number| match number {
        1 => path.with_added_extension(tag),
        _ => path.with_added_extension(format!("{tag}-{number}")),
    })
}

/// The first of [`names_beside`] that nothing has.
pub fn free_name_beside(path: &Path, tag: &str) -> PathBuf {
    names_beside(path, tag).find(|name| fs::symlink_metadata(name).is_err()).unwrap_or_default()
}

/// Moves one of bookscan's own files or folders out of the way, and returns its new name.
pub fn set_aside_as_damaged(path: &Path) -> Result<PathBuf, FileError> {
    let aside = free_name_beside(path, "damaged");
    fs::rename(path, &aside).map_err(|error| FileError::io(path, "rename", &error))?;
    Ok(aside)
}

/// Whether a name is that of a damaged, invalid or replaced file that was kept.
pub fn is_set_aside(path: &Path) -> bool {
    let extension = path.extension().and_then(|extension| extension.to_str());
    let tag = extension.and_then(|extension| extension.split('-').next());
    tag.is_some_and(|tag| OUT_OF_PLAY.contains(&tag))
}
