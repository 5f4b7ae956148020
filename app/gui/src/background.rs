//! Keeps files, dialogs and slow sums off the UI thread.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use parking_lot::Mutex;

use crate::state::State;

/// A change to the state, made on the UI thread before the next frame.
pub type Change = Box<dyn FnOnce(&mut State) + Send>;

#[derive(Clone)]
pub struct Background {
    pub context: egui::Context,
    changes: Sender<Change>,
}

impl Background {
    pub fn new(context: &egui::Context) -> (Self, Receiver<Change>) {
        let (changes, receiver) = channel();
        (Self { context: context.clone(), changes }, receiver)
    }

    /// Changes the state before the next frame. Says whether the window is still there.
    pub fn post(&self, change: impl FnOnce(&mut State) + Send + 'static) -> bool {
        let is_sent = self.changes.send(Box::new(change)).is_ok();
        self.context.request_repaint();
        is_sent
    }

    /// Does some work on a thread of its own, and hands the result to `then`.
    pub fn spawn<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(&mut State, T) + Send + 'static,
    ) {
        let background = self.clone();
        std::thread::spawn(move || {
            let result = work();
            background.post(|state| then(state, result));
        });
    }

    /// As [`Background::spawn`], for work that can fail. The status bar says `doing` meanwhile, and
    /// an error is shown to the user.
    pub fn attempt<T: Send + 'static, E: ToString>(
        &self,
        doing: &'static str,
        work: impl FnOnce() -> Result<T, E> + Send + 'static,
        then: impl FnOnce(&mut State, T) + Send + 'static,
    ) {
        self.post(move |state| state.notices.busy.push(doing));
        self.spawn(
            || work().map_err(|error| error.to_string()),
            move |state, result| {
                state.notices.finish(doing);
                match result {
                    Ok(value) => then(state, value),
                    Err(error) => state.notices.error(error),
                }
            },
        );
    }
}

/// A value that is computed in the background whenever its key changes.
pub struct Derived<K, V>(Arc<Mutex<Computed<K, V>>>);

struct Computed<K, V> {
    key: Option<K>,
    value: Option<Arc<V>>,
    is_busy: bool,
}

impl<K, V> Default for Derived<K, V> {
    fn default() -> Self {
        Self(Arc::new(Mutex::new(Computed { key: None, value: None, is_busy: false })))
    }
}

impl<K: PartialEq + Send + 'static, V: Send + Sync + 'static> Derived<K, V> {
    /// The latest value, which is of an earlier key while the next is being computed.
    pub fn get(
        &self,
        key: K,
        context: &egui::Context,
        compute: impl FnOnce() -> V + Send + 'static,
    ) -> Option<Arc<V>> {
        let mut computed = self.0.lock();
        if !computed.is_busy && computed.key.as_ref() != Some(&key) {
            computed.is_busy = true;
            let (shared, context) = (Arc::clone(&self.0), context.clone());
            std::thread::spawn(move || {
                let value = Some(Arc::new(compute()));
                *shared.lock() = Computed { key: Some(key), value, is_busy: false };
                context.request_repaint();
            });
        }
        computed.value.clone()
    }
}
