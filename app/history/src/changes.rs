//! The journal of changes to the user's files. A change is written down before it is made.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use rusqlite::Connection;

use crate::copies::{self, Checksum, CopyId};
use crate::database::{Result, all, first, now, optional_path, path_bytes, run};
use crate::handle::History;

/// Undo reaches back this many operations.
const MOST_OPERATIONS: i64 = 10_000;

/// What is at a path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum State {
    Nothing,
    Folder,
    File(Checksum),
}

impl State {
    /// Anything but a file or a folder is an error.
    pub fn at(path: &Path) -> io::Result<Self> {
        match fs::symlink_metadata(path) {
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(Self::Nothing)
            }
            Err(error) => Err(error),
            Ok(found) if found.is_dir() => Ok(Self::Folder),
            Ok(found) if found.is_file() => copies::checksum_of_file(path).map(Self::File),
            Ok(_) => Err(io::Error::other("it is no longer a plain file")),
        }
    }

    fn stored(&self) -> Option<&[u8]> {
        match self {
            Self::Nothing => None,
            Self::Folder => Some(&[]),
            Self::File(sum) => Some(sum),
        }
    }

    fn from_stored(stored: Option<Vec<u8>>) -> Self {
        stored.map_or(Self::Nothing, |bytes| bytes.try_into().map_or(Self::Folder, Self::File))
    }
}

/// One file or folder that is made, replaced or removed.
#[derive(Debug, Clone)]
pub struct Change {
    /// With every link followed.
    pub path: PathBuf,
    pub old: State,
    pub new: State,
    pub old_modified: Option<SystemTime>,
    /// Where the old content is, if the history could not take it.
    pub kept_beside: Option<PathBuf>,
}

impl Change {
    pub fn new(path: PathBuf, old: State, new: State) -> Self {
        let old_modified = fs::metadata(&path).and_then(|found| found.modified()).ok();
        Self { path, old, new, old_modified, kept_beside: None }
    }

    pub fn put(&self, connection: &Connection, operation: i64) -> Result<()> {
        const PUT: &str =
            "INSERT INTO changes (operation, path, old_state, new_state, old_modified, kept_beside)
            VALUES (?, ?, ?, ?, ?, ?)";
        let since_1970 = self.old_modified.and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        let modified = since_1970.and_then(|time| i64::try_from(time.as_nanos()).ok());
        let beside = self.kept_beside.as_deref().map(path_bytes);
        let row = (
            operation,
            path_bytes(&self.path),
            self.old.stored(),
            self.new.stored(),
            modified,
            beside,
        );
        run(connection, PUT, row).map(drop)
    }
}

/// An operation's changes, in the order in which they were made.
pub fn changes_of(connection: &Connection, operation: i64) -> Result<Vec<Change>> {
    const CHANGES: &str = "SELECT path, old_state, new_state, old_modified, kept_beside
        FROM changes WHERE operation = ? ORDER BY id";
    all(connection, CHANGES, [operation], |row| {
        let nanoseconds: Option<i64> = row.get(3)?;
        Ok(Change {
            path: optional_path(row, 0)?.unwrap_or_default(),
            old: State::from_stored(row.get(1)?),
            new: State::from_stored(row.get(2)?),
            old_modified: nanoseconds
                .map(|time| UNIX_EPOCH + Duration::from_nanos(time.unsigned_abs())),
            kept_beside: optional_path(row, 4)?,
        })
    })
}

/// The operation `known`, unless it has been cleared away or taken back meanwhile, or else a new one.
pub fn operation(
    connection: &Connection,
    known: Option<i64>,
    label: &str,
    is_undo: bool,
) -> Result<i64> {
    const STANDING: &str =
        "SELECT id FROM operations WHERE id = ? AND label = ? AND NOT is_reversed";
    if let Some(id) = first(connection, STANDING, (known, label))? {
        return Ok(id);
    }
    const ADD: &str =
        "INSERT INTO operations (label, time, is_undo, is_reversed) VALUES (?, ?, ?, FALSE)";
    run(connection, ADD, (label, now(), is_undo))?;
    let id = connection.last_insert_rowid();
    run(connection, "DELETE FROM operations WHERE id <= ?", [id - MOST_OPERATIONS])?;
    Ok(id)
}

/// A file that bookscan has replaced or removed, and still has a copy of.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ReplacedFile {
    /// Its old content.
    pub copy: CopyId,
    /// The size of that.
    pub bytes: u64,
    /// Where it was.
    pub path: PathBuf,
    /// The command that replaced it.
    pub by: String,
    /// When, in the user's zone.
    pub local_time: String,
}

impl History {
    /// Every such file, oldest first.
    pub fn replaced_files(&self) -> Result<Vec<ReplacedFile>> {
        const REPLACED: &str = "SELECT copies.id, bytes, path, iif(is_undo, 'undo of ', '') || label,
                strftime('%Y-%m-%d %H:%M', time / 1000, 'unixepoch', 'localtime')
            FROM changes JOIN copies ON sha256 = old_state JOIN operations ON operations.id = operation
            ORDER BY changes.id";
        self.read(|connection| {
            all(connection, REPLACED, [], |row| {
                Ok(ReplacedFile {
                    copy: row.get(0)?,
                    bytes: row.get(1)?,
                    path: optional_path(row, 2)?.unwrap_or_default(),
                    by: row.get(3)?,
                    local_time: row.get(4)?,
                })
            })
        })
    }
}
