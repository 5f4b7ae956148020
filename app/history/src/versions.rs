//! Versions of a source, each with a result for some instances.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::PathBuf;

use bookscan_model::Submission;
use rusqlite::Connection;

use crate::copies::{self, CopyId};
use crate::database::{HistoryError, Result, all, first, now, optional_path, path_bytes, run};
use crate::handle::History;
use crate::records;
use crate::source::Source;
use crate::summary::InstanceSummary;

/// Names a version among those of all sources.
pub type VersionId = i64;

/// A run of a solver on a round, or a state of a folder.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Version {
    /// Later versions have higher ones.
    pub id: VersionId,
    /// What it is a version of.
    pub source: Source,
    /// Its place among the source's, from 1.
    pub number: u32,
    /// The user's name for it.
    pub name: Option<String>,
    /// How it came about.
    pub note: String,
    /// When it was made, as RFC 3339 in UTC.
    pub time: String,
    /// The same in the user's zone, to the minute.
    pub local_time: String,
    /// By the instances' names.
    pub results: Vec<VersionResult>,
}

impl Version {
    /// The user's name for it, or else `v7`.
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("v{}", self.number))
    }

    /// Its source and label.
    pub fn title(&self) -> String {
        format!("{} {}", self.source.name, self.label())
    }

    /// How many of its runs failed.
    pub fn failures(&self) -> usize {
        self.results.iter().filter(|result| result.kept.score.is_none()).count()
    }

    /// Its scores added up.
    pub fn total(&self) -> u64 {
        self.results.iter().filter_map(|result| result.kept.score).sum()
    }
}

/// What a version has for one instance.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct VersionResult {
    /// Identifies the instance.
    pub fingerprint: String,
    /// The name that the instance last had.
    pub instance: String,
    /// Where the instance was last seen.
    pub instance_path: Option<PathBuf>,
    /// The result.
    pub kept: Kept,
}

/// A result as the history has it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Kept {
    /// `None` for a run that failed.
    pub score: Option<u64>,
    /// [`Submission::digest`].
    pub digest: u64,
    /// Its content, unless the cap has dropped that.
    pub copy: Option<CopyId>,
    /// The file that it was, if it was one.
    pub path: Option<PathBuf>,
    /// Whether it is a file that bookscan put into the user's folder.
    pub is_ours: bool,
}

impl Kept {
    /// What [`Kept::from_row`] reads, from `results`.
    pub(crate) const COLUMNS: &str = "results.score, results.digest,
        (SELECT id FROM copies WHERE id = results.copy), results.path, results.is_ours";

    pub(crate) fn from_row(row: &rusqlite::Row, column: usize) -> rusqlite::Result<Self> {
        Ok(Self {
            score: row.get(column)?,
            digest: row.get::<_, i64>(column + 1)?.cast_unsigned(),
            copy: row.get(column + 2)?,
            path: optional_path(row, column + 3)?,
            is_ours: row.get(column + 4)?,
        })
    }

    pub(crate) fn put(
        &self,
        connection: &Connection,
        version: VersionId,
        fingerprint: &str,
    ) -> Result<()> {
        // SQLite's integers are signed.
        let (score, digest) = (self.score, self.digest.cast_signed());
        let path = self.path.as_deref().map(path_bytes);
        let row = (version, fingerprint, score, digest, self.copy, path, self.is_ours);
        run(connection, "INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?, ?, ?, ?)", row)
            .map(drop)
    }
}

/// A solver's latest result on each of some instances.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SolverResults {
    /// The solver.
    pub source: Source,
    /// The label and the note of the latest version among the results.
    pub latest: (String, String),
    /// By fingerprint.
    pub results: HashMap<String, Kept>,
}

pub(crate) fn add_version(
    connection: &Connection,
    source: &Source,
    note: &str,
) -> Result<VersionId> {
    const ADD: &str = "INSERT INTO versions (source, number, note, time)
        SELECT ?1, coalesce(max(number), 0) + 1, ?2, ?3 FROM versions WHERE source = ?1";
    run(connection, ADD, (source.find_or_add(connection)?, note, now()))?;
    Ok(connection.last_insert_rowid())
}

