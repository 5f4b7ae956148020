//! One public module for each command, and private ones for what they share.

pub mod check;
mod exercise;
pub mod experiment;
pub mod explain;
pub mod export_lp;
pub mod generate;
pub mod info;
mod loading;
mod outcome;
pub mod plugin;
mod recorder;
mod run_options;
mod saving;
pub mod score;
pub mod settings;
pub mod solve;
mod solve_round;
mod solving;
mod standings;
pub mod store;
mod unused;

pub use outcome::Outcome;
