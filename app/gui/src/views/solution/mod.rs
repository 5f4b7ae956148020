//! Inside a schedule: where its points went, its timeline, and several ways to look closer.

mod book;
mod compare;
mod explanation;
mod left_out;
mod libraries;
mod over_days;
mod steps;
mod view;

pub use view::{SolutionView, nothing_selected_ui};
