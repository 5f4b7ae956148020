//! The window, in floors that each use only those below.
//!
//! | Floor | Job |
//! |---|---|
//! | `views` | Draw from the state, and return actions |
//! | `state` | Applies actions and events; one part for each concern |
//! | `tasks` | File work, dialogs and slow sums, off the UI thread. They return events |
//! | `store` | What survives a restart or a crash |
//! | `widgets`, `theme` | Controls and colours that know nothing of the above |
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod app;
mod environment;
mod launch;
mod state;
mod store;
mod tasks;
mod theme;
mod views;
mod widgets;

pub use app::App;
pub use environment::Environment;
pub use launch::{WindowError, run};
