//! What a path leads to, where that is not simply a file.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use bookscan_system::streams;

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;
/// Whatever is longer, or holds a digit, belongs to the name: `B1.5k_L20`.
const LONGEST_EXTENSION: usize = 5;

/// Whether a path is `-`, which stands for standard input or standard output.
pub(crate) fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether a path can be neither read twice nor replaced by renaming: `-`, a device, a pipe, or a
/// file that the shell has opened for this process.
pub fn is_stream(path: &Path) -> bool {
    is_dash(path)
        || (cfg!(windows) && path.as_os_str().eq_ignore_ascii_case("NUL"))
        || fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
        || (path.is_file() && link_chain(path).any(|link| names_descriptor(&link)))
        || redirection_into(path).is_some()
}

/// Whether nothing else may go to standard output, if a file is written to `path`.
pub fn takes_standard_output(path: &Path) -> bool {
    is_dash(path) || streams::real_output().is_ok_and(|output| is_open_as(path, &output))
}

/// Standard output or standard error, if the shell has sent it into this very file.
pub(crate) fn redirection_into(path: &Path) -> Option<File> {
    let open = [streams::real_output(), streams::duplicate(io::stderr())];
    open.into_iter().flatten().find(|stream| is_open_as(path, stream))
}

/// The path from the root, so that it stays good from another folder.
pub fn absolute(path: &Path) -> PathBuf {
    let from_root = if is_dash(path) { None } else { std::path::absolute(path).ok() };
    from_root.unwrap_or_else(|| path.to_owned())
}

/// The one spelling of the place that a path leads to, which need not exist yet.
pub fn real_path(path: &Path) -> PathBuf {
    let path = absolute(&end_of_links(path));
    let from_existing = path.ancestors().find_map(|part| {
        let rest = path.strip_prefix(part).ok()?.components();
        Some(rest.fold(fs::canonicalize(part).ok()?, |real, name| real.join(name)))
    });
    from_existing.unwrap_or(path)
}

/// What to call an input in a table.
pub fn name_of(path: &Path) -> String {
    match is_dash(path) {
        true => "stdin".into(),
        false => path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into(),
    }
}

/// Follows links, even to a file that is not there yet, so that saving leaves the links alone.
pub(crate) fn end_of_links(path: &Path) -> PathBuf {
    link_chain(path).last().unwrap_or_default()
}

/// The folder that holds a path; `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The path, what it links to, and so on.
fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS)
}

/// As `/dev/fd/3` does.
fn names_descriptor(path: &Path) -> bool {
    let folder = folder_of(path);
    folder.ends_with("fd") && (folder.starts_with("/dev") || folder.starts_with("/proc"))
}

#[cfg(unix)]
fn identity(found: io::Result<fs::Metadata>) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    found.ok().filter(fs::Metadata::is_file).map(|file| (file.dev(), file.ino()))
}

/// Whether two paths are one file, by whatever links.
pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path| identity(fs::metadata(path));
    #[cfg(not(unix))]
    let identity = |path| fs::canonicalize(path).ok();
    identity(first).is_some_and(|first| Some(first) == identity(second))
}

#[cfg(unix)]
fn is_open_as(path: &Path, stream: &File) -> bool {
    identity(stream.metadata()).is_some_and(|open| Some(open) == identity(fs::metadata(path)))
}

/// Windows itself refuses to replace a file that a shell holds open.
#[cfg(not(unix))]
fn is_open_as(_: &Path, _: &File) -> bool {
    false
}

/// A file name without its extension, and without `.gz` after that.
pub fn stem(name: &str) -> &str {
    let name = name.strip_suffix(".gz").unwrap_or(name);
    let is_extension =
        |end: &str| end.len() <= LONGEST_EXTENSION && end.chars().all(char::is_alphabetic);
    match name.rsplit_once('.') {
        Some((stem, end)) if !stem.is_empty() && is_extension(end) => stem,
        _ => name,
    }
}

/// The file that makes a folder an experiment's.
pub const EXPERIMENT_MANIFEST: &str = "experiment.json";

/// Whether a folder holds an experiment.
pub fn is_experiment(folder: &Path) -> bool {
    folder.join(EXPERIMENT_MANIFEST).exists()
}
