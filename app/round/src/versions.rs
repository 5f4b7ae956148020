//! Lists versions, compares two, and puts one's submissions back.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use bookscan_files::{self as files, FileError};
use bookscan_history::{
    CopyId, History, HistoryError, Operation, Version, VersionResult, check_submission_output,
};
use bookscan_model::table::{Cell, Table};
use bookscan_model::{counted, grouped, signed};

use crate::names::{sorting_key, tell_apart};

/// [`History::versions`], with one name for each folder that tells it from the others.
pub fn list(
    history: &History,
    only: Option<&HashSet<String>>,
) -> Result<Vec<Version>, HistoryError> {
    let mut versions = history.versions(only)?;
    let sources = versions.iter().map(|version| &version.source);
    let mut names: HashMap<PathBuf, String> =
        sources.filter_map(|source| Some((source.place.clone()?, source.name.clone()))).collect();
    tell_apart(names.iter_mut().map(|(place, name)| (name, place.as_path())).collect());
    for source in versions.iter_mut().map(|version| &mut version.source) {
        if let Some(name) = source.place.as_ref().and_then(|place| names.get(place)) {
            source.name.clone_from(name);
        }
    }
    Ok(versions)
}

/// For each version, the index of the one before it of the same source. One with a failed run is passed
/// over, since mending a crash would pass for a gain.
pub fn predecessors(versions: &[Version]) -> Vec<Option<usize>> {
    let mut latest = HashMap::new();
    versions
        .iter()
        .enumerate()
        .map(|(index, version)| match version.failures() {
            0 => latest.insert(&version.source, index),
            _ => latest.get(&version.source).copied(),
        })
        .collect()
}

/// One instance in two versions.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InstanceChange {
    /// Identifies the instance.
    pub fingerprint: String,
    /// Its name.
    pub instance: String,
    /// Its score in the first version, if that has one.
    pub from: Option<u64>,
    /// Its score in the second.
    pub to: Option<u64>,
    /// What it gained. A missing file counts as 0; a solver's missing or failed run cannot be compared.
    pub gain: Option<i64>,
}

/// Which instances rose and which fell from one version to another.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Comparison {
    /// The versions' titles.
    pub titles: [String; 2],
    /// By the instances' names.
    pub changes: Vec<InstanceChange>,
}

impl Comparison {
    /// Compares two versions, of one source or of two.
    pub fn new(from: &Version, to: &Version) -> Self {
        let changes = paired(from, to).map(|(result, [before, after], gain)| InstanceChange {
            fingerprint: result.fingerprint.clone(),
            instance: result.instance.clone(),
            from: before,
            to: after,
            gain,
        });
        let mut changes: Vec<InstanceChange> = changes.collect();
        changes.sort_by_cached_key(|change| sorting_key(&change.instance));
        Self { titles: [from.title(), to.title()], changes }
    }

    /// [`Comparison::gain`] alone, which is quicker.
    pub fn gain_between(from: &Version, to: &Version) -> Option<i64> {
        paired(from, to).filter_map(|(_, _, gain)| gain).reduce(|sum, gain| sum + gain)
    }

    /// What the total gained on the instances that can be compared; `None` if there are none.
    pub fn gain(&self) -> Option<i64> {
        self.changes.iter().filter_map(|change| change.gain).reduce(|sum, gain| sum + gain)
    }

    /// The instance that fell most, with its loss.
    pub fn worst_fall(&self) -> Option<(&str, u64)> {
        let worst = self
            .changes
            .iter()
            .filter(|change| change.gain.is_some_and(i64::is_negative))
            .min_by_key(|change| change.gain)?;
        Some((&worst.instance, worst.gain?.unsigned_abs()))
    }

    /// The answer in one sentence.
    pub fn sentence(&self) -> String {
        let [from, to] = &self.titles;
        let Some(gain) = self.gain() else {
            return format!("{to} and {from} have no instance in common.");
        };
        let count = |test: fn(i64) -> bool| {
            self.changes.iter().filter(|change| change.gain.is_some_and(test)).count()
        };
        let (rose, fell, compared) =
            (count(i64::is_positive), count(i64::is_negative), count(|_| true));
        let verdict = match gain {
            0 => "the same as".into(),
            1.. => format!("{} more than", grouped(gain)),
            _ => format!("{} less than", grouped(-gain)),
        };
        let scope = match compared < self.changes.len() {
            true => format!(" on the {} that both have", counted(compared, "instance")),
            false => String::new(),
        };
        let risen = if rose == 0 { "none".into() } else { grouped(rose) };
        let detail = match self.worst_fall() {
            Some((name, loss)) if fell == 1 => {
                format!("{risen} rose, and {name} fell by {}", grouped(loss))
            }
            Some((name, loss)) => format!(
                "{risen} rose and {} fell, {name} most ({})",
                grouped(fell),
                signed(-(loss as i64))
            ),
            None if rose > 0 => format!("{} rose, and none fell", counted(rose, "instance")),
            None => "no score changed".into(),
        };
        format!("{to} scores {verdict} {from}{scope}: {detail}.")
    }

