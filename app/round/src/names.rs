//! File names as lists of words, and how much a submission's name resembles an instance's.

use std::collections::HashMap;
use std::ffi::OsString;
use std::ops::Range;
use std::path::Path;

use bookscan_files::{name_of, stem};

/// Words that say that a file is a submission.
pub const OUTPUT_WORDS: [&str; 17] = [
    "ans",
    "answer",
    "answers",
    "out",
    "output",
    "outputs",
    "outs",
    "res",
    "result",
    "results",
    "sol",
    "solution",
    "solutions",
    "sub",
    "submission",
    "submissions",
    "submit",
];
/// Words that say that a file is an instance.
pub const INPUT_WORDS: [&str; 6] = ["data", "in", "input", "inputs", "instance", "instances"];
/// Words that say nothing.
pub const FILLER_WORDS: [&str; 5] = ["csv", "dat", "part", "problem", "txt"];
/// Words that say which of several files for an instance this is, or how it is packed.
const VARIETY_WORDS: [&str; 8] = ["autosave", "bak", "best", "final", "gz", "new", "old", "zip"];
/// Last words that mark a copy kept beside the file that is worked on.
const COPY_WORDS: [&str; 8] = ["autosave", "backup", "bak", "best", "copy", "old", "orig", "prev"];
/// `output1` is two words, but `B50` and `L5` are sizes, and one word each.
const SHORTEST_WORD_BEFORE_NUMBER: usize = 3;

/// Where the words of a name lie. They end at punctuation and at the humps of camel case.
pub fn word_spans(name: &str) -> Vec<Range<usize>> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    for (at, letter) in name.char_indices().filter(|(_, letter)| letter.is_alphanumeric()) {
        let end = at + letter.len_utf8();
        match spans.last_mut() {
            Some(word)
                if word.end == at && !starts_word(&name[word.clone()], letter, &name[end..]) =>
            {
                word.end = end;
            }
            _ => spans.push(at..end),
        }
    }
    spans
}

fn starts_word(before: &str, letter: char, after: &str) -> bool {
    if letter.is_numeric() {
        return before.len() >= SHORTEST_WORD_BEFORE_NUMBER
            && before.chars().all(char::is_alphabetic);
    }
    letter.is_uppercase()
        && (before.ends_with(char::is_lowercase) || after.starts_with(char::is_lowercase))
}

/// The words of a name in lower case. Numbers lose their leading zeros.
pub fn words(name: &str) -> Vec<String> {
    let plain =
        |word: &str| word.parse::<u64>().map_or_else(|_| word.to_lowercase(), |n| n.to_string());
    word_spans(name).into_iter().map(|span| plain(&name[span])).collect()
}

/// Whether a word could tell one instance from another.
pub fn is_telling(word: &str) -> bool {
    !is_neutral(word) && !VARIETY_WORDS.contains(&word)
}

/// Whether a word says only what kind of file it is.
pub fn is_neutral(word: &str) -> bool {
    [&OUTPUT_WORDS[..], &INPUT_WORDS, &FILLER_WORDS].iter().any(|words| words.contains(&word))
}

/// The last parts of a path, joined by slashes.
pub fn last_parts(path: &Path, count: usize) -> String {
    let named = path.ancestors().filter(|part| part.file_name().is_some());
    let mut parts: Vec<String> = named.take(count).map(name_of).collect();
    parts.reverse();
    parts.join("/")
}

/// Puts folders before the names that several paths have, until they differ.
pub fn tell_apart(mut named: Vec<(&mut String, &Path)>) {
    let deepest = named.iter().map(|(_, path)| path.iter().count()).max().unwrap_or(0);
    for parts in 2..=deepest {
        let mut uses = HashMap::<String, usize>::new();
        named.iter().for_each(|(name, _)| *uses.entry(name.to_string()).or_default() += 1);
        for (name, path) in named.iter_mut().filter(|(name, _)| uses[name.as_str()] > 1) {
            **name = last_parts(path, parts.max(name.split('/').count()));
        }
    }
}

/// Ignores case, and puts `synthetic_9` before `synthetic_10`.
pub fn sorting_key(name: &str) -> Vec<(Option<u64>, String)> {
    let letters: Vec<char> = name.to_lowercase().chars().collect();
    let runs = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(String::from_iter).map(|run| (run.parse().ok(), run)).collect()
}

/// Whether a name is that of a kept copy: `e.txt.old`, `e.out.best-2`, `e_old.txt`, `e.out~`.
pub fn is_copy(path: &Path) -> bool {
    let name = name_of(path);
    let ends_as_copy = |name: &str| {
        let words = words(name);
        let last = words.iter().skip(1).rfind(|word| !word.starts_with(char::is_numeric));
        last.is_some_and(|word| COPY_WORDS.contains(&word.as_str()))
    };
    name.ends_with('~') || ends_as_copy(&name) || ends_as_copy(stem(&name))
}

/// How much two names have in common. Earlier fields outweigh later ones.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Likeness {
    /// The length in words of the instance's stem, if the submission's name contains it whole.
    contained_words: usize,
    /// Whether the submission is named after the instance: it contains the stem, or its own
    /// telling words are all in the stem.
    pub is_namesake: bool,
    shared_words: usize,
    contains_extension: bool,
    /// Words that a folder of one shares with the other's folders or name.
    shared_folder_words: usize,
    pub shared_ancestors: usize,
}

/// A path, taken apart once for many comparisons.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Name {
    pub words: Vec<String>,
    pub stem_words: Vec<String>,
    /// From the root down, each with its telling words.
    folders: Vec<(OsString, Vec<String>)>,
}

impl Name {
    pub fn new(path: &Path) -> Self {
        let name = name_of(path);
        let folders = path.parent().into_iter().flatten().map(|folder| {
            let mut words = words(&folder.to_string_lossy());
            words.retain(|word| is_telling(word));
            (folder.to_owned(), words)
        });
        Self { words: words(&name), stem_words: words(stem(&name)), folders: folders.collect() }
    }

    /// How much this name, a submission's, resembles an instance's.
    pub fn likeness(&self, instance: &Self) -> Likeness {
        let stem = &instance.stem_words;
        let contains = |run: &[String]| {
            !run.is_empty() && self.words.windows(run.len()).any(|window| window == run)
        };
        let telling = || self.words.iter().filter(|word| is_telling(word));
        let shared_words = telling().filter(|word| stem.contains(word)).count();

        let pairs = self.folders.iter().zip(&instance.folders);
        let shared_ancestors = pairs.take_while(|(ours, theirs)| ours.0 == theirs.0).count();
        let in_our_folders =
            |word: &&String| self.folder_words(shared_ancestors).any(|ours| ours == *word);
        let of_their_folders = instance.folder_words(shared_ancestors);
        let shared_folder_words = stem.iter().filter(in_our_folders).count()
            + of_their_folders
                .filter(|word| in_our_folders(word) || self.words.contains(word))
                .count();

        Likeness {
            contained_words: if contains(stem) { stem.len() } else { 0 },
            is_namesake: contains(stem) || (shared_words > 0 && shared_words == telling().count()),
            shared_words,
            contains_extension: contains(&instance.words),
            shared_folder_words,
            shared_ancestors,
        }
    }

    fn folder_words(&self, depth: usize) -> impl Iterator<Item = &String> {
        self.folders[depth..].iter().flat_map(|(_, words)| words)
    }
}
