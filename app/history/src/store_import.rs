//! Reads the store of release 1.1: a folder with `FINGERPRINT.txt`, a schedule, and `FINGERPRINT.ron`,
//! what is known of it. The files stay, since that release may still be in use, and an entry that it
//! changes is read again.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use bookscan_files::{self as files, FileError};
use bookscan_model::read::listed_sections;
use rusqlite::Connection;
use serde::Deserialize;

use crate::database::{Result, all, first, milliseconds, run};

const STORE_VERSION: u32 = 1;
const PROVED_BY: &str = "1.1.0";
const FINGERPRINT_DIGITS: usize = 16;
/// The label of a schedule whose record was lost.
const UNKNOWN_ORIGIN: &str = "an earlier run";

#[derive(Default, Deserialize)]
#[serde(default)]
struct Record {
    version: u32,
    name: String,
    path: Option<PathBuf>,
    bound: Option<u64>,
    claims: Vec<Claim>,
}

#[derive(Deserialize)]
struct Claim {
    score: u64,
    label: String,
    /// The schedule's digest, exclusive-or the score.
    seal: u64,
}

/// What the store had for one instance.
pub struct StoreEntry {
    pub fingerprint: String,
    pub name: String,
    pub path: Option<PathBuf>,
    pub bound: Option<u64>,
    pub proved_by: &'static str,
    pub schedule: Option<Vec<u8>>,
    /// `None` if the record does not vouch for this very schedule.
    pub score: Option<u64>,
    pub label: String,
}

/// The fingerprints of the entries that are new or have changed since they were imported.
pub fn waiting(connection: &Connection, store: &Path) -> Result<Vec<String>> {
    let names = fs::read_dir(store).into_iter().flatten().flatten().map(|entry| entry.file_name());
    let fingerprints: BTreeSet<String> = names
        .filter_map(|name| {
            let (stem, extension) = name.to_str()?.split_once('.')?;
            let is_fingerprint = stem.len() == FINGERPRINT_DIGITS
                && stem.bytes().all(|digit| digit.is_ascii_hexdigit());
            (is_fingerprint && matches!(extension, "ron" | "txt")).then(|| stem.to_owned())
        })
        .collect();
    let mut waiting = Vec::new();
    for fingerprint in fingerprints {
        let imported: Option<String> =
            first(connection, "SELECT state FROM imports WHERE fingerprint = ?", [&fingerprint])?;
        if imported != Some(state_of(store, &fingerprint)) {
            waiting.push(fingerprint);
        }
    }
    Ok(waiting)
}

/// Reads an entry, and notes that it has been read.
pub fn take(
    connection: &Connection,
    store: &Path,
    fingerprint: String,
) -> Result<Option<StoreEntry>> {
    let [record, schedule] = files_of(store, &fingerprint).map(|path| fs::read(path).ok());
    let record: Record =
        record.and_then(|bytes| ron::de::from_bytes(&bytes).ok()).unwrap_or_default();
    if record.version > STORE_VERSION {
        return Ok(None);
    }
    let state = state_of(store, &fingerprint);
    run(connection, "INSERT OR REPLACE INTO imports VALUES (?, ?)", (&fingerprint, state))?;
    let digest = schedule.as_deref().map(|bytes| listed_sections(bytes).digest());
    let claim = record.claims.into_iter().find(|claim| Some(claim.seal ^ claim.score) == digest);
    Ok(Some(StoreEntry {
        name: if record.name.is_empty() { fingerprint.clone() } else { record.name },
        fingerprint,
        path: record.path,
        bound: record.bound,
        proved_by: PROVED_BY,
        schedule,
        score: claim.as_ref().map(|claim| claim.score),
        label: claim.map_or(UNKNOWN_ORIGIN.into(), |claim| claim.label),
    }))
}

/// Deletes the files of the entries that were imported, and no others.
pub fn remove_imported(connection: &Connection, store: &Path) -> Result<()> {
    let read = |row: &rusqlite::Row| Ok((row.get::<_, String>(0)?, row.get::<_, String>(1)?));
    for (fingerprint, state) in all(connection, "SELECT fingerprint, state FROM imports", [], read)?
    {
        let [record, schedule] = files_of(store, &fingerprint);
        // Without a record, a file of that name need not be bookscan's.
        if state == state_of(store, &fingerprint) && record.exists() {
            for path in [schedule, record].iter().filter(|path| path.exists()) {
                fs::remove_file(path).map_err(|error| FileError::io(path, "remove", &error))?;
            }
        }
    }
    Ok(())
}

fn files_of(store: &Path, fingerprint: &str) -> [PathBuf; 2] {
    ["ron", "txt"].map(|extension| store.join(fingerprint).with_extension(extension))
}

/// The sizes and times of an entry's files.
fn state_of(store: &Path, fingerprint: &str) -> String {
    let state = |path: PathBuf| {
        let found = fs::metadata(&path).ok()?;
        Some(format!(
            "{} {} {};",
            files::name_of(&path),
            found.len(),
            milliseconds(found.modified().ok()?)
        ))
    };
    files_of(store, fingerprint).into_iter().filter_map(state).collect()
}
