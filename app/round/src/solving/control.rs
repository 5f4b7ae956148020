//! Steers a round that is being solved, from any thread.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// Stop, Skip and Pause. Clones steer the same round.
#[derive(Debug, Clone, Default)]
pub struct Control(Arc<Requests>);

#[derive(Debug, Default)]
struct Requests {
    stop: AtomicBool,
    skip: AtomicBool,
    pause: AtomicBool,
}

impl Control {
    /// Ends what is running with its best so far, and leaves out the rest.
    pub fn stop(&self) {
        self.0.stop.store(true, Relaxed);
    }

    /// Whether [`Control::stop`] was called.
    pub fn is_stopped(&self) -> bool {
        self.0.stop.load(Relaxed)
    }

    /// Ends what is running with its best so far, and goes on with the rest.
    pub fn skip(&self) {
        self.set_paused(false);
        self.0.skip.store(true, Relaxed);
    }

    pub(super) fn take_skip(&self) -> bool {
        self.0.skip.swap(false, Relaxed)
    }

    /// Pauses or resumes.
    pub fn set_paused(&self, is_paused: bool) {
        self.0.pause.store(is_paused, Relaxed);
    }

    /// Whether a pause was asked for.
    pub fn is_paused(&self) -> bool {
        self.0.pause.load(Relaxed)
    }
}
