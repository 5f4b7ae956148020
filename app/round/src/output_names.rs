//! Which names are simply those of an instance's output, and which are the user's record of something.

use std::path::Path;

use bookscan_files::{name_of, stem};

use crate::names::{INPUT_WORDS, OUTPUT_WORDS, is_copy, is_neutral, words};

/// Whether a file is named after an instance and nothing else: `a.out`, `a_example.txt` or
/// `partAResult.txt` for `a_example.txt`, but not `a_28.out`, `a_v2.txt` or `a_old.txt`.
///
/// It may leave out some of the instance's words, but none with a digit: `f.out` is more likely for
/// `f` than for `f_060x`. The instance's name may start with a folder that tells it from a twin.
pub fn is_plain(file: &Path, instance: &str) -> bool {
    let name = name_of(file);
    let (own, bare) = (without_neutral(&name), instance.rsplit('/').next().unwrap_or_default());
    let of_instance = without_neutral(stem(bare));
    let is_shortened = !own.is_empty()
        && of_instance.windows(own.len()).any(|run| run == own)
        && of_instance.iter().all(|word| own.contains(word) || !word.contains(char::is_numeric));
    let repeats = |whole: &str| own == without_neutral(whole);
    !name.ends_with('~') && (is_shortened || [stem(bare), bare, instance].into_iter().any(repeats))
}

/// Whether a file ends as an instance does, as `a.in`.
pub fn ends_as_input(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    INPUT_WORDS.contains(&extension.as_str())
}

/// Whether a file's name, or that of its folder, says that it is a submission.
pub fn is_called_output(file: &Path) -> bool {
    !ends_as_input(file) && [Some(file), file.parent()].into_iter().flatten().any(has_output_word)
}

pub fn has_output_word(path: &Path) -> bool {
    words(&name_of(path)).iter().any(|word| OUTPUT_WORDS.contains(&word.as_str()))
}

/// Whether a folder's name marks it as the record of one time: `v1`, `2020-02-20`, `output_old`.
pub fn is_record_folder(folder: &Path) -> bool {
    let name = name_of(folder);
    name.contains(char::is_numeric) || is_copy(Path::new(&format!("folder {name}")))
}

fn without_neutral(name: &str) -> Vec<String> {
    words(name).into_iter().filter(|word| !is_neutral(word)).collect()
}
