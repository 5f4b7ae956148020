//! Which operator each thread is inside, so that a crash or a hang can be pinned on it.

use std::cell::Cell;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use bookscan_files::Printable;
use parking_lot::Mutex;

/// An operator that spends this long in a single call has hung. Anything less is only slow.
pub const HUNG_AFTER: Duration = Duration::from_secs(20);
/// A longer gap between two looks means that the process was suspended, which is no hang.
const LONGEST_GAP: Duration = Duration::from_secs(1);
/// Stands for no label in an [`Activity`].
const OUTSIDE: usize = usize::MAX;

static LABELS: Mutex<Vec<&'static Label>> = Mutex::new(Vec::new());
static THREADS: Mutex<Vec<Weak<Activity>>> = Mutex::new(Vec::new());

thread_local! {
    /// Has no destructor and needs no setting up, so a signal handler may read it.
    static CURRENT: Cell<Option<&'static Label>> = const { Cell::new(None) };
    static ACTIVITY: Arc<Activity> = Activity::registered();
}

/// Names a plugin's operator.
#[derive(Debug)]
pub struct Label {
    /// Such as `move rotate of plugin mine`.
    pub(crate) words: String,
    pub(crate) file: PathBuf,
    index: usize,
}

impl Label {
    /// Labels are never freed, because a crash may need one at any moment. A reload reuses them.
    pub fn new(kind: &str, operator: &str, plugin: &str, file: &Path) -> &'static Self {
        Self::of_words(format!("{kind} {operator} of plugin {plugin}"), file)
    }

    /// For the code that a file runs as it is loaded.
    pub fn of_loading(file: &Path) -> &'static Self {
        Self::of_words(format!("the loading of plugin {}", file.printable()), file)
    }

    fn of_words(words: String, file: &Path) -> &'static Self {
        let mut labels = LABELS.lock();
        if let Some(known) = labels.iter().find(|known| known.words == words && known.file == file)
        {
            return known;
        }
        let label = Self { words, file: file.into(), index: labels.len() };
        let label = Box::leak(Box::new(label));
        labels.push(label);
        label
    }

    /// The operator that this thread is inside.
    #[cfg(unix)]
    pub(crate) fn current() -> Option<&'static Self> {
        CURRENT.get()
    }
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.words)
    }
}

/// What other threads can see of one thread's calls. Only that thread writes it.
struct Activity {
    label: AtomicUsize,
    calls: AtomicU64,
}

impl Activity {
    fn registered() -> Arc<Self> {
        let activity = Arc::new(Self { label: OUTSIDE.into(), calls: 0.into() });
        let mut threads = THREADS.lock();
        threads.retain(|thread| thread.strong_count() > 0);
        threads.push(Arc::downgrade(&activity));
        activity
    }
}

/// Marks this thread as inside an operator until it is dropped. It costs a few plain stores.
#[must_use]
pub struct Inside {
    outer: Option<&'static Label>,
}

impl Inside {
    /// For just before a call into a plugin.
    pub fn enter(label: &'static Label) -> Self {
        publish(Some(label));
        Self { outer: CURRENT.replace(Some(label)) }
    }
}

impl Drop for Inside {
    fn drop(&mut self) {
        CURRENT.set(self.outer);
        publish(self.outer);
    }
}

/// An algorithm is in one call for a whole run. Each of its iterations is timed as a call of its own.
pub(crate) fn note_sign_of_life(label: &Label) {
    publish(Some(label));
}

fn publish(label: Option<&Label>) {
    // This fails only on a thread that is ending, which nobody watches.
    ACTIVITY
        .try_with(|activity| {
            let calls = activity.calls.load(Relaxed) + u64::from(label.is_some());
            activity.calls.store(calls, Relaxed);
            activity.label.store(label.map_or(OUTSIDE, |label| label.index), Relaxed);
        })
        .ok();
}

/// A call into a plugin that has not returned yet.
#[derive(Debug, Clone, Copy)]
pub struct Call {
    /// The operator.
    pub label: &'static Label,
    /// For how long it has been seen.
    pub lasted: Duration,
}

struct Sighting {
    thread: Arc<Activity>,
    number: u64,
    call: Call,
}

/// Times the calls of all threads from outside, by looking now and then.
pub struct Watch {
    sightings: Vec<Sighting>,
    looked: Instant,
}

impl Default for Watch {
    fn default() -> Self {
        Self { sightings: Vec::new(), looked: Instant::now() }
    }
}

impl Watch {
    /// The calls in progress, the longest first. Look several times a second.
    pub fn look(&mut self) -> Vec<Call> {
        let gap = std::mem::replace(&mut self.looked, Instant::now()).elapsed().min(LONGEST_GAP);
        let threads: Vec<Arc<Activity>> = THREADS.lock().iter().filter_map(Weak::upgrade).collect();
        let sight = |thread: Arc<Activity>| {
            let label = *LABELS.lock().get(thread.label.load(Relaxed))?;
            let number = thread.calls.load(Relaxed);
            let earlier = (self.sightings.iter())
                .find(|earlier| Arc::ptr_eq(&earlier.thread, &thread) && earlier.number == number);
            let lasted = earlier.map_or(Duration::ZERO, |earlier| earlier.call.lasted + gap);
            Some(Sighting { thread, number, call: Call { label, lasted } })
        };
        self.sightings = threads.into_iter().filter_map(sight).collect();
        self.sightings.sort_by_key(|sighting| std::cmp::Reverse(sighting.call.lasted));
        self.sightings.iter().map(|sighting| sighting.call).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_call_grows_older_until_it_returns_and_the_next_starts_afresh() {
        let label = Label::new("move", "slow", "mine", Path::new("mine.so"));
        let mut watch = Watch::default();
        let inside = Inside::enter(label);
        assert_eq!(watch.look()[0].label.to_string(), "move slow of plugin mine");
        std::thread::sleep(Duration::from_millis(1));
        assert!(watch.look()[0].lasted > Duration::ZERO);
        drop(inside);
        let inside = Inside::enter(label);
        assert_eq!(watch.look()[0].lasted, Duration::ZERO);
        drop(inside);
        assert!(watch.look().is_empty());
    }
}
