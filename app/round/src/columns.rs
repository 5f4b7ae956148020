//! The scoreboard's columns: one for each folder, archive and solver.

use std::collections::HashMap;
use std::path::PathBuf;

use bookscan_history::{CopyId, Kept, SolverResults, Source};
use bookscan_model::table::{Cell, Table};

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
