//! Where results come from.

use std::path::{Path, PathBuf};

use bookscan_files as files;
use rusqlite::Connection;

use crate::database::{HistoryError, Result, first, optional_path, path_bytes};

/// A kind of source.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SourceKind {
    /// A folder of submissions.
    Folder,
    /// An archive of submissions, or a folder in one.
    Archive,
    /// A program of the user's.
    Command,
    /// One of bookscan's algorithms or a plugin's, with its settings.
    Algorithm,
}

impl SourceKind {
    const ALL: [Self; 4] = [Self::Folder, Self::Archive, Self::Command, Self::Algorithm];

    /// Its name in JSON, and in the history's file.
    pub fn name(self) -> &'static str {
        ["folder", "archive", "command", "algorithm"][self as usize]
    }

    /// Whether its results are files, and not runs.
    pub fn has_files(self) -> bool {
        matches!(self, Self::Folder | Self::Archive)
    }
}

/// A folder, an archive, a command or an algorithm.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Source {
    /// Which of those it is.
    pub kind: SourceKind,
    /// What it is called. A solver is known by this.
    pub name: String,
    /// Where a folder or an archive is. It is known by this.
    pub place: Option<PathBuf>,
}

impl Source {
    /// The source of the submissions that lie directly in `folder`.
    pub fn of_folder(folder: &Path, name: String) -> Self {
        let is_archive = files::enclosing_archive(folder).is_some();
        let kind = if is_archive { SourceKind::Archive } else { SourceKind::Folder };
        Self { kind, name, place: Some(files::real_path(folder)) }
    }

    /// A command or an algorithm.
    pub fn of_solver(kind: SourceKind, name: String) -> Self {
        Self { kind, name, place: None }
    }

    fn key(&self) -> &[u8] {
        self.place.as_deref().map_or(self.name.as_bytes(), path_bytes)
    }

    pub(crate) fn find(&self, connection: &Connection) -> Result<Option<i64>> {
        first(
            connection,
            "SELECT id FROM sources WHERE kind = ? AND key = ?",
            (self.kind.name(), self.key()),
        )
    }

    pub(crate) fn find_or_add(&self, connection: &Connection) -> Result<i64> {
        const ADD: &str = "INSERT INTO sources (kind, key, name) VALUES (?, ?, ?)
            ON CONFLICT DO UPDATE SET name = excluded.name RETURNING id";
        first(connection, ADD, (self.kind.name(), self.key(), &self.name))?
            .ok_or(HistoryError::Damaged)
    }

    /// Reads the columns `kind, key, name`, from `column` on.
    pub(crate) fn from_row(row: &rusqlite::Row, column: usize) -> rusqlite::Result<Self> {
        let kind: String = row.get(column)?;
        let kind = SourceKind::ALL
            .into_iter()
            .find(|one| one.name() == kind)
            .unwrap_or(SourceKind::Algorithm);
        let place = optional_path(row, column + 1)?.filter(|_| kind.has_files());
        Ok(Self { kind, name: row.get(column + 2)?, place })
    }
}
