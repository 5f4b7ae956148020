//! The scoreboard's columns: one for each folder, archive and solver.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use bookscan_files::{enclosing_archive, folder_of, name_of, real_path};
use bookscan_history::{CopyId, FolderVersion, Kept, SolverResults, Source};
use bookscan_model::table::{Cell, Table};

use crate::names::{is_copy, last_parts, sorting_key, tell_apart};
use crate::scoreboard::{Row, SubmissionFile};

/// One source's results on the round.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Column {
    /// Whose they are.
    pub source: Source,
    /// The source's name; for what a folder held before bookscan wrote there, with `(yours)`.
    pub name: String,
    /// The label of the source's latest version, if the history has one.
    pub version: Option<String>,
    /// A sentence that says what the column holds.
    pub description: String,
    /// By fingerprint.
    pub results: HashMap<String, ColumnResult>,
}

/// What a source has for one instance.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ColumnResult {
    /// `None` if its files are invalid, or its run failed.
    pub score: Option<u64>,
    /// Its best file, if that is on disk now.
    pub file: Option<PathBuf>,
    /// How many files it has for the instance.
    pub files: usize,
    /// Otherwise, the schedule in the history.
    pub copy: Option<CopyId>,
    /// The digest of the schedule.
    pub digest: u64,
}

impl From<&Kept> for ColumnResult {
    fn from(kept: &Kept) -> Self {
        Self { score: kept.score, copy: kept.copy, digest: kept.digest, ..Self::default() }
    }
}

impl Column {
    /// The score for an instance.
    pub fn score(&self, fingerprint: &str) -> Option<u64> {
        self.results.get(fingerprint)?.score
    }

    /// The scores for some instances, added up.
    pub fn total<'a>(&self, fingerprints: impl IntoIterator<Item = &'a str>) -> u64 {
        fingerprints.into_iter().filter_map(|fingerprint| self.score(fingerprint)).sum()
    }

    pub(crate) fn of_solver(
        SolverResults { source, latest: (label, note), results }: SolverResults,
    ) -> Self {
        Self {
            name: source.name.clone(),
            description: format!(
                "The latest result of {} on each instance. Its last run was {label}: {note}.",
                source.name
            ),
            source,
            version: Some(label),
            results: results
                .iter()
                .map(|(fingerprint, kept)| (fingerprint.clone(), kept.into()))
                .collect(),
        }
    }
}

/// Adds each source to a table that has a row for each of some instances, and then one for the total.
pub fn add_source_columns<'a>(
    table: &mut Table,
    columns: &[Column],
    fingerprints: impl Iterator<Item = &'a str> + Clone,
) {
    for column in columns {
        let scores = fingerprints.clone().map(|fingerprint| Cell::from(column.score(fingerprint)));
        table.add_column(&column.name, scores.chain([column.total(fingerprints.clone()).into()]));
    }
}

/// The submissions that lie directly in one folder.
pub(crate) struct Folder<'a> {
    pub source: Source,
    /// For each instance that has any: its files, the best first.
    pub files: Vec<(&'a Row, Vec<&'a SubmissionFile>)>,
}

impl Folder<'_> {
    /// Its column, after one for the user's own results if bookscan has written over some.
    pub fn columns(&self, history: FolderVersion) -> Vec<Column> {
        let place = self.source.place.clone().unwrap_or_default();
        let result = |(row, files): &(&Row, Vec<&SubmissionFile>)| {
            let (score, file) =
                (files[0].is_valid.then_some(files[0].score), Some(files[0].path.clone()));
            (
                row.instance.fingerprint.clone(),
                ColumnResult {
                    score,
                    file,
                    files: files.len(),
                    copy: None,
                    digest: files[0].digest,
                },
            )
        };
        let now = Column {
            source: self.source.clone(),
            name: self.source.name.clone(),
            version: Some(history.label).filter(|label| !label.is_empty()),
            description: format!("The best valid file for each instance in {}.", place.display()),
            results: self.files.iter().map(result).collect(),
        };
        let own = now.results.iter().filter_map(|(fingerprint, result)| {
            let own = match history.displaced.get(fingerprint) {
                Some(own) => own.as_ref()?.into(),
                None => result.clone(),
            };
            Some((fingerprint.clone(), own))
        });
        let own = Column {
            name: format!("{} (yours)", now.name),
            version: None,
            description: format!(
                "Your own last results in {}, without the files that bookscan wrote there.",
                place.display()
            ),
            results: own.collect(),
            source: now.source.clone(),
        };
        let differs = !own.results.is_empty() && own.results != now.results;
        differs.then_some(own).into_iter().chain([now]).collect()
    }
}

/// The folders of the rows' files, by name.
pub(crate) fn folders_of(rows: &[Row]) -> Vec<Folder<'_>> {
    let (mut places, mut by_place) =
        (HashMap::new(), BTreeMap::<PathBuf, BTreeMap<usize, Vec<_>>>::new());
    for (index, row) in rows.iter().enumerate() {
        for file in &row.submissions {
            let place =
                places.entry(folder_of(&file.path)).or_insert_with_key(|folder| real_path(folder));
            by_place.entry(place.clone()).or_default().entry(index).or_default().push(file);
        }
    }
    let mut names: Vec<String> = by_place
        .keys()
        .map(|place| short_name(place, |parent| by_place.contains_key(parent)))
        .collect();
    tell_apart(names.iter_mut().zip(by_place.keys().map(PathBuf::as_path)).collect());
    let folders = by_place.into_iter().zip(names).map(|((place, files), name)| {
        let files = files.into_iter().map(|(index, mut files)| {
            files.sort_by_cached_key(|file| {
                (!file.is_valid, std::cmp::Reverse(file.score), is_copy(&file.path))
            });
            (&rows[index], files)
        });
        Folder { source: Source::of_folder(&place, name), files: files.collect() }
    });
    let mut folders: Vec<Folder> = folders.collect();
    folders.sort_by_cached_key(|folder| sorting_key(&folder.source.name));
    folders
}

/// A folder's name, after that of the archive or the source that it lies in.
fn short_name(place: &Path, is_source: impl Fn(&Path) -> bool) -> String {
    match enclosing_archive(place).and_then(|archive| place.strip_prefix(archive).ok()) {
        Some(inner) => last_parts(place, inner.iter().count() + 1),
        None if place.parent().is_some_and(is_source) => last_parts(place, 2),
        None => name_of(place),
    }
}
