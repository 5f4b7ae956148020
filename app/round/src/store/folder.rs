//! The store's files: their names, the lock on them, and the cap on their size.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use bookscan_model::files::{self, FileError};

use super::record::{Parsed, Record};
use crate::names;
use crate::stamp::Stamp;

const LOCK_FILE: &str = ".lock";
const DAMAGED_EXTENSION: &str = "damaged";

/// Equal revisions of an instance's entry have equal content.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Revision {
    record: Option<Vec<u8>>,
    schedule: Option<Stamp>,
}

/// The files of one fingerprint, damaged ones among them.
#[derive(Debug, Default)]
pub struct Usage {
    pub bytes: u64,
    files: Vec<PathBuf>,
    last_used: Option<SystemTime>,
}

#[derive(Debug, Clone)]
pub struct Folder {
    pub path: PathBuf,
    pub cap_bytes: u64,
}

impl Folder {
    pub fn schedule_path(&self, fingerprint: &str) -> PathBuf {
        self.path.join(format!("{fingerprint}.txt"))
    }

    pub fn record_path(&self, fingerprint: &str) -> PathBuf {
        self.path.join(format!("{fingerprint}.ron"))
    }

    /// Waits for other threads and processes. The lock ends with the file, or with a crash.
    pub fn lock(&self) -> Result<File, FileError> {
        files::create_folder(&self.path)?;
        let path = self.path.join(LOCK_FILE);
        let file = File::options().write(true).create(true).truncate(false).open(&path);
        file.and_then(|file| file.lock().map(|()| file))
            .map_err(|error| FileError::io(&path, "lock", &error))
    }

    pub fn revision(&self, fingerprint: &str) -> Revision {
        Revision {
            record: fs::read(self.record_path(fingerprint)).ok(),
            schedule: Stamp::of(&self.schedule_path(fingerprint)),
        }
    }

    pub fn read_record(&self, fingerprint: &str) -> Result<Option<Parsed>, FileError> {
        Ok(read_if_present(&self.record_path(fingerprint))?.map(|bytes| Record::parse(&bytes)))
    }

    pub fn read_schedule(&self, fingerprint: &str) -> Result<Option<Vec<u8>>, FileError> {
        read_if_present(&self.schedule_path(fingerprint))
    }

    pub fn write_record(&self, fingerprint: &str, record: &Record) -> Result<(), FileError> {
        let path = self.record_path(fingerprint);
        files::write_text(&path, &record.to_ron().map_err(|error| FileError::new(&path, error))?)
    }

    /// Puts an entry last in line for eviction. Failing to does no harm worth reporting.
    pub fn mark_used(&self, fingerprint: &str) {
        let record = File::options().write(true).open(self.record_path(fingerprint));
        record.and_then(|file| file.set_modified(SystemTime::now())).ok();
    }

    /// By fingerprint. What a crash left half written counts under the empty one.
    pub fn usage(&self) -> BTreeMap<String, Usage> {
        let mut usage = BTreeMap::<String, Usage>::new();
        for entry in fs::read_dir(&self.path).into_iter().flatten().flatten() {
            let name = names::file_name(&entry.path());
            let Some(found) =
                entry.metadata().ok().filter(|found| found.is_file() && name != LOCK_FILE)
            else {
                continue;
            };
            let of_one =
                usage.entry(name.split('.').next().unwrap_or_default().into()).or_default();
            of_one.bytes += found.len();
            of_one.files.push(entry.path());
            of_one.last_used = of_one.last_used.max(found.modified().ok());
        }
        usage
    }

    /// Evicts the least recently used entries, but never `spared` or a later release's.
    pub fn keep_within_cap(&self, spared: &str) -> Result<(), FileError> {
        let mut entries: Vec<(String, Usage)> = self.usage().into_iter().collect();
        let mut bytes: u64 = entries.iter().map(|(_, usage)| usage.bytes).sum();
        entries.sort_by_key(|(_, usage)| usage.last_used);
        for (fingerprint, usage) in entries {
            if bytes <= self.cap_bytes {
                break;
            }
            if fingerprint != spared
                && !matches!(self.read_record(&fingerprint), Ok(Some(Parsed::Newer)))
            {
                usage.remove()?;
                bytes -= usage.bytes;
            }
        }
        Ok(())
    }
}

impl Usage {
    pub fn remove(&self) -> Result<(), FileError> {
        let remove = |path: &PathBuf| {
            fs::remove_file(path).map_err(|error| FileError::io(path, "remove", &error))
        };
        self.files.iter().try_for_each(remove)
    }
}

/// Moves a damaged file out of the way, where its owner can still look at it.
pub fn set_aside(path: &Path) -> Result<(), FileError> {
    fs::rename(path, path.with_added_extension(DAMAGED_EXTENSION))
        .map_err(|error| FileError::io(path, "rename", &error))
}

fn read_if_present(path: &Path) -> Result<Option<Vec<u8>>, FileError> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        read => read.map(Some).map_err(|error| FileError::io(path, "read", &error)),
    }
}
