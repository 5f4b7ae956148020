//! The files of one run of a program: its instance, and its output.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use bookscan_files::{self as files, Stamp};
use bookscan_model::Instance;
use bookscan_system::leftovers::Leftover;
use tempfile::TempDir;

/// A temporary folder, which goes with the run.
pub struct RunFiles {
    folder: TempDir,
    _leftover: Leftover,
    pub output: PathBuf,
}

impl RunFiles {
    pub fn new() -> io::Result<Self> {
        let folder = tempfile::Builder::new().prefix("bookscan-run-").tempdir()?;
        Ok(Self {
            _leftover: Leftover::new(folder.path()),
            output: folder.path().join("submission.out"),
            folder,
        })
    }

    /// The instance's own file if any program could read that, and otherwise a clean copy. Some programs
    /// choose their method by the file's name, so the copy has the same.
    pub fn instance_file(&self, instance: &Instance, own: Option<&Path>) -> io::Result<PathBuf> {
        match own {
            Some(own) if !files::is_stream(own) && is_plain(own) => Ok(files::absolute(own)),
            _ => self.clean_copy(instance, own),
        }
    }

    pub fn clean_copy(&self, instance: &Instance, own: Option<&Path>) -> io::Result<PathBuf> {
        let name = own.map_or("instance".into(), files::name_of);
        let folder = self.folder.path().join("input");
        std::fs::create_dir(&folder)?;
        let path = folder.join(format!("{}.txt", files::stem(&name)));
        let mut out = BufWriter::new(File::create(&path)?);
        instance.write_as_listed(&mut out)?;
        out.flush().map(|()| path)
    }

    pub fn output_stamp(&self) -> Option<Stamp> {
        Stamp::of(&self.output)
    }

    /// The output, cut off one byte after `limit`; `None` unless it is a file.
    pub fn read_output(&self, limit: usize) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        let file = self.output.is_file().then(|| File::open(&self.output))?.ok()?;
        file.take(limit as u64 + 1).read_to_end(&mut bytes).ok().map(|_| bytes)
    }
}

/// Whether a file holds nothing but digits, spaces and line ends.
fn is_plain(path: &Path) -> bool {
    let is_plain_byte =
        |byte: io::Result<u8>| matches!(byte, Ok(b'0'..=b'9' | b' ' | b'\n' | b'\r'));
    File::open(path).is_ok_and(|file| BufReader::new(file).bytes().all(is_plain_byte))
}
