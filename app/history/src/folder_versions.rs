//! Turns what a scan finds in a folder into that folder's versions.
//!
//! A version has the folder's best valid file for each instance. A scan may see only a part of the
//! folder, so what it did not look at is carried over from the version before.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use bookscan_files::{self as files, Stamp};
use rusqlite::Connection;

use crate::database::{Result, all, first, milliseconds, now, path_bytes, run};
use crate::handle::History;
use crate::source::Source;
use crate::summary::InstanceSummary;
use crate::versions::{Kept, VersionId, add_version};
use crate::{copies, records};

/// A program that writes one instance's file after another makes one version, if it pauses no longer.
const BETWEEN_FILES: Duration = Duration::from_secs(60);
/// So does one that rewrites a file as it improves. Editing and running it again takes longer.
const BETWEEN_REWRITES: Duration = Duration::from_secs(2);
const SAVED_BY_BOOKSCAN: &str = "with files that bookscan wrote";
const PUT_BACK: &str = "your own results, written back by bookscan";

/// A folder's best valid file for an instance.
#[derive(Debug)]
pub struct ScannedFile<'a> {
    /// The instance.
    pub instance: &'a InstanceSummary,
    /// The file.
    pub path: &'a Path,
    /// Its score.
    pub score: u64,
    /// The digest of what was scored.
    pub digest: u64,
    /// That of the file, or of its archive, when it was scored.
    pub stamp: Option<Stamp>,
}

/// What a scan found in one folder.
#[derive(Debug)]
pub struct FolderScan<'a> {
    /// The folder.
    pub source: Source,
    /// At most one for each instance.
    pub files: Vec<ScannedFile<'a>>,
    /// The names of all its submissions that were judged, valid or not.
    pub judged: HashSet<&'a std::ffi::OsStr>,
}

/// What the history adds to a folder's column on the scoreboard.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FolderVersion {
    /// That of its latest version.
    pub label: String,
    /// By fingerprint: the instances whose file bookscan wrote, each with the user's own last result.
    pub displaced: HashMap<String, Option<Kept>>,
}

/// The versions that one watcher has lately made, which further changes may still join.
#[derive(Debug, Default)]
pub struct Bursts(HashMap<Source, Burst>);

#[derive(Debug, Clone)]
struct Burst {
    version: VersionId,
    /// The version's. A program's files never join what bookscan wrote, nor the other way round.
    note: &'static str,
    changed_at: Instant,
    /// Fingerprints.
    changed: HashSet<String>,
    /// A source's first version may be finished work that was only just opened, so no rewrite joins it.
    is_first: bool,
}

#[derive(Default)]
struct Latest {
    id: Option<VersionId>,
    is_named: bool,
    /// Whether bookscan wrote its files.
    is_written: bool,
    time: i64,
    results: BTreeMap<String, Kept>,
}

/// How a scan differs from the latest version.
struct Difference<'a> {
    changed: Vec<&'a ScannedFile<'a>>,
    /// Fingerprints.
    gone: Vec<String>,
    /// Files that are as they were, but beat the history's best, as they do after it is cleared.
    unremembered: Vec<&'a ScannedFile<'a>>,
}

impl Difference<'_> {
    fn is_none(&self) -> bool {
        self.changed.is_empty() && self.gone.is_empty() && self.unremembered.is_empty()
    }
}

