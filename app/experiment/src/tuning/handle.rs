//! Starts a tuning on a thread of its own, and watches and stops it from outside.

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use super::request::Request;
use super::status::{Shared, Status};
use super::tuner::tune;

/// A tuning under way. Dropping it stops it.
pub struct Tuning {
    shared: Arc<Shared>,
    began: Instant,
    budget: f64,
}

impl Tuning {
    /// Starts, and returns at once. `program` is the bookscan binary, in which runs with plugins are made.
    pub fn start(program: &Path, request: Request) -> Self {
        let (shared, began, budget) = (Arc::new(Shared::default()), Instant::now(), request.budget);
        shared.status.lock().phase = "Reading".into();
        let (program, watched) = (program.to_owned(), Arc::clone(&shared));
        std::thread::spawn(move || {
            let ending = tune(&program, &request, &watched, began);
            watched.status.lock().ending = Some(ending.map_err(Arc::new));
        });
        Self { shared, began, budget }
    }

    /// Has it end with its best so far.
    pub fn stop(&self) {
        self.shared.stop();
    }

    /// How far it has come.
    pub fn status(&self) -> Status {
        let spent = self.began.elapsed().as_secs_f64().min(self.budget);
        Status {
            share_spent: spent / self.budget,
            seconds_left: self.budget - spent,
            ..self.shared.status.lock().clone()
        }
    }
}

impl Drop for Tuning {
    fn drop(&mut self) {
        self.stop();
    }
}
