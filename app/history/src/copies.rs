//! The contents of files and schedules, each kept once, and the cap on them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use bookscan_files::FileError;
use rusqlite::Connection;
use sha2::{Digest, Sha256};

use crate::database::{HistoryError, Result, bytes_in_use, first, run};

/// A copy passes through memory twice, so a larger file is kept beside itself instead.
pub const LARGEST_COPY: u64 = 250_000_000;

/// Names one content in the history.
pub type CopyId = i64;

/// The SHA-256 of a content.
pub type Checksum = [u8; 32];

pub fn checksum(content: &[u8]) -> Checksum {
    Sha256::digest(content).into()
}

pub fn checksum_of_file(path: &Path) -> io::Result<Checksum> {
    let (mut file, mut hash, mut block) = (File::open(path)?, Sha256::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut block)? {
            0 => return Ok(hash.finalize().into()),
            length => hash.update(&block[..length]),
        }
    }
}

/// Keeps a content, as the latest in line for the cap.
pub fn keep(connection: &Connection, sum: &Checksum, content: &[u8]) -> Result<CopyId> {
    let latest: Option<i64> = first(connection, "SELECT used FROM copies ORDER BY used DESC", [])?;
    let used = latest.unwrap_or(0) + 1;
    if let Some(id) = find(connection, sum)? {
        run(connection, "UPDATE copies SET used = ? WHERE id = ?", (used, id))?;
        return Ok(id);
    }
    let bytes = content.len();
    run(
        connection,
        "INSERT INTO copies (sha256, bytes, used) VALUES (?, ?, ?)",
        (sum, bytes, used),
    )?;
    let id = connection.last_insert_rowid();
    run(connection, "INSERT INTO contents VALUES (?, ?)", (id, content))?;
    Ok(id)
}

/// Keeps what a file holds now, and returns its checksum.
pub fn keep_file(connection: &Connection, path: &Path) -> Result<Checksum> {
    let unreadable = |error| FileError::io(path, "read", &error);
    if path.metadata().map_err(unreadable)?.len() > LARGEST_COPY {
        return Err(HistoryError::Full);
    }
    let content = std::fs::read(path).map_err(unreadable)?;
    let sum = checksum(&content);
    keep(connection, &sum, &content).map(|_| sum)
}

pub fn find(connection: &Connection, sum: &Checksum) -> Result<Option<CopyId>> {
    first(connection, "SELECT id FROM copies WHERE sha256 = ?", [sum])
}

/// A copy's content. SQLite does not notice a changed byte, so the checksum is tested.
pub fn content(connection: &Connection, id: CopyId) -> Result<Vec<u8>> {
    let content: Option<Vec<u8>> =
        first(connection, "SELECT content FROM contents WHERE copy = ?", [id])?;
    match content {
        Some(content) if find(connection, &checksum(&content))? == Some(id) => Ok(content),
        Some(_) => Err(HistoryError::Missing("its copy in the history is damaged".into())),
        None => Err(dropped()),
    }
}

/// Drops a schedule that a run has improved on, unless it is also something else.
pub fn drop_if_unused(connection: &Connection, id: CopyId) -> Result<()> {
    const DROP: &str = "DELETE FROM copies WHERE id = ?1
        AND NOT EXISTS (SELECT 1 FROM bests WHERE copy = ?1)
        AND NOT EXISTS (SELECT 1 FROM results WHERE copy = ?1)
        AND NOT EXISTS (SELECT 1 FROM changes WHERE old_state = sha256)";
    run(connection, DROP, [id]).map(drop)
}

pub fn dropped() -> HistoryError {
    HistoryError::Missing("the history no longer has its copy".into())
}

/// Drops the copies that were used longest ago until the history is within its cap, and says whether
/// it then is. It spares every best result, and what the operation `at_work` has replaced.
pub fn make_room(connection: &Connection, cap_bytes: u64, at_work: Option<i64>) -> Result<bool> {
    const DROP_OLDEST: &str = "DELETE FROM copies WHERE id = (
        SELECT id FROM copies
        WHERE id NOT IN (SELECT copy FROM bests)
            AND sha256 NOT IN (SELECT old_state FROM changes WHERE operation = ? AND old_state NOT NULL)
        ORDER BY used LIMIT 1)";
    while bytes_in_use(connection)? > cap_bytes {
        if run(connection, DROP_OLDEST, [at_work])? == 0 {
            return Ok(false);
        }
    }
    Ok(true)
}
