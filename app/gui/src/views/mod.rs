//! Draws the window, one module for each panel. A view reads the state and sends actions through
//! its `Scene`; it keeps only what is on screen, such as a zoom or a half-typed text.

mod dialogs;
mod experiments;
mod exports;
mod histogram;
mod history;
mod inspector;
mod instance;
mod page;
mod plugins;
mod printed;
mod rail;
mod run;
mod scene;
mod scoreboard;
mod settings;
mod shortcuts;
mod solution;
mod standing;
mod status;
mod timeline;
mod toolbar;
mod validate;
mod welcome;
mod window;

pub use window::Views;
