//! Spreads a list of jobs over the cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

/// A worker may hold a file and its instance, so more of them would cost memory for little speed.
const MOST_WORKERS: usize = 8;

/// Maps `jobs`, keeping their order. `finished` sees each result, on the caller's thread.
pub fn map<J: Sync, R: Send>(
    jobs: &[J],
    work: impl Fn(&J) -> R + Sync,
    mut finished: impl FnMut(&R),
) -> Vec<R> {
    let cores = crate::machine::cores();
    let (next, (sender, receiver)) = (AtomicUsize::new(0), mpsc::channel());
    let work_through = |sender: mpsc::Sender<(usize, R)>| loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        if jobs.get(index).is_none_or(|job| sender.send((index, work(job))).is_err()) {
            break;
        }
    };
    let mut results: Vec<(usize, R)> = thread::scope(|scope| {
        let started = (0..cores.min(MOST_WORKERS).min(jobs.len())).filter(|_| {
            let sender = sender.clone();
            thread::Builder::new().spawn_scoped(scope, || work_through(sender)).is_ok()
        });
        // If the system has no thread to spare, the caller does the work.
        if started.count() == 0 {
            work_through(sender);
        } else {
            drop(sender);
        }
        receiver.iter().inspect(|(_, result)| finished(result)).collect()
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
