//! Writes what is known of an instance: its name, its best schedule and its bound.

use std::path::Path;

use bookscan_files as files;
use rusqlite::Connection;

use crate::bound::UpperBound;
use crate::copies::{self, CopyId};
use crate::database::{Result, first, path_bytes, run};
use crate::store_import::StoreEntry;
use crate::summary::InstanceSummary;

/// Notes what an instance is called, and where it was last seen.
pub fn note_instance(connection: &Connection, instance: &InstanceSummary) -> Result<()> {
    let path = instance.path.as_deref().filter(|path| !files::is_stream(path)).map(files::absolute);
    note_name(connection, &instance.fingerprint, &instance.name, path.as_deref())
}

fn note_name(
    connection: &Connection,
    fingerprint: &str,
    name: &str,
    path: Option<&Path>,
) -> Result<()> {
    const NOTE: &str = "INSERT INTO instances (fingerprint, name, path) VALUES (?, ?, ?)
        ON CONFLICT DO UPDATE SET name = excluded.name, path = coalesce(excluded.path, path)";
    run(connection, NOTE, (fingerprint, name, path.map(path_bytes))).map(drop)
}

pub fn best_score(connection: &Connection, fingerprint: &str) -> Result<Option<u64>> {
    const BEST: &str = "SELECT score FROM bests WHERE fingerprint = ? AND score NOT NULL";
    first(connection, BEST, [fingerprint])
}

/// Makes a copy the instance's best, unless that scores as much already.
pub fn offer(
    connection: &Connection,
    fingerprint: &str,
    copy: CopyId,
    score: u64,
    label: &str,
) -> Result<()> {
    if Some(score) > best_score(connection, fingerprint)? {
        run(
            connection,
            "DELETE FROM bests WHERE fingerprint = ? AND score NOT NULL",
            [fingerprint],
        )?;
        let best = (fingerprint, copy, score, label);
        run(connection, "INSERT OR REPLACE INTO bests VALUES (?, ?, ?, ?)", best)?;
    }
    tighten(connection, fingerprint, None, "")
}

/// Keeps the tighter of two bounds, and neither if the best schedule beats it.
pub fn tighten(
    connection: &Connection,
    fingerprint: &str,
    bound: Option<u64>,
    proved_by: &str,
) -> Result<()> {
    const KEPT: &str = "SELECT bound FROM instances WHERE fingerprint = ? AND bound NOT NULL";
    let kept = first(connection, KEPT, [fingerprint])?;
    let reached =
        UpperBound::crude(u64::MAX).reaching(best_score(connection, fingerprint)?.unwrap_or(0));
    let tightest = reached.tightened(kept).tightened(bound).proved();
    if tightest != kept {
        let change = (tightest, tightest.map(|_| proved_by), fingerprint);
        run(
            connection,
            "UPDATE instances SET bound = ?, proved_by = ? WHERE fingerprint = ?",
            change,
        )?;
    }
    Ok(())
}

pub fn import(connection: &Connection, entry: &StoreEntry) -> Result<()> {
    let fingerprint = &entry.fingerprint;
    note_name(connection, fingerprint, &entry.name, entry.path.as_deref())?;
    if let Some(schedule) = &entry.schedule {
        let copy = copies::keep(connection, &copies::checksum(schedule), schedule)?;
        match entry.score {
            Some(score) => offer(connection, fingerprint, copy, score, &entry.label)?,
            None => {
                let unjudged = (fingerprint, copy, &entry.label);
                run(connection, "INSERT OR IGNORE INTO bests VALUES (?, ?, NULL, ?)", unjudged)?;
            }
        }
    }
    tighten(connection, fingerprint, entry.bound, entry.proved_by)
}