impl History {
    /// Makes a version of each folder that has changed, and describes each folder's latest.
    pub fn note_folders(&self, scans: &[FolderScan], bursts: &mut Bursts) -> Vec<FolderVersion> {
        let is_known = |connection: &Connection| {
            for scan in scans {
                if !difference(connection, scan, &latest(connection, &scan.source)?)?.is_none() {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        if !scans.is_empty() && !self.consult(is_known) {
            let record_all = |connection: &Connection| -> Result<Vec<Option<Burst>>> {
                scans
                    .iter()
                    .map(|scan| record(connection, scan, bursts.0.get(&scan.source)))
                    .collect()
            };
            for (scan, burst) in scans.iter().zip(self.remember(record_all).unwrap_or_default()) {
                bursts.0.extend(burst.map(|burst| (scan.source.clone(), burst)));
            }
        }
        let mut described: Vec<FolderVersion> = self
            .consult(|connection| scans.iter().map(|scan| describe(connection, scan)).collect());
        described.resize(scans.len(), FolderVersion::default());
        described
    }
}

fn latest(connection: &Connection, source: &Source) -> Result<Latest> {
    const VERSION: &str = "SELECT id, name NOT NULL, time, note != '' FROM versions WHERE source = ? ORDER BY number DESC LIMIT 1";
    let version = |row: &rusqlite::Row| {
        Ok(Latest {
            id: row.get(0)?,
            is_named: row.get(1)?,
            time: row.get(2)?,
            is_written: row.get(3)?,
            results: BTreeMap::new(),
        })
    };
    let latest =
        all(connection, VERSION, [source.find(connection)?], version)?.pop().unwrap_or_default();
    let results = format!("SELECT fingerprint, {} FROM results WHERE version = ?", Kept::COLUMNS);
    let results =
        all(connection, &results, [latest.id], |row| Ok((row.get(0)?, Kept::from_row(row, 1)?)))?;
    Ok(Latest { results: results.into_iter().collect(), ..latest })
}

fn difference<'a>(
    connection: &Connection,
    scan: &'a FolderScan,
    latest: &Latest,
) -> Result<Difference<'a>> {
    let is_out_of_sight = |kept: &Kept| {
        kept.path.as_deref().is_some_and(|path| {
            !scan.judged.contains(path.file_name().unwrap_or_default()) && on_disk(path).exists()
        })
    };
    let (mut changed, mut unremembered) = (Vec::new(), Vec::new());
    for file in &scan.files {
        let fingerprint = &file.instance.fingerprint;
        match latest.results.get(fingerprint) {
            Some(kept)
                if kept.digest == file.digest
                    || (kept.score >= Some(file.score) && is_out_of_sight(kept)) =>
            {
                if Some(file.score) > records::best_score(connection, fingerprint)? {
                    unremembered.push(file);
                }
            }
            _ => changed.push(file),
        }
    }
    let seen: HashSet<&String> = scan.files.iter().map(|file| &file.instance.fingerprint).collect();
    let gone =
        latest.results.iter().filter(|(one, kept)| !seen.contains(one) && !is_out_of_sight(kept));
    Ok(Difference {
        changed,
        gone: gone.map(|(fingerprint, _)| fingerprint.clone()).collect(),
        unremembered,
    })
}

/// Returns the burst that further changes may join.
fn record(
    connection: &Connection,
    scan: &FolderScan,
    burst: Option<&Burst>,
) -> Result<Option<Burst>> {
    let latest = latest(connection, &scan.source)?;
    let Difference { changed, gone, unremembered } = difference(connection, scan, &latest)?;
    for file in unremembered {
        keep_file(connection, &scan.source, file)?;
    }
    let mut fresh = Vec::new();
    for file in changed {
        fresh.extend(keep_file(connection, &scan.source, file)?.map(|kept| (file, kept)));
    }
    if fresh.is_empty() && gone.is_empty() {
        return Ok(None);
    }
    let note = note_for(connection, fresh.iter().map(|(_, kept)| kept), latest.time)?;
    let before = |file: &ScannedFile| latest.results.get(&file.instance.fingerprint);

    // These were there all along, and have only now been opened.
    let is_wider_view = gone.is_empty()
        && fresh.iter().all(|(file, _)| before(file).is_none() && written_at(file) < latest.time);
    let is_same_write = gone.is_empty() && continues_write(connection, &fresh, &latest)?;
    let joined = burst.filter(|burst| {
        let continues = |(file, kept): &(&ScannedFile, Kept)| match burst
            .changed
            .contains(&file.instance.fingerprint)
        {
            true => {
                !burst.is_first
                    && burst.changed_at.elapsed() < BETWEEN_REWRITES
                    && before(file).is_some_and(|before| before.score < kept.score)
            }
            false => burst.changed_at.elapsed() < BETWEEN_FILES,
        };
        Some(burst.version) == latest.id
            && !latest.is_named
            && burst.note == note
            && !gone.iter().any(|one| burst.changed.contains(one))
            && fresh.iter().all(continues)
    });
    let version = match latest.id {
        Some(version) if is_wider_view => version,
        Some(version) if joined.is_some() || is_same_write => {
            run(connection, "UPDATE versions SET time = ? WHERE id = ?", (now(), version))?;
            version
        }
        _ => {
            let version = add_version(connection, &scan.source, note)?;
            latest.results.iter().try_for_each(|(one, kept)| kept.put(connection, version, one))?;
            version
        }
    };
    for fingerprint in &gone {
        run(
            connection,
            "DELETE FROM results WHERE version = ? AND fingerprint = ?",
            (version, fingerprint),
        )?;
    }
    fresh
        .iter()
        .try_for_each(|(file, kept)| kept.put(connection, version, &file.instance.fingerprint))?;

    // Files that were written well before they were seen are not being written now.
    let is_live = fresh
        .iter()
        .any(|(file, _)| now() - written_at(file) < BETWEEN_REWRITES.as_millis() as i64);
    let mut changed = joined.map(|burst| burst.changed.clone()).unwrap_or_default();
    changed.extend(fresh.iter().map(|(file, _)| file.instance.fingerprint.clone()));
    let is_first = joined.map_or(latest.id.is_none(), |burst| burst.is_first);
    let is_burst = is_live && !is_wider_view;
    Ok(is_burst.then(|| Burst { version, note, changed_at: Instant::now(), changed, is_first }))
}

/// Whether these files are the rest of what bookscan was writing when the latest version was made. A
/// window may see a command's first files, and the command itself its last.
fn continues_write(
    connection: &Connection,
    fresh: &[(&ScannedFile, Kept)],
    latest: &Latest,
) -> Result<bool> {
    const IS_OF_IT: &str = "SELECT 1 FROM changes JOIN operations ON operations.id = operation
        WHERE path = ? AND time < ? AND new_state = (SELECT sha256 FROM copies WHERE id = ?)
        AND operation = (SELECT max(id) FROM operations)";
    for (_, kept) in fresh {
        let path = files::real_path(kept.path.as_deref().unwrap_or(Path::new("")));
        if first::<bool>(connection, IS_OF_IT, (path_bytes(&path), latest.time, kept.copy))?
            .is_none()
        {
            return Ok(false);
        }
    }
    Ok(latest.is_written && !latest.is_named)
}

/// Says who wrote the files that have changed `since` a time.
fn note_for<'a>(
    connection: &Connection,
    fresh: impl Iterator<Item = &'a Kept>,
    since: i64,
) -> Result<&'static str> {
    const IS_PUT_BACK: &str = "SELECT 1 FROM changes JOIN operations ON operations.id = operation
        WHERE path = ? AND time >= ? AND new_state = (SELECT sha256 FROM copies WHERE id = ?)";
    let mut note = "";
    for kept in fresh {
        let path = files::real_path(kept.path.as_deref().unwrap_or(Path::new("")));
        if kept.is_ours {
            return Ok(SAVED_BY_BOOKSCAN);
        } else if first::<bool>(connection, IS_PUT_BACK, (path_bytes(&path), since, kept.copy))?
            .is_some()
        {
            note = PUT_BACK;
        }
    }
    Ok(note)
}

