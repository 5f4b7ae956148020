//! Where each instance's submission is saved: in its own file, or under a name like its neighbours'.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use bookscan_files::{enclosing_archive, is_in_archive, name_of};
use bookscan_history::InstanceSummary;

use crate::names::{self, INPUT_WORDS};
use crate::output_names::{ends_as_input, has_output_word, is_plain, is_record_folder};
use crate::pattern::Pattern;
use crate::scoreboard::{Row, SubmissionFile};

const OUTPUT_FOLDER: &str = "output";
/// Tried in turn. Each gives a plain name, so the file is found and improved again next time.
const EXTENSIONS: [&str; 4] = ["out", "sol", "ans", "txt"];

/// Hands out one path for each row, directly in one folder.
#[derive(Debug, Clone)]
pub struct Outputs {
    /// The chosen folder, or else the one where the submissions are.
    folder: Option<PathBuf>,
    /// For a generated instance, which has no folder of its own.
    spare_folder: Option<PathBuf>,
    /// Those of the folder, commonest first, and among equals the plainest.
    patterns: Vec<Pattern>,
    /// How many instances would get each name from one of the patterns, and how many have each stem.
    name_uses: HashMap<(usize, String), usize>,
    stem_uses: HashMap<String, usize>,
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
        let loose: Vec<_> = files().filter(|(_, path)| !is_in_archive(path)).collect();
        let folder = folder.map(Path::to_owned).or_else(|| {
            let folders = commonest_first(loose.iter().filter_map(|(_, path)| path.parent()));
            let mut current = folders.into_iter().filter(|folder| !is_record_folder(folder));
            current
                .clone()
                .find(|folder| has_output_word(folder))
                .or(current.next())
                .map(Path::to_owned)
        });
        let examples = loose
            .iter()
            .filter(|(_, path)| folder.as_ref().is_some_and(|folder| is_child(path, folder)));
        let patterns = examples.filter_map(|(row, path)| {
            let original = original_of(path)
                .filter(|path| is_plain(path, &row.instance.name) && !ends_as_input(path))?;
            Pattern::learn(row.instance.stem(), &name_of(&original))
        });
        let patterns = commonest_first(patterns.map(|pattern| (pattern.added_length(), pattern)));
        let patterns: Vec<Pattern> = patterns.into_iter().map(|(_, pattern)| pattern).collect();

        let instances = || rows.iter().map(|row| &row.instance);
        let (mut name_uses, mut stem_uses) = (HashMap::new(), HashMap::new());
        for stem in instances().map(InstanceSummary::stem) {
            *stem_uses.entry(stem.to_owned()).or_default() += 1;
            for name in names_by(&patterns, stem) {
                *name_uses.entry(name).or_default() += 1;
            }
        }
        let paths =
            files().map(|(_, path)| path).chain(instances().filter_map(|one| one.path.as_ref()));
        Self {
            folder,
            spare_folder: instances().find_map(folder_beside),
            patterns,
            name_uses,
            stem_uses,
            given: HashMap::new(),
            taken: paths.map(|path| comparable(path)).collect(),
        }
    }

    /// The path for a row, the same each time. `None` if there is no folder to go by.
    pub fn path_for(&mut self, row: &Row) -> Option<PathBuf> {
        if let Some(path) = self.given.get(&row.instance.fingerprint) {
            return Some(path.clone());
        }
        let folder = self.folder.clone().or_else(|| folder_beside(&row.instance));
        let folder = folder.or_else(|| self.spare_folder.clone())?;
        let path =
            replaceable_file(row, &folder).or_else(|| self.new_file(&row.instance, &folder))?;
        self.taken.insert(comparable(&path));
        self.given.insert(row.instance.fingerprint.clone(), path.clone());
        Some(path)
    }

    fn new_file(&self, instance: &InstanceSummary, folder: &Path) -> Option<PathBuf> {
        // A name that would suit two instances could not be traced back if they are near twins.
        let following = names_by(&self.patterns, instance.stem())
            .filter(|name| self.name_uses.get(name).is_none_or(|&uses| uses == 1))
            .map(|(_, name)| name)
            .filter(|name| is_plain(Path::new(name), &instance.name));
        let is_shared = self.stem_uses.get(instance.stem()).is_some_and(|&uses| uses > 1);
        let stem =
            if is_shared { &instance.name } else { instance.stem() }.replace(['/', '\\', ':'], "_");
        let plain = EXTENSIONS.map(|extension| format!("{stem}.{extension}"));
        let numbered = (2..).map(|number: u64| format!("{stem}-{number}.{}", EXTENSIONS[0]));
        let names = following.chain(plain).chain(numbered);
        names.map(|name| folder.join(name)).find(|path| self.is_free(path))
    }

    fn is_free(&self, path: &Path) -> bool {
        !self.taken.contains(&comparable(path)) && fs::symlink_metadata(path).is_err()
    }
}

/// The only kind of file that a round replaces of its own accord: a submission that lies directly in
/// the output folder, and is named after the instance and nothing else. A link to some other name is
/// that file, which may be the user's record.
fn replaceable_file(row: &Row, folder: &Path) -> Option<PathBuf> {
    let is_replaceable = |file: &&SubmissionFile| {
        let real = bookscan_files::real_path(&file.path);
        is_child(&file.path, folder)
            && real.parent() == Some(&bookscan_files::real_path(folder))
            && [&file.path, &real].iter().all(|path| is_plain(path, &row.instance.name))
            && !is_in_archive(&file.path)
            && (file.is_valid || !ends_as_input(&file.path))
    };
    let files = row.submissions.iter().rev().filter(is_replaceable);
    files.max_by_key(|file| (file.is_valid, file.score)).map(|file| file.path.clone())
}

/// The name that each pattern gives, with the pattern's index.
fn names_by(patterns: &[Pattern], stem: &str) -> impl Iterator<Item = (usize, String)> {
    patterns
        .iter()
        .enumerate()
        .filter_map(move |(index, pattern)| Some((index, pattern.apply(stem)?)))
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
    let folder = enclosing_archive(path).unwrap_or(path).parent()?;
    let is_for_inputs = INPUT_WORDS.contains(&name_of(folder).to_lowercase().as_str());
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
