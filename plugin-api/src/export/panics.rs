//! Puts a panic into words, with the file and line at which it happened.

use std::any::Any;
use std::sync::{Mutex, PoisonError};

/// The message and place of the latest panic. A thread-local would keep the library from unloading.
static LATEST: Mutex<Option<(String, String)>> = Mutex::new(None);

/// A plugin has a standard library of its own, so this hook sees no panic of the host's.
pub fn note_their_places() {
    let earlier_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let noted =
            panic.location().map(|place| (message(panic.payload()).into(), place.to_string()));
        *LATEST.lock().unwrap_or_else(PoisonError::into_inner) = noted;
        earlier_hook(panic);
    }));
}

pub fn describe(payload: &(dyn Any + Send)) -> String {
    // Another thread may have panicked since, so the message is taken with its place.
    match &*LATEST.lock().unwrap_or_else(PoisonError::into_inner) {
        Some((message, place)) => format!("panicked at {place}: {message}"),
        None => format!("panicked: {}", message(payload)),
    }
}

fn message(payload: &(dyn Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message")
}