/// Copies a file, and offers it as the best. One that has changed since it was judged is left to the
/// scan that the change brings.
fn keep_file(connection: &Connection, source: &Source, file: &ScannedFile) -> Result<Option<Kept>> {
    let is_unchanged = || Stamp::of(on_disk(file.path)) == file.stamp;
    let content = files::read(file.path).ok();
    let Some(content) =
        content.filter(|bytes| bytes.len() as u64 <= copies::LARGEST_COPY && is_unchanged())
    else {
        return Ok(None);
    };
    let (sum, name) = (copies::checksum(&content), files::name_of(file.path));
    let copy = copies::keep(connection, &sum, &content)?;
    records::note_instance(connection, file.instance)?;
    records::offer(connection, &file.instance.fingerprint, copy, file.score, &name)?;

    let path: PathBuf =
        source.place.clone().unwrap_or_default().join(file.path.file_name().unwrap_or_default());
    // What bookscan writes for the user's own program, or puts back, stays the user's.
    const IS_OURS: &str = "SELECT EXISTS (SELECT 1 FROM changes JOIN operations ON operations.id = operation
            WHERE path = ?1 AND new_state = ?2 AND NOT is_undo)
        AND NOT EXISTS (SELECT 1 FROM results JOIN versions ON versions.id = version JOIN sources ON sources.id = source
            WHERE copy = ?3 AND NOT is_ours AND (kind = 'command' OR results.path = ?1))";
    let is_ours = first(connection, IS_OURS, (path_bytes(&files::real_path(&path)), sum, copy))?
        .unwrap_or(false);
    Ok(Some(Kept {
        score: Some(file.score),
        digest: file.digest,
        copy: Some(copy),
        path: Some(path),
        is_ours,
    }))
}

fn describe(connection: &Connection, scan: &FolderScan) -> Result<FolderVersion> {
    let (latest, source) = (latest(connection, &scan.source)?, scan.source.find(connection)?);
    let own_last = format!(
        "SELECT {} FROM results JOIN versions ON versions.id = version
        WHERE source = ? AND fingerprint = ? AND NOT is_ours ORDER BY version DESC LIMIT 1",
        Kept::COLUMNS
    );
    let mut displaced = HashMap::new();
    for (fingerprint, _) in latest.results.into_iter().filter(|(_, kept)| kept.is_ours) {
        let own =
            all(connection, &own_last, (source, &fingerprint), |row| Kept::from_row(row, 0))?.pop();
        displaced.insert(fingerprint, own);
    }
    const LABEL: &str = "SELECT coalesce(name, 'v' || number) FROM versions WHERE id = ?";
    Ok(FolderVersion {
        label: first(connection, LABEL, [latest.id])?.unwrap_or_default(),
        displaced,
    })
}

fn on_disk(path: &Path) -> &Path {
    files::enclosing_archive(path).unwrap_or(path)
}

fn written_at(file: &ScannedFile) -> i64 {
    file.stamp.and_then(|stamp| stamp.modified()).map_or(i64::MAX, milliseconds)
}
