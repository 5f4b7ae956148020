//! The handle to the history: its transactions, and what is done when they fail.

use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use bookscan_files::{self as files, FolderLock, Printable, Stamp};
use parking_lot::Mutex;
use rusqlite::{Connection, TransactionBehavior};

use crate::database::{self, HistoryError, Result};
use crate::{copies, records, store_import};

const FOLDER: &str = "history";
const FILE: &str = "history.sqlite";
/// The folder of release 1.1's store.
const STORE_FOLDER: &str = "best";
/// Sets another cap, in megabytes.
const CAP_VARIABLE: &str = "BOOKSCAN_HISTORY_MB";
const MEGABYTE: u64 = 1_000_000;

/// Another bookscan holds the lock for moments, so one that lasts longer will not end soon.
const LONGEST_WAIT: Duration = Duration::from_secs(3);
/// After such a wait in vain, only a short one is tried for a while. A round of many files would
/// otherwise wait for each.
const SHORT_WAIT: Duration = Duration::from_millis(20);
const SHORT_WAITS_FOR: Duration = Duration::from_secs(60);

/// The user's history. Threads and processes may share it, and nothing is made until something is kept.
#[derive(Clone)]
pub struct History {
    home: Option<PathBuf>,
    cap_bytes: u64,
    /// Held during a transaction, so that this process's threads never wait on SQLite's lock.
    access: Arc<Mutex<Access>>,
    told: Arc<Mutex<HashSet<String>>>,
    tell: Arc<dyn Fn(String) + Send + Sync>,
}

#[derive(Default)]
struct Access {
    found_locked_at: Option<Instant>,
    has_imported: bool,
}

impl fmt::Debug for History {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "History({:?})", self.home)
    }
}

impl History {
    /// Room for some thousands of schedules of Hash Code size.
    pub const USUAL_CAP_BYTES: u64 = 1_000_000_000;

    /// The history in a user's folder. `tell` is given each warning for the user, once.
    pub fn new(home: Option<&Path>, tell: impl Fn(String) + Send + Sync + 'static) -> Self {
        let chosen = std::env::var(CAP_VARIABLE).ok().map(|text| text.trim().parse::<u64>());
        if let Some(Err(_)) = chosen {
            tell(format!("{CAP_VARIABLE} is not a whole number of megabytes, and is ignored"));
        }
        let chosen =
            chosen.and_then(|parsed| parsed.ok()).map(|size| size.saturating_mul(MEGABYTE));
        Self {
            home: home.map(Path::to_owned),
            cap_bytes: chosen.unwrap_or(Self::USUAL_CAP_BYTES),
            access: Arc::default(),
            told: Arc::default(),
            tell: Arc::new(tell),
        }
    }

    /// The same history under another cap.
    #[must_use]
    pub fn with_cap(self, cap_bytes: u64) -> Self {
        Self { cap_bytes, ..self }
    }

    /// Beyond this size the oldest copies are dropped.
    pub fn cap_bytes(&self) -> u64 {
        self.cap_bytes
    }

    /// The folder of its file.
    pub fn folder(&self) -> Option<PathBuf> {
        Some(self.home.as_ref()?.join(FOLDER))
    }

    /// The folders that hold none of the user's files, although they may look so.
    pub fn own_folders(&self) -> Vec<PathBuf> {
        self.folder().into_iter().chain(self.store_folder()).collect()
    }

    /// What its file takes on disk.
    pub fn bytes(&self) -> u64 {
        let file = self.folder().and_then(|folder| folder.join(FILE).metadata().ok());
        file.map_or(0, |file| file.len())
    }

    /// Forgets every version, copy and operation. The best schedules and the bounds stay.
    pub fn forget_versions(&self) -> Result<()> {
        const FORGET: &str = "DELETE FROM versions; DELETE FROM sources; DELETE FROM operations;
            DELETE FROM copies WHERE id NOT IN (SELECT copy FROM bests);";
        self.write(|connection| Ok(connection.execute_batch(FORGET)?))
    }

    pub(crate) fn store_folder(&self) -> Option<PathBuf> {
        Some(self.home.as_ref()?.join(STORE_FOLDER))
    }

