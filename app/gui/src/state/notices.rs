//! What the status bar says.

use std::time::{Duration, Instant};

use super::schedule::Schedule;

/// Errors beyond this many push out the oldest.
const MOST_ERRORS: usize = 4;
/// News is stale after this long. It stays longer if it can be undone.
const NEWS_LASTS: Duration = Duration::from_secs(20);
const UNDO_LASTS: Duration = Duration::from_secs(120);

/// What it takes to undo the deed that the news is about.
pub enum Undo {
    Removal {
        fingerprint: String,
        schedule: Box<Schedule>,
    },
    /// The history's latest operation.
    Writes,
}

pub struct News {
    pub text: String,
    pub undo: Option<Undo>,
    stale_at: Instant,
}

#[derive(Default)]
pub struct Notices {
    pub news: Option<News>,
    /// These stay until they are dismissed.
    pub errors: Vec<String>,
    /// Those of them that are about what is stored for the user, and not about what is open.
    lasting: Vec<String>,
}

impl Notices {
    pub fn info(&mut self, text: impl Into<String>) {
        let stale_at = Instant::now() + NEWS_LASTS;
        self.news = Some(News { text: text.into(), undo: None, stale_at });
    }

    pub fn undoable(&mut self, text: String, undo: Undo) {
        self.news = Some(News { text, undo: Some(undo), stale_at: Instant::now() + UNDO_LASTS });
    }

    pub fn error(&mut self, text: impl Into<String>) {
        let text = text.into();
        self.errors.retain(|other| *other != text);
        self.errors.push(text);
        self.errors.drain(..self.errors.len().saturating_sub(MOST_ERRORS));
    }

    /// An error that outlasts the opening of another file, since it is said only once.
    pub fn lasting_error(&mut self, text: String) {
        self.lasting.retain(|other| self.errors.contains(other));
        self.lasting.push(text.clone());
        self.error(text);
    }

    /// Drops the errors about what was open before.
    pub fn start_afresh(&mut self) {
        self.errors.retain(|error| self.lasting.contains(error));
    }

    /// Drops the news because the user has turned to something else. An offer to undo stays.
    pub fn move_on(&mut self) {
        self.news.take_if(|news| news.undo.is_none());
    }

    /// Drops stale news. Returns how long what is left will last.
    pub fn expire(&mut self) -> Option<Duration> {
        let now = Instant::now();
        self.news.take_if(|news| news.stale_at <= now);
        Some(self.news.as_ref()?.stale_at - now)
    }
}
