//! What survives the window: preferences, settings, and an autosave in case of a crash.
//!
//! One thread does all writing, in order. A file that cannot be understood is set aside, and one
//! from a newer bookscan is left alone; neither is ever overwritten.

mod preferences;
mod session;

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;

use bookscan_engine::settings::{self, Settings, version_of};
use bookscan_model::files::{self, FileError};
use bookscan_model::read::{ParseError, text};
pub use preferences::{Preferences, ThemeChoice};
use session::Session;
pub use session::{Autosave, Recovery};

use crate::background::Background;

const PREFERENCES: &str = "preferences.ron";
const SETTINGS: &str = "settings.ron";

/// What was found at the start.
#[derive(Default)]
pub struct Restored {
    pub preferences: Preferences,
    pub settings: Settings,
    pub recoveries: Vec<Recovery>,
    pub problems: Vec<String>,
}

type Job = Box<dyn FnOnce(&mut Keeper) -> Result<(), FileError> + Send>;

/// The UI thread's handle. Dropping it waits for the writes.
pub struct Store {
    jobs: Option<Sender<Job>>,
    thread: Option<JoinHandle<()>>,
    background: Background,
}

struct Keeper {
    home: PathBuf,
    /// Files of a newer bookscan.
    untouchable: Vec<&'static str>,
    session: Session,
}

impl Store {
    pub fn open(home: Option<&Path>, background: &Background) -> (Self, Restored) {
        let mut store = Self { jobs: None, thread: None, background: background.clone() };
        let mut restored = Restored::default();
        let Some(home) = home else { return (store, restored) };
        let mut keeper =
            Keeper { home: home.to_owned(), untouchable: Vec::new(), session: Session::new(home) };
        restored.preferences = keeper.restore(
            PREFERENCES,
            preferences::VERSION,
            Preferences::parse,
            &mut restored.problems,
        );
        restored.settings = keeper.restore(
            SETTINGS,
            settings::VERSION,
            |text| Settings::from_ron(text, &[]),
            &mut restored.problems,
        );
        let before = restored.preferences.clone();
        restored.recoveries =
            session::collect_abandoned(home, &mut restored.problems, |suspects| {
                restored.preferences.plugins.suspects.extend(suspects);
                keeper.save_preferences(&before, &restored.preferences).is_ok()
            });

        let (jobs, queue) = channel::<Job>();
        let background = background.clone();
        store.jobs = Some(jobs);
        store.thread = Some(std::thread::spawn(move || {
            let mut reported = Vec::new();
            for error in queue.into_iter().filter_map(|job| job(&mut keeper).err()) {
                // A full disk fails every autosave alike; once is enough.
                if !reported.contains(&error) {
                    reported.push(error.clone());
                    background.post(move |state| {
                        state
                            .notices
                            .error(format!("Settings and autosaves are not being kept. {error}"))
                    });
                }
            }
        }));
        (store, restored)
    }

    fn queue(
        &self,
        job: impl FnOnce(&mut Keeper) -> Result<(), FileError> + Send + 'static,
    ) -> bool {
        self.jobs.as_ref().is_some_and(|jobs| jobs.send(Box::new(job)).is_ok())
    }

    pub fn save_preferences(&self, before: Preferences, now: Preferences) {
        self.queue(move |keeper| keeper.save_preferences(&before, &now));
    }

    pub fn save_settings(&self, text: String) {
        self.queue(move |keeper| keeper.write(SETTINGS, &text));
    }

    /// Replaces the autosave; `None` says that nothing is unsaved.
    pub fn autosave(&self, autosave: Option<Autosave>) {
        self.queue(move |keeper| keeper.session.set_autosave(autosave));
    }

    /// Notes which plugin files are about to run, and only then calls `then`.
    pub fn mark_plugins(
        &self,
        paths: Vec<PathBuf>,
        then: impl FnOnce(&mut crate::state::State) + Send + 'static,
    ) {
        self.queue(move |keeper| keeper.session.set_plugins(paths));
        if self.jobs.is_none() {
            self.background.post(then);
            return;
        }
        let background = self.background.clone();
        self.queue(move |_| {
            background.post(then);
            Ok(())
        });
    }

    /// Deletes this window's autosave. Without this, the next start offers it.
    pub fn close(&self) {
        self.queue(|keeper| keeper.session.close());
    }

    /// Deletes a recovery, after every write that is queued now.
    pub fn forget(&self, recovery: Recovery) {
        self.queue(move |_| recovery.delete());
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        self.jobs = None;
        self.thread.take().map(JoinHandle::join);
    }
}

impl Keeper {
    fn restore<T: Default>(
        &mut self,
        name: &'static str,
        version: u32,
        parse: impl Fn(&str) -> Result<T, ParseError>,
        problems: &mut Vec<String>,
    ) -> T {
        let path = self.home.join(name);
        if !path.exists() {
            return T::default();
        }
        let source = files::read(&path).map(|bytes| text::decode(&bytes).into_owned());
        let is_newer =
            source.as_deref().ok().and_then(version_of).is_some_and(|found| found > version);
        let problem =
            match source.and_then(|source| parse(&source).map_err(|error| error.in_file(&path))) {
                _ if is_newer => {
                    format!("{} is from a newer bookscan; it is left as it is", path.display())
                }
                Ok(value) => return value,
                Err(error) => match set_aside(&path) {
                    Some(aside) => {
                        problems.push(format!(
                            "{error}. It was set aside as {}, and defaults are in use.",
                            aside.display()
                        ));
                        return T::default();
                    }
                    None => error.to_string(),
                },
            };
        problems.push(format!("{problem}. Defaults are in use, and changes to them are not kept."));
        self.untouchable.push(name);
        T::default()
    }

    fn write(&self, name: &str, text: &str) -> Result<(), FileError> {
        if self.untouchable.contains(&name) {
            return Ok(());
        }
        files::create_folder(&self.home)?;
        files::write_text(&self.home.join(name), text)
    }

    /// Applies only this window's changes to what is stored, so that another window's are kept.
    fn save_preferences(&self, before: &Preferences, now: &Preferences) -> Result<(), FileError> {
        let stored = files::read(&self.home.join(PREFERENCES))
            .ok()
            .and_then(|bytes| Preferences::parse(&text::decode(&bytes)).ok());
        let merged = stored.map_or(now.clone(), |stored| stored.with_changes(before, now));
        self.write(PREFERENCES, &merged.to_ron())
    }
}

fn set_aside(path: &Path) -> Option<PathBuf> {
    let aside = (1..)
        .map(|number| path.with_added_extension(format!("damaged-{number}")))
        .find(|aside| !aside.exists())?;
    std::fs::rename(path, &aside).ok().map(|()| aside)
}
