//! A file's new content, which takes the place of the old only once it is whole and on the disk.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek};
use std::path::{Path, PathBuf};

use bookscan_system::leftovers::{Leftover, without_interruption};
use tempfile::NamedTempFile;

use super::paths::{end_of_links, folder_of};

/// A temporary file beside its target. Dropping it removes it.
pub struct Replacement {
    target: PathBuf,
    old: Option<Metadata>,
    temporary: NamedTempFile,
    leftover: Leftover,
}

impl Replacement {
    pub fn of(path: &Path) -> io::Result<Self> {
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
        Ok(Self { target, old, leftover: Leftover::new(temporary.path()), temporary })
    }

    pub fn file(&self) -> &File {
        self.temporary.as_file()
    }

    /// Puts the content in place.
    pub fn install(self) -> io::Result<()> {
        let can_pass_for_old = self.old.as_ref().is_none_or(|old| pass_for(self.file(), old));
        if let Some(old) = &self.old {
            self.file().set_permissions(old.permissions())?;
        }
        self.file().sync_all()?;
        if !can_pass_for_old && let Ok(old) = File::options().write(true).open(&self.target) {
            return self.copy_into(old);
        }
        self.temporary.persist(&self.target).map_err(|failure| failure.error)?;
        // A power cut could still undo the renaming. Not every system can sync a folder.
        File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all()).ok();
        Ok(())
    }

    /// This is not atomic, so the temporary file stays until the copy is whole.
    fn copy_into(mut self, mut old: File) -> io::Result<()> {
        let copied = without_interruption(|| {
            self.temporary.rewind()?;
            let length = io::copy(self.temporary.as_file_mut(), &mut old)?;
            old.set_len(length).and_then(|()| old.sync_all())
        });
        drop(self.leftover);
        copied.map_err(|error| match self.temporary.keep() {
            Ok((_, kept)) => {
                let cause = format!("{}; its new content is in {}", error.kind(), kept.display());
                io::Error::new(error.kind(), cause)
            }
            Err(_) => error,
        })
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
