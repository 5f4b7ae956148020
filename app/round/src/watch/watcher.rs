//! The handle to the scanning thread.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use bookscan_files::absolute;
use bookscan_history::History;
use bookscan_model::Instance;

use super::worker::{Message, Request, Update, Worker};
use crate::scan::Hint;

/// Scores what is open on a thread of its own, and again whenever it changes on disk.
///
/// Every method returns at once, and is answered by one [`Update::Scanned`], in order. Paths are
/// made absolute. Dropping the watcher ends the thread after its present scan.
#[derive(Debug)]
pub struct Watcher {
    inbox: Sender<Message>,
}

impl Watcher {
    /// Starts with nothing open. `report` is called on the watcher's thread.
    pub fn start(history: History, report: impl Fn(Update) + Send + 'static) -> Self {
        let (inbox, messages) = mpsc::channel();
        let for_events = inbox.clone();
        std::thread::spawn(move || Worker::new(history, for_events, report).run(&messages));
        Self { inbox }
    }

    /// Adds files, folders and archives to what is open, and watches them.
    pub fn open(&self, paths: Vec<PathBuf>, hint: Hint) {
        self.ask(Request::Open(paths.iter().map(|path| absolute(path)).collect(), hint));
    }

    /// Adds an instance that has no file.
    pub fn add_generated(&self, name: String, instance: Arc<Instance>) {
        self.ask(Request::AddGenerated(name, instance));
    }

    /// Opens files that were just written, each pinned to the instance of a fingerprint.
    pub fn note_saved(&self, files: Vec<(PathBuf, String)>) {
        let files = files.into_iter().map(|(path, fingerprint)| (absolute(&path), fingerprint));
        self.ask(Request::NoteSaved(files.collect()));
    }

    /// Leaves out a file until it is opened again.
    pub fn forget_file(&self, path: PathBuf) {
        self.ask(Request::ForgetFile(absolute(&path)));
    }

    /// Leaves out an instance and its submissions until one of them is opened again.
    pub fn forget_instance(&self, fingerprint: String) {
        self.ask(Request::ForgetInstance(fingerprint));
    }

    /// Closes everything.
    pub fn forget_all(&self) {
        self.ask(Request::ForgetAll);
    }

    /// Reads everything again.
    pub fn reload(&self) {
        self.ask(Request::Reload);
    }

    /// Looks at the files and the history again, as after a run or an undo.
    pub fn refresh(&self) {
        self.ask(Request::Refresh(Vec::new()));
    }

    /// [`Watcher::refresh`], and believes at once that these files have gone or turned faulty.
    pub fn note_changed(&self, files: Vec<PathBuf>) {
        self.ask(Request::Refresh(files));
    }

    fn ask(&self, request: Request) {
        // The thread outlives this handle unless it has panicked, which has been reported.
        self.inbox.send(Message::Request(request)).ok();
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        self.inbox.send(Message::Stop).ok();
    }
}
