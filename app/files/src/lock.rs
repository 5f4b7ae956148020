//! Taking turns in a folder, with other threads and processes.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::stamp::Stamp;

/// Stands in for a folder that cannot be locked itself, and is there only while it is held.
const LOCK_FILE: &str = ".bookscan-lock";
const RETRY_AFTER: Duration = Duration::from_millis(10);

/// A turn in a folder. It ends when this is dropped, or with the process.
#[derive(Debug, Default)]
pub struct FolderLock {
    _held: Option<File>,
    lock_file: Option<PathBuf>,
}

/// Another has the turn.
struct Taken;

impl FolderLock {
    /// Waits for the folder. A lock only orders work that is safe without it, so this gives up after
    /// `longest_wait`, and at once where the file system has no locks.
    pub fn wait_for(folder: &Path, longest_wait: Duration) -> Self {
        let began = Instant::now();
        loop {
            match Self::try_folder(folder) {
                Ok(lock) => return lock,
                Err(Taken) if began.elapsed() >= longest_wait => return Self::default(),
                Err(Taken) => std::thread::sleep(RETRY_AFTER),
            }
        }
    }

    /// Windows cannot lock a folder, and NFS locks only what is open for writing.
    fn try_folder(folder: &Path) -> Result<Self, Taken> {
        match File::open(folder).map(|handle| (handle.try_lock(), handle)) {
            Ok((Ok(()), handle)) => Ok(Self { _held: Some(handle), lock_file: None }),
            Ok((Err(TryLockError::WouldBlock), _)) => Err(Taken),
            _ => Self::try_file(folder.join(LOCK_FILE)),
        }
    }

    fn try_file(path: PathBuf) -> Result<Self, Taken> {
        let Ok(file) = File::options().write(true).create(true).truncate(false).open(&path) else {
            // Windows refuses to open a file that is being deleted.
            let is_being_released = cfg!(windows) && path.try_exists().is_err();
            return if is_being_released { Err(Taken) } else { Ok(Self::default()) };
        };
        let locked = file.try_lock();
        // Its last holder may have removed it since it was opened.
        let is_in_place = file.metadata().ok().as_ref().map(Stamp::new) == Stamp::of(&path);
        match locked {
            Err(TryLockError::WouldBlock) => Err(Taken),
            Ok(()) if !is_in_place => Err(Taken),
            _ => Ok(Self { _held: Some(file), lock_file: Some(path) }),
        }
    }
}

impl Drop for FolderLock {
    fn drop(&mut self) {
        // One that stays behind is hidden, and the next holder removes it.
        self.lock_file.iter().for_each(|path| drop(fs::remove_file(path)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_file_keeps_others_out_and_leaves_nothing_behind() {
        let folder = tempfile::tempdir().expect("a folder");
        let try_file = || FolderLock::try_file(folder.path().join(LOCK_FILE));
        let first = try_file();
        assert!(first.is_ok() && try_file().is_err());
        drop(first);
        assert_eq!(folder.path().read_dir().expect("a folder").count(), 0);
        assert!(try_file().is_ok());
    }
}
