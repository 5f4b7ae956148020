//! A window's folder under `autosave`. It is locked while the window lives and deleted when it
//! closes, so one that is found unlocked was left by a crash.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{SystemTime, UNIX_EPOCH};

use bookscan_engine::settings::{ron_error, version_of};
use bookscan_files::{self as files, FileError};
use bookscan_model::{Instance, Submission};
use bookscan_plugin_host::crash;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;
const NOTE: &str = "note.ron";
const INSTANCE: &str = "instance.txt";
const SUBMISSION: &str = "submission.txt";
/// Written by a crash inside a plugin, with the path of that plugin's file.
const CULPRIT: &str = "culprit";

/// The best unsaved schedule. Its instance is saved too, so that it never depends on another file.
pub struct Autosave {
    pub name: String,
    pub instance: Arc<Instance>,
    pub submission: Arc<Submission>,
    pub score: u64,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct Note {
    version: u32,
    /// The instance's name and the autosave's score, if there is one.
    unsaved: Option<(String, u64)>,
    /// The plugin files whose code is running, where a crash cannot name its culprit.
    plugins: Vec<PathBuf>,
}

impl Note {
    fn write(&self, folder: &Path) -> Result<(), FileError> {
        let path = folder.join(NOTE);
        files::write_text(
            &path,
            &ron::to_string(&Self { version: VERSION, ..self.clone() })
                .map_err(|error| FileError::new(&path, error))?,
        )
    }
}

pub struct Session {
    folder: PathBuf,
    lock: Option<File>,
    note: Note,
    saved_instance: Option<Arc<Instance>>,
    /// Whether a crash has been told where to name its culprit.
    expects_culprit: bool,
}

impl Session {
    pub fn new(home: &Path) -> Self {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_micros();
        let folder = home.join("autosave").join(format!("{now}-{}", std::process::id()));
        Self {
            folder,
            lock: None,
            note: Note::default(),
            saved_instance: None,
            expects_culprit: false,
        }
    }

    fn prepare(&mut self) -> Result<(), FileError> {
        if self.lock.is_none() {
            files::create_folder(&self.folder)?;
            self.lock = lock(&self.folder);
        }
        Ok(())
    }

    pub fn set_plugins(&mut self, plugins: Vec<PathBuf>) -> Result<(), FileError> {
        let may_crash = !plugins.is_empty() && !self.expects_culprit;
        let plugins = if crash::NAMES_CULPRIT { Vec::new() } else { plugins };
        if plugins == self.note.plugins && !may_crash {
            return Ok(());
        }
        self.prepare()?;
        if may_crash {
            crash::leave_culprit_in(&self.folder.join(CULPRIT));
            self.expects_culprit = true;
        }
        self.note.plugins = plugins;
        self.note.write(&self.folder)
    }

    pub fn set_autosave(&mut self, autosave: Option<Autosave>) -> Result<(), FileError> {
        self.prepare()?;
        let is_same = |saved: &Arc<Instance>| {
            autosave.as_ref().is_some_and(|new| Arc::ptr_eq(saved, &new.instance))
        };
        if !self.saved_instance.as_ref().is_some_and(is_same) {
            // No moment may pair one instance with another's submission.
            (self.note.unsaved, self.saved_instance) = (None, None);
            self.note.write(&self.folder)?;
        }
        let Some(Autosave { name, instance, submission, score }) = autosave else { return Ok(()) };
        if self.saved_instance.is_none() {
            files::write_atomically(&self.folder.join(INSTANCE), |out| instance.write(out))?;
            self.saved_instance = Some(instance);
        }
        files::write_atomically(&self.folder.join(SUBMISSION), |out| submission.write(out))?;
        self.note.unsaved = Some((name, score));
        self.note.write(&self.folder)
    }

    pub fn close(&mut self) -> Result<(), FileError> {
        self.lock.take().map_or(Ok(()), |lock| delete(&self.folder, lock))
    }
}

/// `None` if another window has the lock. Where the file system has no locks, everyone gets it.
fn lock(folder: &Path) -> Option<File> {
    let file = File::create(folder.join("lock")).ok()?;
    (!matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock))).then_some(file)
}

fn delete(folder: &Path, lock: File) -> Result<(), FileError> {
    // Windows cannot delete a file that is open.
    drop(lock);
    std::fs::remove_dir_all(folder).map_err(|error| FileError::io(folder, "delete", &error))
}

/// An unsaved schedule that a crash left behind. No other window offers it meanwhile.
#[derive(Debug)]
pub struct Recovery {
    pub name: String,
    pub score: u64,
    /// The plugin files that may be to blame.
    pub suspects: Vec<PathBuf>,
    folder: PathBuf,
    lock: File,
}

impl Recovery {
    pub fn files(&self) -> [PathBuf; 2] {
        [INSTANCE, SUBMISSION].map(|name| self.folder.join(name))
    }

    pub(super) fn delete(self) -> Result<(), FileError> {
        delete(&self.folder, self.lock)
    }
}

/// Finds what crashes left. `accuse` gets the plugins that may be to blame, and says whether it has
/// stored them; only then are they struck from the folder.
pub fn collect_abandoned(
    home: &Path,
    problems: &mut Vec<String>,
    mut accuse: impl FnMut(Vec<PathBuf>) -> bool,
) -> Vec<Recovery> {
    let folders = std::fs::read_dir(home.join("autosave"))
        .into_iter()
        .flatten()
        .flatten()
        .map(|schedule| schedule.path());
    let mut recoveries = Vec::new();
    for folder in folders.filter(|folder| folder.extension().is_none()) {
        let path = folder.join(NOTE);
        let Some((bytes, lock)) =
            files::read(&path).ok().and_then(|bytes| Some((bytes, lock(&folder)?)))
        else {
            continue;
        };
        let source = String::from_utf8_lossy(&bytes);
        let mut note: Note = match ron::from_str(&source) {
            _ if version_of(&source).is_some_and(|version| version > VERSION) => continue,
            Ok(note) => note,
            Err(error) => {
                drop(lock);
                let aside = files::set_aside_as_damaged(&folder).unwrap_or(folder);
                problems.push(format!(
                    "{}. The autosave was set aside as {}.",
                    ron_error(&error).in_file(&path),
                    aside.display()
                ));
                continue;
            }
        };
        let mut suspects = std::mem::take(&mut note.plugins);
        let culprit = folder.join(CULPRIT);
        suspects.extend(crash::culprit_in(&culprit));
        let strike = || {
            note.write(&folder).is_ok()
                && (!culprit.exists() || std::fs::remove_file(&culprit).is_ok())
        };
        let is_settled = suspects.is_empty() || (accuse(suspects.clone()) && strike());
        match note.unsaved {
            Some((name, score)) => {
                recoveries.push(Recovery { name, score, suspects, folder, lock })
            }
            None if is_settled => {
                problems.extend(delete(&folder, lock).err().map(|error| error.to_string()))
            }
            None => {}
        }
    }
    recoveries
}
