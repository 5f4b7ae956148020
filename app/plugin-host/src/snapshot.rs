//! A private copy of a plugin's file.
//!
//! The copy is what gets checked and then loaded. So a rebuild cannot change code that is running,
//! the system's loader cannot hand back an older version, and Windows does not lock the original.

use std::path::{Path, PathBuf};

use bookscan_model::files::{self, FileError};
use sha2::{Digest, Sha256};
use tempfile::TempPath;

/// A copy that is deleted when dropped.
#[derive(Debug)]
pub struct Snapshot {
    pub(crate) original: PathBuf,
    pub(crate) copy: TempPath,
    pub(crate) digest: String,
}

impl Snapshot {
    /// Copies a file.
    pub fn take(path: &Path) -> Result<Self, FileError> {
        let bytes = files::read(path)?;
        let mut builder = tempfile::Builder::new();
        builder.prefix("bookscan-plugin-").suffix(std::env::consts::DLL_SUFFIX);
        // The system's temporary folder may forbid running code, so the user's comes first.
        let in_home = crate::folders::home().and_then(|home| builder.tempfile_in(home).ok());
        let copy = in_home
            .map_or_else(|| builder.tempfile(), Ok)
            .map(tempfile::NamedTempFile::into_temp_path);
        let copy = copy.and_then(|copy| std::fs::write(&copy, &bytes).map(|()| copy));
        Ok(Self {
            original: path.to_owned(),
            copy: copy.map_err(|error| FileError::io(path, "copy", &error))?,
            digest: Sha256::digest(&bytes)[..6].iter().map(|byte| format!("{byte:02x}")).collect(),
        })
    }
}