/// The version that a run of a solver on a round is making. It comes to be with its first result.
#[derive(Debug)]
pub struct RunVersion {
    history: History,
    source: Source,
    note: String,
    id: Option<VersionId>,
}

impl RunVersion {
    /// `note` says how the run was set up.
    pub fn new(history: &History, source: Source, note: String) -> Self {
        Self { history: history.clone(), source, note, id: None }
    }

    /// `None` until a result has been kept.
    pub fn id(&self) -> Option<VersionId> {
        self.id
    }

    /// Keeps a valid schedule with its score, or that the run failed, in place of what the version had
    /// for the instance. `origin` is its label if it is the best.
    pub fn record(
        &mut self,
        instance: &InstanceSummary,
        result: Option<(&Submission, u64)>,
        origin: &str,
    ) {
        let text = result.map(|(submission, _)| submission.to_bytes());
        let fingerprint = &instance.fingerprint;
        let id = self.history.remember(|connection| {
            // The history may have been cleared meanwhile.
            let version =
                match first(connection, "SELECT id FROM versions WHERE id = ?", [self.id])? {
                    Some(version) => version,
                    None => add_version(connection, &self.source, &self.note)?,
                };
            const EARLIER: &str =
                "SELECT copy FROM results WHERE version = ? AND fingerprint = ? AND copy NOT NULL";
            let earlier: Option<CopyId> = first(connection, EARLIER, (version, fingerprint))?;
            records::note_instance(connection, instance)?;
            let mut kept = Kept::default();
            if let Some(((submission, score), text)) = result.zip(text.as_ref()) {
                let copy = copies::keep(connection, &copies::checksum(text), text)?;
                records::offer(connection, fingerprint, copy, score, origin)?;
                kept = Kept {
                    score: Some(score),
                    digest: submission.digest(),
                    copy: Some(copy),
                    ..kept
                };
            }
            kept.put(connection, version, fingerprint)?;
            earlier.map_or(Ok(()), |copy| copies::drop_if_unused(connection, copy))?;
            Ok(version)
        });
        self.id = id.or(self.id);
    }
}

impl History {
    /// Every version, oldest first. Given fingerprints, only the results for those instances, and only
    /// the versions that have some.
    pub fn versions(&self, only: Option<&HashSet<String>>) -> Result<Vec<Version>> {
        const VERSIONS: &str =
            "SELECT versions.id, kind, key, sources.name, number, versions.name, note,
                strftime('%Y-%m-%dT%H:%M:%SZ', time / 1000, 'unixepoch'),
                strftime('%Y-%m-%d %H:%M', time / 1000, 'unixepoch', 'localtime')
            FROM versions JOIN sources ON sources.id = source";
        let results = format!(
            "SELECT version, fingerprint, name, instances.path, {} FROM results JOIN instances USING (fingerprint)",
            Kept::COLUMNS
        );
        let version = |row: &rusqlite::Row| {
            let version = Version {
                id: row.get(0)?,
                source: Source::from_row(row, 1)?,
                number: row.get(4)?,
                name: row.get(5)?,
                note: row.get(6)?,
                time: row.get(7)?,
                local_time: row.get(8)?,
                results: Vec::new(),
            };
            Ok((version.id, version))
        };
        let mut versions: BTreeMap<VersionId, Version> = self.read(|connection| {
            let mut versions = BTreeMap::from_iter(all(connection, VERSIONS, [], version)?);
            all(connection, &results, [], |row| {
                let fingerprint: String = row.get(1)?;
                let is_wanted = only.is_none_or(|only| only.contains(&fingerprint));
                if let Some(version) = versions.get_mut(&row.get(0)?).filter(|_| is_wanted) {
                    let (instance, instance_path) = (row.get(2)?, optional_path(row, 3)?);
                    let kept = Kept::from_row(row, 4)?;
                    version.results.push(VersionResult {
                        fingerprint,
                        instance,
                        instance_path,
                        kept,
                    });
                }
                Ok(())
            })?;
            Ok(versions)
        })?;
        versions.retain(|_, version| !version.results.is_empty());
        for version in versions.values_mut() {
            version.results.sort_by(|a, b| a.instance.cmp(&b.instance));
        }
        Ok(versions.into_values().collect())
    }

