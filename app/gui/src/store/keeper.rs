//! The thread that writes to the user's folder, and the requests that it takes.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;

use bookscan_engine::settings::Settings;
use bookscan_files::FileError;
use bookscan_history::{History, InstanceSummary};
use bookscan_model::Submission;

use super::folder::UserFolder;
use super::preferences::Preferences;
use super::session::{self, Autosave, Recovery, Session};

/// What was found at the start.
#[derive(Default)]
pub struct Restored {
    pub preferences: Preferences,
    pub settings: Settings,
    pub recoveries: Vec<Recovery>,
    pub problems: Vec<String>,
}

pub enum Write {
    Preferences {
        before: Box<Preferences>,
        now: Box<Preferences>,
    },
    Settings(String),
    /// Replaces the autosave; `None` says that nothing is unsaved.
    Autosave(Option<Autosave>),
    Best {
        instance: InstanceSummary,
        submission: Arc<Submission>,
        score: u64,
        label: String,
    },
    Bound {
        instance: InstanceSummary,
        bound: u64,
    },
    /// The plugin files that are about to run, in case one kills the process.
    RunningPlugins(Vec<PathBuf>),
    Forget(Recovery),
    /// Deletes this window's autosave. Without this, the next start offers it.
    Close,
    /// Serves only to get a receipt for the writes before it.
    Nothing,
}

/// Lets a background thread wait until a write, and all before it, are done.
pub struct Receipt(Receiver<()>);

impl Receipt {
    pub fn wait(self) {
        // The keeper answers by dropping the sender.
        self.0.recv().ok();
    }
}

/// The UI thread's handle. Dropping it waits for the writes.
#[derive(Default)]
pub struct Keeper {
    writes: Option<Sender<(Write, Sender<()>)>>,
    thread: Option<JoinHandle<()>>,
}

impl Keeper {
    /// Restores what is stored. Without a `home` nothing is, and writes do nothing.
    pub fn open(
        home: Option<&Path>,
        history: History,
        report: impl Fn(FileError) + Send + 'static,
    ) -> (Self, Restored) {
        let Some(home) = home else { return Default::default() };
        let mut folder = UserFolder::new(home);
        let mut problems = Vec::new();
        let mut preferences = folder.restore_preferences(&mut problems);
        let settings = folder.restore_settings(&mut problems);
        let before = preferences.clone();
        let recoveries = session::collect_abandoned(home, &mut problems, |suspects| {
            preferences.plugins.suspects.extend(suspects);
            folder.save_preferences(&before, &preferences).is_ok()
        });

        let (writes, queue) = channel::<(Write, Sender<()>)>();
        let mut places = Places { folder, session: Session::new(home), history };
        let thread = std::thread::spawn(move || {
            let mut reported = Vec::new();
            for (write, _receipt) in queue {
                // A full disk fails every autosave alike; once is enough.
                if let Err(error) = places.carry_out(write)
                    && !reported.contains(&error.cause)
                {
                    reported.push(error.cause.clone());
                    report(error);
                }
            }
        });
        let keeper = Self { writes: Some(writes), thread: Some(thread) };
        (keeper, Restored { preferences, settings, recoveries, problems })
    }

    pub fn queue(&self, write: Write) -> Receipt {
        let (done, receipt) = channel();
        if let Some(writes) = &self.writes {
            // The thread ends only after this sender is gone.
            writes.send((write, done)).ok();
        }
        Receipt(receipt)
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        self.writes = None;
        self.thread.take().map(JoinHandle::join);
    }
}

struct Places {
    folder: UserFolder,
    session: Session,
    history: History,
}

impl Places {
    fn carry_out(&mut self, write: Write) -> Result<(), FileError> {
        match write {
            Write::Preferences { before, now } => self.folder.save_preferences(&before, &now),
            Write::Settings(text) => self.folder.save_settings(&text),
            Write::Autosave(autosave) => self.session.set_autosave(autosave),
            Write::Best { instance, submission, score, label } => {
                self.history.offer(&instance, &submission, score, &label);
                Ok(())
            }
            Write::Bound { instance, bound } => {
                self.history.tighten(&instance, bound);
                Ok(())
            }
            Write::RunningPlugins(paths) => self.session.set_plugins(paths),
            Write::Forget(recovery) => recovery.delete(),
            Write::Close => self.session.close(),
            Write::Nothing => Ok(()),
        }
    }
}
