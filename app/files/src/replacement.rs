//! A file's new content, which takes the place of the old only once it is whole and on the disk.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use bookscan_system::leftovers::{Leftover, without_interruption};
use tempfile::NamedTempFile;

use crate::error::FileError;
use crate::paths::{end_of_links, folder_of};
use crate::printable::Printable;

/// The pauses between tries at renaming. On Windows a virus scanner or an indexer may hold a new
/// file for a moment, and so may the server behind a network drive.
const RENAME_PAUSES_MS: [u64; 7] = [5, 15, 40, 100, 200, 400, 800];

/// A temporary file beside its target. Dropping it removes it.
#[derive(Debug)]
pub struct Replacement {
    /// As the user spelled it.
    path: PathBuf,
    target: PathBuf,
    old: Option<Metadata>,
    temporary: NamedTempFile,
    leftover: Leftover,
}

impl Replacement {
    /// Writes the new content beside `path`, which stays as it is for now.
    pub fn prepare(
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Self, FileError> {
        let filled = Self::empty(path).and_then(|replacement| {
            let mut out = BufWriter::new(replacement.temporary.as_file());
            write(&mut out).and_then(|()| out.flush())?;
            drop(out);
            Ok(replacement)
        });
        filled.map_err(|error| FileError::io(path, "write", &error))
    }

    fn empty(path: &Path) -> io::Result<Self> {
        // Any other error, such as a name that is too long, would stop the renaming too.
        let old = match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(found?),
        };
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
        }
        let target = end_of_links(path);
        // Creating the file ourselves gives it the usual permissions instead of private ones.
        let temporary = tempfile::Builder::new()
            .prefix(".bookscan-")
            .suffix(".part")
            .make_in(folder_of(&target), |path| File::create_new(path))?;
        let leftover = Leftover::new(temporary.path());
        Ok(Self { path: path.to_owned(), target, old, leftover, temporary })
    }

    /// Where the new content can be read meanwhile.
    pub fn draft(&self) -> &Path {
        self.temporary.path()
    }

    /// Puts the content in place.
    pub fn install(self) -> Result<(), FileError> {
        let path = self.path.clone();
        self.try_install().map_err(|error| FileError::io(&path, "write", &error))
    }

    fn try_install(mut self) -> io::Result<()> {
        let new = self.temporary.as_file();
        let can_pass_for_old = self.old.as_ref().is_none_or(|old| pass_for(new, old));
        if let Some(old) = &self.old {
            if_supported(new.set_permissions(old.permissions()))?;
        }
        if_supported(new.sync_all())?;
        if !can_pass_for_old && let Ok(old) = File::options().write(true).open(&self.target) {
            return self.copy_into(&old);
        }
        rename(self.temporary.path(), &self.target)?;
        self.temporary.disable_cleanup(true);
        // A power cut could still undo the renaming. Not every system can sync a folder.
        File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all()).ok();
        Ok(())
    }

    /// This is not atomic, so the temporary file stays until the copy is whole. What the file gains in
    /// length is written first: a full disk then shows before any old byte is touched.
    fn copy_into(self, old: &File) -> io::Result<()> {
        let new = self.temporary.as_file();
        let (old_length, new_length) = (old.metadata()?.len(), new.metadata()?.len());
        let shared_length = old_length.min(new_length);
        let mut is_whole = true;
        let copied = without_interruption(|| {
            if let Err(error) = copy_range(new, old, shared_length..new_length) {
                return old.set_len(old_length).and(Err(error));
            }
            is_whole = false;
            old.set_len(new_length).and_then(|()| copy_range(new, old, 0..shared_length))
        });
        drop(self.leftover);
        copied.map_err(|error| match (!is_whole).then(|| self.temporary.keep()) {
            Some(Ok((_, kept))) => {
                let cause = format!("{}; its new content is in {}", error.kind(), kept.printable());
                io::Error::new(error.kind(), cause)
            }
            _ => error,
        })
    }
}

fn copy_range(mut from: &File, mut to: &File, range: std::ops::Range<u64>) -> io::Result<()> {
    from.seek(SeekFrom::Start(range.start))?;
    to.seek(SeekFrom::Start(range.start))?;
    io::copy(&mut from.take(range.end - range.start), &mut to)?;
    if_supported(to.sync_all())
}

fn rename(from: &Path, to: &Path) -> io::Result<()> {
    for pause in RENAME_PAUSES_MS {
        match fs::rename(from, to) {
            Err(error) if may_pass(&error) => std::thread::sleep(Duration::from_millis(pause)),
            outcome => return outcome,
        }
    }
    fs::rename(from, to)
}

/// Whether another program's hold on a file could be the cause.
fn may_pass(error: &io::Error) -> bool {
    const SHARING_AND_LOCK_VIOLATIONS: [Option<i32>; 2] = [Some(32), Some(33)];
    matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ResourceBusy)
        || (cfg!(windows) && SHARING_AND_LOCK_VIOLATIONS.contains(&error.raw_os_error()))
}

/// FAT, CIFS and some FUSE mounts refuse permissions and syncing, though writing works.
fn if_supported(outcome: io::Result<()>) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    #[cfg(unix)]
    let has_refusing_code =
        |error: &io::Error| matches!(error.raw_os_error(), Some(libc::ENOTSUP | libc::ENOLCK));
    #[cfg(not(unix))]
    let has_refusing_code = |_: &io::Error| false;
    match outcome {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        Err(error) if has_refusing_code(&error) => Ok(()),
        outcome => outcome,
    }
}

/// Gives a new file the old one's owner, and says whether renaming it would then lose nothing. It
/// would if the old one has other names, or an owner that we cannot give.
#[cfg(unix)]
fn pass_for(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let owner = |file: &Metadata| (file.uid(), file.gid());
    let has_owner = new.metadata().is_ok_and(|new| owner(&new) == owner(old));
    old.nlink() == 1 && (has_owner || fchown(new, Some(old.uid()), Some(old.gid())).is_ok())
}

#[cfg(not(unix))]
fn pass_for(_: &File, _: &Metadata) -> bool {
    true
}
