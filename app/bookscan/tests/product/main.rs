//! The whole product: the real binary, real compiled plugins, and the window under egui_kittest.

#![allow(clippy::unwrap_used, reason = "helpers fail a test by panicking, as tests do")]
#![cfg_attr(
    not(feature = "gui"),
    allow(dead_code, reason = "some helpers serve only the window's tests")
)]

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
#[cfg(feature = "gui")]
mod truth;
mod tuning;
mod undo;
#[cfg(feature = "gui")]
mod window;
#[cfg(feature = "gui")]
mod window_faults;
#[cfg(feature = "gui")]
mod window_harness;
#[cfg(feature = "gui")]
mod window_history;
#[cfg(feature = "gui")]
mod window_inspection;
#[cfg(feature = "gui")]
mod window_layout;
#[cfg(feature = "gui")]
mod window_operators;
#[cfg(feature = "gui")]
mod window_plugins;
#[cfg(feature = "gui")]
mod window_rounds;
#[cfg(feature = "gui")]
mod window_settings;
#[cfg(all(unix, feature = "gui"))]
mod window_solvers;
