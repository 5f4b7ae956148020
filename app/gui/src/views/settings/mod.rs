//! The settings panel: a form of what the chosen algorithm uses, and all of them as RON.

mod construction;
mod form;
mod map;
mod panel;
mod row;

pub use panel::SettingsView;
