//! Work that must stay off the UI thread. A task is given all that it needs, knows nothing of the
//! state, and answers with an [`Event`].

pub mod dialog;
mod event;
pub mod experiments;
pub mod history;
pub mod judged;
pub mod loading;
pub mod plugins;
pub mod preview;
mod runner;
pub mod writing;

pub use event::Event;
pub use runner::Tasks;
