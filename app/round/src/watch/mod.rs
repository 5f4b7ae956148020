//! Keeps a scoreboard up to date as files change.
//!
//! `watcher` is the handle, `worker` the thread behind it, and `folders` asks the system for news.

mod folders;
mod watcher;
mod worker;

pub use watcher::Watcher;
pub use worker::Update;
