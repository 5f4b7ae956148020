//! The whole product: the real binary, real compiled plugins, and the window under egui_kittest.

#![allow(clippy::unwrap_used, reason = "helpers fail a test by panicking, as tests do")]

mod algorithms;
mod commands;
mod compatibility;
mod compile;
mod experiment_faults;
mod experiments;
mod explain;
mod faults;
#[cfg(target_os = "linux")]
mod file_systems;
mod history;
mod library;
#[cfg(unix)]
mod milp;
mod operators;
mod plugin_faults;
mod plugins;
#[cfg(unix)]
mod programs;
mod reports;
mod rounds;
mod sandbox;
#[cfg(unix)]
mod shell;
mod truth;
mod tuning;
mod undo;
mod window;
mod window_faults;
mod window_harness;
mod window_history;
mod window_inspection;
mod window_layout;
mod window_operators;
mod window_plugins;
mod window_rounds;
mod window_settings;
#[cfg(unix)]
mod window_solvers;
