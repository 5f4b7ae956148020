//! One public module for each command, and private ones for what they share.

mod autosave;
pub mod check;
pub mod experiment;
pub mod explain;
pub mod export_lp;
pub mod generate;
pub mod history;
pub mod info;
mod loading;
mod outcome;
pub mod plugin;
pub mod report;
mod run_options;
mod saving;
pub mod score;
pub mod settings;
pub mod solve;
mod solve_round;
mod solving;
mod standings;
pub mod store;
pub mod tune;
pub mod undo;
mod unused;
mod user_history;

pub use outcome::Outcome;
