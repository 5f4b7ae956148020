//! A file that looks faulty may only be half written. Its fault is believed once it has lasted.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use bookscan_files::Stamp;

/// Longer than a slow script pauses between two writes, and short enough to seem prompt.
const SETTLING_TIME: Duration = Duration::from_secs(2);

#[derive(Debug, Default)]
pub struct GracePeriod {
    /// Each doubtful file, with its state (`None` if it is gone) and since when it has had it.
    doubtful: HashMap<PathBuf, (Option<Stamp>, Instant)>,
    /// Paths that the user has just asked for, and expects an answer about.
    urgent: Vec<PathBuf>,
}

impl GracePeriod {
    /// Notes that a file is faulty or gone, and says whether to keep its earlier verdict for now.
    pub fn waits_for(&mut self, path: &Path, stamp: Option<Stamp>) -> bool {
        let since = match self.doubtful.remove(path) {
            Some((seen, since)) if seen == stamp => since,
            _ => Instant::now(),
        };
        let is_urgent = self.urgent.iter().any(|urgent| path.starts_with(urgent));
        let waits = !is_urgent && since.elapsed() < SETTLING_TIME;
        if waits {
            self.doubtful.insert(path.to_owned(), (stamp, since));
        }
        waits
    }

    pub fn doubts(&self, path: &Path) -> bool {
        self.doubtful.contains_key(path)
    }

    /// Ends the doubt about every file but those that pass the test.
    pub fn retain(&mut self, mut test: impl FnMut(&Path) -> bool) {
        self.doubtful.retain(|path, _| test(path));
    }

    pub fn trust(&mut self, path: &Path) {
        self.doubtful.remove(path);
    }

    /// Until [`GracePeriod::relax`], faults at or under a path are believed at once.
    pub fn hurry(&mut self, path: &Path) {
        self.urgent.push(path.to_owned());
    }

    pub fn relax(&mut self) {
        self.urgent.clear();
    }

    /// When the first doubtful file will have settled.
    #[cfg(feature = "watch")]
    pub fn deadline(&self) -> Option<Instant> {
        self.doubtful.values().map(|&(_, since)| since + SETTLING_TIME).min()
    }
}
