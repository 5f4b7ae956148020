//! Runs tasks on threads of their own, and carries their events to the UI thread.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use parking_lot::Mutex;

use super::event::Event;

#[derive(Clone)]
pub struct Tasks {
    context: egui::Context,
    events: Sender<Event>,
    /// What the announced tasks are doing, the latest last.
    announced: Arc<Mutex<Vec<&'static str>>>,
}

impl Tasks {
    pub fn new(context: &egui::Context) -> (Self, Receiver<Event>) {
        let (events, receiver) = channel();
        (Self { context: context.clone(), events, announced: Arc::default() }, receiver)
    }

    /// Hands an event to the state before the next frame.
    pub fn post(&self, event: Event) {
        // Nobody listens any more if the window has closed.
        self.events.send(event).ok();
        self.context.request_repaint();
    }

    pub fn spawn(&self, work: impl FnOnce() -> Event + Send + 'static) {
        let tasks = self.clone();
        std::thread::spawn(move || tasks.post(work()));
    }

    /// As [`Tasks::spawn`], for work that can fail. The status bar says `doing` meanwhile, and an
    /// error is shown to the user.
    pub fn attempt<E: Display>(
        &self,
        doing: &'static str,
        work: impl FnOnce() -> Result<Event, E> + Send + 'static,
    ) {
        self.announced.lock().push(doing);
        let announced = Arc::clone(&self.announced);
        self.spawn(move || {
            let event = work().unwrap_or_else(|error| Event::Failed(error.to_string()));
            let mut announced = announced.lock();
            if let Some(index) = announced.iter().position(|&other| other == doing) {
                announced.remove(index);
            }
            event
        });
    }

    /// What the latest announced task is doing, while any is at work.
    pub fn doing(&self) -> Option<&'static str> {
        self.announced.lock().last().copied()
    }
}