    pub(crate) fn warn(&self, warning: String) {
        if self.told.lock().insert(warning.clone()) {
            (self.tell)(warning);
        }
    }

    /// Runs some queries. A history that does not exist yet gives the default.
    pub(crate) fn read<T: Default>(
        &self,
        queries: impl FnMut(&Connection) -> Result<T>,
    ) -> Result<T> {
        let exists = |folder: PathBuf| folder.join(FILE).exists();
        if !self.folder().is_some_and(exists)
            && !self.store_folder().is_some_and(|store| store.is_dir())
        {
            return Ok(T::default());
        }
        self.transact(TransactionBehavior::Deferred, queries)
    }

    /// Makes some changes, all or none. They may be made a second time, in a new history.
    pub(crate) fn write<T>(&self, mut changes: impl FnMut(&Connection) -> Result<T>) -> Result<T> {
        self.transact(TransactionBehavior::Immediate, &mut changes)
    }

    /// [`History::read`] for work that can go on without an answer.
    pub(crate) fn consult<T: Default>(&self, queries: impl FnMut(&Connection) -> Result<T>) -> T {
        let read = self.read(queries);
        read.map_err(|error| self.warn(format!("earlier results are not shown: {error}")))
            .unwrap_or_default()
    }

    /// [`History::write`] for results, within the cap. A failure is only a warning.
    pub(crate) fn remember<T>(
        &self,
        mut changes: impl FnMut(&Connection) -> Result<T>,
    ) -> Option<T> {
        let written = self.write(|connection| {
            let outcome = changes(connection)?;
            copies::make_room(connection, self.cap_bytes, None).map(|_| outcome)
        });
        written.map_err(|error| self.warn(format!("the result is not remembered: {error}"))).ok()
    }

    fn transact<T>(
        &self,
        behaviour: TransactionBehavior,
        mut work: impl FnMut(&Connection) -> Result<T>,
    ) -> Result<T> {
        let path = self.folder().ok_or(HistoryError::NoHome)?.join(FILE);
        let access = &mut *self.access.lock();
        let is_impatient = access.found_locked_at.is_some_and(|at| at.elapsed() < SHORT_WAITS_FOR);
        let mut attempt = |access: &mut Access| {
            let mut connection =
                database::open(&path, if is_impatient { SHORT_WAIT } else { LONGEST_WAIT })?;
            if !access.has_imported {
                self.import_store(&mut connection)?;
                access.has_imported = true;
            }
            let transaction = connection.transaction_with_behavior(behaviour)?;
            let outcome = work(&transaction)?;
            transaction.commit()?;
            Ok(outcome)
        };
        let stamp = Stamp::of(&path);
        let outcome = match attempt(access) {
            Err(HistoryError::Damaged) => {
                access.has_imported = false;
                self.set_aside(&path, stamp).and_then(|()| attempt(access))
            }
            outcome => outcome,
        };
        match (&outcome, behaviour) {
            (Err(HistoryError::Locked), _) if !is_impatient => {
                access.found_locked_at = Some(Instant::now())
            }
            // Reading can work while another program keeps writers out.
            (Ok(_), TransactionBehavior::Immediate) => access.found_locked_at = None,
            _ => {}
        }
        outcome
    }

    fn import_store(&self, connection: &mut Connection) -> Result<()> {
        let store = self.store_folder().unwrap_or_default();
        let waiting = store_import::waiting(connection, &store)?;
        if waiting.is_empty() {
            return Ok(());
        }
        let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        for fingerprint in waiting {
            if let Some(entry) = store_import::take(&transaction, &store, fingerprint)? {
                records::import(&transaction, &entry)?;
            }
        }
        Ok(transaction.commit()?)
    }

    /// Keeps a damaged file for its owner to look at, unless another bookscan has just done so.
    fn set_aside(&self, path: &Path, when_found: Option<Stamp>) -> Result<()> {
        let _turn = FolderLock::wait_for(files::folder_of(path), LONGEST_WAIT);
        if Stamp::of(path) == when_found {
            let aside = files::set_aside_as_damaged(path)?;
            self.warn(format!(
                "the history was damaged; it is kept as {}, and a new one begins",
                aside.printable()
            ));
        }
        Ok(())
    }
}
