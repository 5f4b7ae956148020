//! Lets the copy of a plugin find the libraries that lie beside the original.
//!
//! The loader reads `$ORIGIN` as the folder of the file that it loads, which is the copy's. So the
//! copy goes into a folder of links to the original's neighbours. Nothing is written beside the
//! original, whose folder may be read-only.

use std::io;
use std::path::{Path, PathBuf};

/// How a library's search path names its own folder, on Linux and on macOS.
const OWN_FOLDER: [&str; 3] = ["$ORIGIN", "${ORIGIN}", "@loader_path"];

/// How many folders above its own a library searches; `None` if it does not search from its own.
/// The search path is plain text in every format, and a false match only costs a few links.
pub fn levels_searched(library: &[u8]) -> Option<usize> {
    let starts = OWN_FOLDER.iter().flat_map(|name| memchr::memmem::find_iter(library, name));
    let levels = |start: usize| {
        let path = library[start..].split(|&byte| byte == 0 || byte == b':').next()?;
        Some(path.split(|&byte| byte == b'/').filter(|part| part == b"..").count())
    };
    starts.filter_map(levels).max()
}

/// Rebuilds in `root`, out of links, the folder of `original` and so many `levels` above it. Returns
/// the folder that stands for the original's.
pub fn mirror(original: &Path, levels: usize, root: &Path) -> io::Result<PathBuf> {
    // The file may be gone in mid-rebuild, while its neighbours are still there.
    let original = original.canonicalize().or_else(|_| std::path::absolute(original))?;
    let mut folders: Vec<&Path> = original.ancestors().skip(1).take(levels + 1).collect();
    let mut mirror = root.to_owned();
    while let Some(folder) = folders.pop() {
        let next = folders.last().and_then(|next| next.file_name());
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            if Some(&*entry.file_name()) != next {
                link(&entry.path(), &mirror.join(entry.file_name()))?;
            }
        }
        if let Some(next) = next {
            mirror.push(next);
            std::fs::create_dir(&mirror)?;
        }
    }
    Ok(mirror)
}

#[cfg(unix)]
fn link(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

/// Windows has no such search path.
#[cfg(not(unix))]
fn link(_: &Path, _: &Path) -> io::Result<()> {
    Ok(())
}
