//! One build of a plugin, and a private copy of it on disk.
//!
//! The copy is what gets checked and then loaded. So a rebuild cannot change code that is running,
//! the system's loader cannot hand back an older version, and Windows does not lock the original.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_files::{self as files, FileError};
use bookscan_system::leftovers::Leftover;
use sha2::{Digest, Sha256};
use tempfile::{TempDir, TempPath};

use crate::neighbours;

const PREFIX: &str = "bookscan-plugin-";

/// A plugin's file as it once was.
#[derive(Clone)]
pub struct Build {
    /// Where it was read from.
    pub path: PathBuf,
    /// What it held.
    pub bytes: Arc<[u8]>,
}

impl Build {
    /// Identifies the content.
    pub fn digest(&self) -> String {
        Sha256::digest(&self.bytes)[..6].iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

impl std::fmt::Debug for Build {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.path.fmt(formatter)
    }
}

/// A copy that is deleted when dropped.
#[derive(Debug)]
pub struct Snapshot {
    pub(crate) build: Build,
    pub(crate) copy: TempPath,
    /// Holds the copy, if it needs the original's neighbours around it.
    _surroundings: Option<TempDir>,
    _leftover: Leftover,
}

impl Snapshot {
    /// Copies a file.
    pub fn take(path: &Path) -> Result<Self, FileError> {
        Self::of(Build { path: path.to_owned(), bytes: files::read(path)?.into() })
    }

    /// Writes out a build, whatever has become of its file since.
    pub fn of(build: Build) -> Result<Self, FileError> {
        // The system's temporary folder may forbid running code, so the user's comes first.
        let in_home = bookscan_files::home().and_then(|home| Self::within(&home, &build).ok());
        in_home
            .map_or_else(|| Self::within(&std::env::temp_dir(), &build), Ok)
            .map_err(|error| FileError::io(&build.path, "copy", &error))
    }

    fn within(parent: &Path, build: &Build) -> io::Result<Self> {
        let (mut folder, mut surroundings) = (parent.to_owned(), None);
        if let Some(levels) = neighbours::levels_searched(&build.bytes) {
            let root = tempfile::Builder::new().prefix(PREFIX).tempdir_in(parent)?;
            folder = neighbours::mirror(&build.path, levels, root.path())?;
            surroundings = Some(root);
        }
        let mut builder = tempfile::Builder::new();
        builder.prefix(PREFIX).suffix(std::env::consts::DLL_SUFFIX);
        let copy = builder.tempfile_in(folder)?.into_temp_path();
        let leftover = Leftover::new(surroundings.as_ref().map_or(&*copy, TempDir::path));
        std::fs::write(&copy, &build.bytes)?;
        Ok(Self { build: build.clone(), copy, _surroundings: surroundings, _leftover: leftover })
    }
}
