//! Groups the scoreboard's files by their folders, and makes each folder's columns.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use bookscan_files::{enclosing_archive, folder_of, is_experiment, name_of, real_path};
use bookscan_history::{FolderVersion, Source};

use crate::columns::{Column, ColumnResult};
use crate::names::{is_copy, last_parts, sorting_key, tell_apart};
use crate::scoreboard::{Row, SubmissionFile};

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
    // An experiment's runs are the work of several solvers, so their folder is no source.
    by_place.retain(|place, _| !place.parent().is_some_and(is_experiment));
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
