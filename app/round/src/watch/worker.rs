//! The thread that scans. It sleeps until it is asked for something, a file changes, or a doubtful
//! file has had time to settle.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use bookscan_history::History;
use bookscan_model::Instance;

use super::folders::WatchedFolders;
use crate::scan::{Hint, Opened, Scanner};
use crate::scoreboard::Scoreboard;

/// A scan follows this long after the first of a burst of changes. Later ones do not put it off, so
/// a writer that never rests is still followed.
const GATHERING_TIME: Duration = Duration::from_millis(80);
/// Progress is reported no more often than it could be read.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);

/// News from a [`crate::Watcher`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Update {
    /// A scan that was asked for is under way. `Scanned` always follows.
    Progress {
        /// Files read.
        done: usize,
        /// Files to read.
        total: usize,
    },
    /// The whole scoreboard.
    Scanned {
        /// As it stands.
        scoreboard: Scoreboard,
        /// What was opened, if that is the occasion.
        opened: Option<Opened>,
        /// What to open to get the same round again.
        open_paths: Vec<PathBuf>,
        /// Whether it answers a request, and not a change on disk.
        was_asked_for: bool,
    },
}

#[derive(Debug)]
pub enum Request {
    Open(Vec<PathBuf>, Hint),
    AddGenerated(String, Arc<Instance>),
    NoteSaved(Vec<(PathBuf, String)>),
    ForgetFile(PathBuf),
    ForgetInstance(String),
    ForgetAll,
    Reload,
    /// With the files that bookscan has changed.
    Refresh(Vec<PathBuf>),
}

#[derive(Debug)]
pub enum Message {
    Request(Request),
    /// `None` if the system has lost track of what changed.
    Changed(Option<notify::Event>),
    Stop,
}

pub struct Worker<R> {
    scanner: Scanner,
    folders: WatchedFolders,
    report: R,
    reported: Scoreboard,
    /// When to scan for changes that have been heard of.
    due: Option<Instant>,
}

impl<R: Fn(Update)> Worker<R> {
    pub fn new(history: History, inbox: Sender<Message>, report: R) -> Self {
        Self {
            scanner: Scanner::new(history),
            folders: WatchedFolders::new(move |event| drop(inbox.send(Message::Changed(event)))),
            report,
            reported: Scoreboard::default(),
            due: None,
        }
    }

    pub fn run(mut self, inbox: &Receiver<Message>) {
        loop {
            let message = match self.wake_time() {
                Some(time) => inbox.recv_timeout(time.saturating_duration_since(Instant::now())),
                None => inbox.recv().map_err(RecvTimeoutError::from),
            };
            match message {
                Ok(Message::Request(request)) => self.answer(request),
                Ok(Message::Changed(event)) => self.hear(event),
                Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {}
            }
            if self.wake_time().is_some_and(|time| time <= Instant::now()) {
                self.follow_disk();
            }
        }
    }

    fn wake_time(&self) -> Option<Instant> {
        self.due.into_iter().chain(self.scanner.deadline()).min()
    }

    fn hear(&mut self, event: Option<notify::Event>) {
        let paths = event.map(|event| self.folders.relevant_paths(event));
        if paths.as_ref().is_none_or(|paths| !paths.is_empty()) {
            self.due.get_or_insert_with(|| Instant::now() + GATHERING_TIME);
        }
        paths.into_iter().flatten().for_each(|path| self.scanner.touch(path));
    }

    fn answer(&mut self, request: Request) {
        let (mut paths, mut generated) = (None, None);
        match request {
            Request::Open(opened, hint) => self.scanner.open(paths.insert(opened), &hint),
            Request::AddGenerated(name, instance) => {
                generated = Some(self.scanner.add_generated(name, &instance))
            }
            Request::NoteSaved(files) => {
                files
                    .into_iter()
                    .for_each(|(path, fingerprint)| self.scanner.note_saved(&path, fingerprint));
            }
            Request::ForgetFile(path) => self.scanner.forget_file(&path),
            Request::ForgetInstance(fingerprint) => self.scanner.forget_instance(fingerprint),
            Request::ForgetAll => self.scanner.forget_all(),
            Request::Reload => {
                self.folders.forget_watches();
                self.scanner.reload();
            }
            Request::Refresh(changed) => self.scanner.note_changed(changed),
        }
        self.reported = self.scan(true);
        let generated = generated
            .map(|fingerprint| Opened { instances: [fingerprint].into(), ..Opened::default() });
        let opened = paths.map(|paths| self.scanner.found_under(paths)).or(generated);
        self.report_scoreboard(opened, true);
    }

    fn report_scoreboard(&self, opened: Option<Opened>, was_asked_for: bool) {
        let (scoreboard, open_paths) =
            (self.reported.clone(), self.scanner.open_paths(&self.reported));
        (self.report)(Update::Scanned { scoreboard, opened, open_paths, was_asked_for });
    }

    fn follow_disk(&mut self) {
        let scoreboard = self.scan(false);
        if scoreboard != self.reported {
            self.reported = scoreboard;
            self.report_scoreboard(None, false);
        }
    }

    fn scan(&mut self, shows_progress: bool) -> Scoreboard {
        let mut next_report = Instant::now();
        let mut scoreboard = self.scanner.scan(&mut |done, total| {
            if shows_progress && Instant::now() >= next_report {
                next_report = Instant::now() + PROGRESS_INTERVAL;
                (self.report)(Update::Progress { done, total });
            }
        });
        let has_new_folders = self.folders.follow(self.scanner.places());
        self.due = has_new_folders.then(|| Instant::now() + GATHERING_TIME);
        scoreboard.problems.extend(self.folders.failure.clone());
        scoreboard
    }
}
