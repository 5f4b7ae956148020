//! A temporary folder with a history, and a small instance with schedules of any length.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use bookscan_history::{Direction, History, InstanceSummary, Operation, Undone};
use bookscan_model::{Instance, InstanceBuilder, Submission};
use parking_lot::Mutex;

/// Twenty libraries, each with one book of its own that is worth 10 points.
pub fn instance() -> Instance {
    let mut builder = InstanceBuilder::new(100, vec![10; 20]);
    (0..20).for_each(|book| _ = builder.add(1, 1, &[book]));
    builder.finish()
}

pub fn summary() -> InstanceSummary {
    InstanceSummary::new("a.txt".into(), None, &instance())
}

/// It scores ten times its libraries.
pub fn schedule(libraries: u32) -> Submission {
    let mut submission = Submission::default();
    (0..libraries).for_each(|library| submission.push(library, [library]));
    submission
}

pub struct Desk {
    folder: tempfile::TempDir,
    warnings: Arc<Mutex<Vec<String>>>,
}

impl Desk {
    pub fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), warnings: Arc::default() }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        fs::read(self.path(name)).ok()
    }

    /// A handle of its own, as another process would have.
    pub fn history(&self) -> History {
        let warnings = Arc::clone(&self.warnings);
        History::new(Some(&self.path("home")), move |warning| warnings.lock().push(warning))
    }

    pub fn operation(&self) -> Operation {
        Operation::new(&self.history(), "a test")
    }

    pub fn take_back(&self, direction: Direction) -> Option<Undone> {
        let history = self.history();
        history.pending(direction).unwrap().map(|pending| history.take_back(&pending).unwrap())
    }

    pub fn warnings(&self) -> String {
        self.warnings.lock().join("\n")
    }

    pub fn offer(&self, libraries: u32) {
        self.history().offer(&summary(), &schedule(libraries), u64::from(10 * libraries), "a run");
    }

    pub fn recalled(&self) -> Option<u64> {
        self.history().recall(&summary().fingerprint, &instance()).map(|best| best.score)
    }
}