    /// A row for each instance.
    pub fn table(&self) -> Table {
        let column = |cell: fn(&InstanceChange) -> Cell| self.changes.iter().map(cell);
        let mut table = Table::new(
            &["instance"],
            column(|change| Cell::text(&change.instance)).map(|cell| vec![cell]),
        );
        table.add_column(&self.titles[0], column(|change| change.from.into()));
        table.add_column(&self.titles[1], column(|change| change.to.into()));
        table.add_column("change", column(|change| change.gain.map_or(Cell::Empty, Cell::Change)));
        table
    }
}

/// Each instance of either version, with its two scores and its gain.
fn paired<'a>(
    from: &'a Version,
    to: &'a Version,
) -> impl Iterator<Item = (&'a VersionResult, [Option<u64>; 2], Option<i64>)> {
    let mut by_instance = BTreeMap::new();
    for (side, version) in [from, to].into_iter().enumerate() {
        for result in &version.results {
            by_instance.entry(&result.fingerprint).or_insert((result, [None; 2])).1[side] =
                Some(result.kept.score);
        }
    }
    let points = |version: &Version, result: Option<Option<u64>>| {
        result.flatten().or(version.source.kind.has_files().then_some(0)).map(u64::cast_signed)
    };
    by_instance.into_values().map(move |(result, [before, after])| {
        let gain = points(to, after).zip(points(from, before)).map(|(to, from)| to - from);
        (result, [before.flatten(), after.flatten()], gain)
    })
}

/// One submission of a version, and where it would go.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Restoration {
    /// The instance's name.
    pub instance: String,
    /// Identifies the instance.
    pub fingerprint: String,
    /// The submission's score.
    pub score: u64,
    /// Where it goes.
    pub path: PathBuf,
    copy: Option<CopyId>,
}

/// Where a version's submissions would go: where they were, or else into `folder`. `None` if that
/// is needed and not given, as for a solver's version or an archive's.
pub fn plan_restoring(version: &Version, folder: Option<&Path>) -> Option<Vec<Restoration>> {
    let mut taken = HashSet::new();
    let scored = version.results.iter().filter_map(|result| Some((result, result.kept.score?)));
    let plan = scored.map(|(result, score)| {
        let original = result.kept.path.as_deref();
        let path = match folder {
            None => original.filter(|path| !files::is_in_archive(path))?.to_owned(),
            Some(folder) => {
                let stem = files::stem(&result.instance).replace(['/', '\\', ':'], "_");
                let name = original.map_or(format!("{stem}.out"), files::name_of);
                let name = name.strip_suffix(".gz").unwrap_or(&name);
                // Two instances may have had one name.
                let is_free = taken.insert(name.to_lowercase());
                folder.join(if is_free {
                    name.into()
                } else {
                    format!("{}-{name}", result.fingerprint)
                })
            }
        };
        let (instance, fingerprint) = (result.instance.clone(), result.fingerprint.clone());
        Some(Restoration { instance, fingerprint, score, path, copy: result.kept.copy })
    });
    plan.collect()
}

impl Restoration {
    /// Whether the file is the submission already.
    pub fn is_in_place(&self, history: &History) -> bool {
        files::read(&self.path)
            .is_ok_and(|there| history.content(self.copy).is_ok_and(|kept| kept == there))
    }

    /// Writes the submission as it was, byte for byte, over anything but an instance.
    pub fn carry_out(&self, history: &History, operation: &Operation) -> Result<(), FileError> {
        let content =
            history.content(self.copy).map_err(|cause| FileError::new(&self.path, cause))?;
        operation.create_folder(files::folder_of(&self.path))?;
        check_submission_output(&self.path, &[])?;
        operation.write_bytes(&self.path, content)
    }
}