    /// The solvers that have results on some instances, the one that ran last first. One that has only ever failed, as a
    /// mistyped command does, is not among them.
    pub fn solver_results(&self, fingerprints: &[&str]) -> Vec<SolverResults> {
        let (mut solvers, scored) =
            (self.latest_of_solvers(fingerprints, true), self.solver_scores(fingerprints));
        solvers.retain(|solver| scored.iter().any(|one| one.source == solver.source));
        solvers
    }

    /// The same with each solver's latest run that did not fail.
    pub fn solver_scores(&self, fingerprints: &[&str]) -> Vec<SolverResults> {
        self.latest_of_solvers(fingerprints, false)
    }

    fn latest_of_solvers(&self, fingerprints: &[&str], with_failures: bool) -> Vec<SolverResults> {
        // With `max`, SQLite takes the other columns from the row that has the maximum.
        let latest = format!(
            "SELECT max(version), kind, key, sources.name, coalesce(versions.name, 'v' || number), note, {}
            FROM results JOIN versions ON versions.id = version JOIN sources ON sources.id = source
            WHERE fingerprint = ?1 AND kind IN ('command', 'algorithm') AND (score NOT NULL OR ?2)
            GROUP BY source",
            Kept::COLUMNS
        );
        let by_source: HashMap<Source, (VersionId, SolverResults)> = self.consult(|connection| {
            let mut by_source = HashMap::new();
            for &fingerprint in fingerprints {
                all(connection, &latest, (fingerprint, with_failures), |row| {
                    let (version, source): (VersionId, _) =
                        (row.get(0)?, Source::from_row(row, 1)?);
                    let none = SolverResults {
                        source: source.clone(),
                        latest: Default::default(),
                        results: HashMap::new(),
                    };
                    let (newest, solver) = by_source.entry(source).or_insert((0, none));
                    if version > *newest {
                        (*newest, solver.latest) = (version, (row.get(4)?, row.get(5)?));
                    }
                    solver.results.insert(fingerprint.into(), Kept::from_row(row, 6)?);
                    Ok(())
                })?;
            }
            Ok(by_source)
        });
        let mut solvers: Vec<_> = by_source.into_values().collect();
        solvers.sort_by_key(|&(newest, _)| std::cmp::Reverse(newest));
        solvers.into_iter().map(|(_, solver)| solver).collect()
    }

    /// Gives a version a name, or with an empty one takes its name away.
    pub fn name_version(&self, id: VersionId, name: &str) -> Result<()> {
        let name = Some(name.trim()).filter(|name| !name.is_empty());
        self.write(|connection| {
            const NAMESAKE: &str = "SELECT number FROM versions WHERE name = ?2 AND id != ?1 AND source = (SELECT source FROM versions WHERE id = ?1)";
            let is_number = |name: &&str| name.strip_prefix('v').unwrap_or(name).parse::<u64>().is_ok();
            if let Some(name) = name.filter(is_number) {
                return Err(HistoryError::Missing(format!("{name} would be taken for the number of a version; put a word in the name")));
            } else if let Some(number) = first::<u32>(connection, NAMESAKE, (id, name))? {
                return Err(HistoryError::Missing(format!("v{number} of the same source has that name already")));
            }
            match run(connection, "UPDATE versions SET name = ? WHERE id = ?", (name, id))? {
                0 => Err(HistoryError::Missing(format!("there is no version {id}"))),
                _ => Ok(()),
            }
        })
    }

    /// What a copy holds.
    pub fn content(&self, copy: Option<CopyId>) -> Result<Vec<u8>> {
        let content =
            self.read(|connection| copy.map(|copy| copies::content(connection, copy)).transpose())?;
        content.ok_or_else(copies::dropped)
    }
}
