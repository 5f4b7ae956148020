//! Where each instance's submission is saved: in its own file, or under a name like its neighbours'.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use bookscan_model::files::{enclosing_zip, is_in_archive};

use crate::names::{self, Name};
use crate::pattern::Pattern;
use crate::scoreboard::{Row, SubmissionFile};
use crate::summary::InstanceSummary;

/// Submissions go beside a folder with one of these names, and not into it.
const INPUT_FOLDERS: [&str; 6] = ["data", "in", "input", "inputs", "instance", "instances"];
const OUTPUT_FOLDER: &str = "output";
const EXTENSION: &str = "out";

/// Hands out one path for each row.
#[derive(Debug, Clone)]
pub struct Outputs {
    chosen_folder: Option<PathBuf>,
    /// The chosen folder, or else the one with most submissions.
    usual_folder: Option<PathBuf>,
    /// For a generated instance, which has no folder of its own.
    spare_folder: Option<PathBuf>,
    /// Those of the usual folder, commonest first, and among equals the plainest.
    patterns: Vec<Pattern>,
    /// By fingerprint.
    stems: HashMap<String, String>,
    /// By fingerprint.
    given: HashMap<String, PathBuf>,
    /// In lower case, as many file systems ignore case.
    taken: HashSet<String>,
}

impl Outputs {
    /// Learns from the files of `rows`. With a `folder`, every path is inside it.
    pub fn new(rows: &[Row], folder: Option<&Path>) -> Self {
        let files = || {
            rows.iter().flat_map(|row| row.submissions.iter().map(move |file| (row, &file.path)))
        };
        let plain: Vec<_> = files().filter(|(_, path)| !is_in_archive(path)).collect();
        let usual_folder = folder.map(Path::to_owned).or_else(|| {
            let folders = plain.iter().filter_map(|(_, path)| path.parent());
            commonest_first(folders).first().map(|&folder| folder.to_owned())
        });
        let examples = plain
            .iter()
            .filter(|(_, path)| usual_folder.as_ref().is_some_and(|folder| is_child(path, folder)));
        let patterns = examples.filter_map(|(row, path)| {
            Pattern::learn(row.instance.stem(), &names::file_name(&original_of(path)?))
        });
        let instances = || rows.iter().map(|row| &row.instance);
        let paths =
            files().map(|(_, path)| path).chain(instances().filter_map(|one| one.path.as_ref()));
        Self {
            chosen_folder: folder.map(Path::to_owned),
            patterns: commonest_first(patterns.map(|pattern| (pattern.added_length(), pattern)))
                .into_iter()
                .map(|(_, pattern)| pattern)
                .collect(),
            usual_folder,
            spare_folder: instances().find_map(folder_beside),
            stems: instances().map(|one| (one.fingerprint.clone(), one.stem().into())).collect(),
            given: HashMap::new(),
            taken: paths.map(|path| comparable(path)).collect(),
        }
    }

    /// The path for a row, the same each time. `None` if there is no folder to go by.
    pub fn path_for(&mut self, row: &Row) -> Option<PathBuf> {
        if let Some(path) = self.given.get(&row.instance.fingerprint) {
            return Some(path.clone());
        }
        let path = self.own_file(row).or_else(|| self.new_file(&row.instance))?;
        self.taken.insert(comparable(&path));
        self.given.insert(row.instance.fingerprint.clone(), path.clone());
        Some(path)
    }

    fn own_file(&self, row: &Row) -> Option<PathBuf> {
        let instance = Name::new(Path::new(&row.instance.name));
        let is_namesake =
            |file: &SubmissionFile| Name::new(&file.path).likeness(&instance).is_namesake;
        let folder = self.chosen_folder.as_deref();
        let usable = row.submissions.iter().rev().filter(|file| {
            // An invalid file with another name may be meant for an instance that is not open.
            (file.is_valid || is_namesake(file))
                && !is_in_archive(&file.path)
                && (!names::is_copy(&file.path) || names::is_copy(Path::new(&row.instance.name)))
                && folder.is_none_or(|folder| absolute(&file.path).starts_with(absolute(folder)))
        });
        let merit = |file: &&SubmissionFile| {
            let is_direct = folder.is_some_and(|folder| is_child(&file.path, folder));
            (is_direct, is_namesake(file), file.is_valid, file.score)
        };
        usable.max_by_key(merit).map(|file| file.path.clone())
    }

    fn new_file(&self, instance: &InstanceSummary) -> Option<PathBuf> {
        let folder = self.usual_folder.clone().or_else(|| folder_beside(instance));
        let folder = folder.or_else(|| self.spare_folder.clone())?;
        let others = || self.stems.iter().filter(|(other, _)| **other != instance.fingerprint);
        // A name that would suit two instances could not be traced back if they are near twins.
        let following = self.patterns.iter().filter_map(|pattern| {
            let name = pattern.apply(instance.stem())?;
            others().all(|(_, stem)| pattern.apply(stem).as_ref() != Some(&name)).then_some(name)
        });
        let is_shared = others().any(|(_, stem)| stem == instance.stem());
        let stem =
            if is_shared { &instance.name } else { instance.stem() }.replace(['/', '\\', ':'], "_");
        let numbered = (2..).map(|number: u64| format!("{stem}-{number}.{EXTENSION}"));
        let names = following.chain([format!("{stem}.{EXTENSION}")]).chain(numbered);
        names.map(|name| folder.join(name)).find(|path| self.is_free(path))
    }

    fn is_free(&self, path: &Path) -> bool {
        let is_vacant = |found: fs::Metadata| found.is_file() && found.len() == 0;
        !self.taken.contains(&comparable(path))
            && fs::symlink_metadata(path).map_or(true, is_vacant)
    }
}

/// The file that a copy such as `e.txt.old` was made of, or the file itself if it is no copy.
fn original_of(path: &Path) -> Option<PathBuf> {
    let bare = path.with_extension("");
    match names::is_copy(path) {
        true => (bare.extension().is_some() && !names::is_copy(&bare)).then_some(bare),
        false => Some(path.to_owned()),
    }
}

fn folder_beside(instance: &InstanceSummary) -> Option<PathBuf> {
    let path = instance.path.as_deref()?;
    let folder = enclosing_zip(path).unwrap_or(path).parent()?;
    let is_for_inputs = INPUT_FOLDERS.contains(&names::file_name(folder).to_lowercase().as_str());
    Some(if is_for_inputs {
        folder.with_file_name(OUTPUT_FOLDER)
    } else {
        folder.join(OUTPUT_FOLDER)
    })
}

fn commonest_first<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut counts = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_insert(0usize) += 1);
    let mut counted: Vec<(T, usize)> = counts.into_iter().collect();
    counted.sort_by_key(|&(_, count)| Reverse(count));
    counted.into_iter().map(|(item, _)| item).collect()
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned())
}

fn is_child(path: &Path, folder: &Path) -> bool {
    absolute(path).parent() == Some(&absolute(folder))
}

fn comparable(path: &Path) -> String {
    absolute(path).to_string_lossy().to_lowercase()
}
