//! Notices a run that has come to a standstill inside a plugin.

use crate::task::{RunState, StopReason};

/// The user is told after this long, in case the plugin is only slow.
const TELL_AFTER_SECONDS: f64 = 5.0;
/// A run that no time limit would end is given up after this long.
const GIVE_UP_AFTER_SECONDS: f64 = 30.0;
const LOOK_EVERY_SECONDS: f64 = 0.5;

/// Times are the run's own, so a pause is no stall.
#[derive(Default)]
pub struct StallWatch {
    /// The iterations, the tries and the best score, as last seen.
    work_done: [u64; 3],
    since: f64,
    next_look: f64,
    has_told: bool,
}

impl StallWatch {
    pub fn look(&mut self, run_state: &RunState, has_time_limit: bool) {
        let now = run_state.seconds();
        if now < self.next_look {
            return;
        }
        self.next_look = now + LOOK_EVERY_SECONDS;
        let Some(&busy) = run_state.busy_plugin_operators().first() else {
            self.since = now;
            return;
        };
        let progress = run_state.progress();
        let work_done = [progress.iterations, progress.tried(), progress.best.score];
        if std::mem::replace(&mut self.work_done, work_done) != work_done {
            self.since = now;
        } else if !has_time_limit && now - self.since >= GIVE_UP_AFTER_SECONDS {
            run_state.halt(StopReason::Failure);
        } else if now - self.since >= TELL_AFTER_SECONDS
            && !std::mem::replace(&mut self.has_told, true)
        {
            run_state.notify(format!(
                "{} has been in one call for {TELL_AFTER_SECONDS} s, and may hang; stopping the run keeps its best",
                run_state.title_of(busy)
            ));
        }
    }
}
