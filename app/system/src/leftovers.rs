//! Temporary files, which must not outlive a process that a signal ends.

use std::path::{Path, PathBuf};

use parking_lot::Mutex;

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Until this is dropped, a signal that ends the process first removes a file or a folder.
#[derive(Debug)]
pub struct Leftover(PathBuf);

impl Leftover {
    /// For a path that this process has just made.
    pub fn new(path: &Path) -> Self {
        PATHS.lock().push(path.to_owned());
        Self(path.to_owned())
    }
}

impl Drop for Leftover {
    fn drop(&mut self) {
        PATHS.lock().retain(|path| *path != self.0);
    }
}

/// Does something that a signal must not cut in half. It cannot make or drop a [`Leftover`].
pub fn without_interruption<T>(work: impl FnOnce() -> T) -> T {
    let _held = PATHS.lock();
    work()
}

/// Removes them all, and lets no more be made before `end` has ended the process.
pub(crate) fn remove_and(end: impl FnOnce()) {
    let paths = PATHS.lock();
    for path in paths.iter() {
        // There is nobody left to tell of a failure.
        std::fs::remove_file(path).or_else(|_| std::fs::remove_dir_all(path)).ok();
    }
    end();
}
