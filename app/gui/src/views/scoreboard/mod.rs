//! The round at a glance: each source's total, where points are left, and a row for each instance.

mod chart;
mod duel;
mod lines;
mod notes;
mod table;
mod view;

pub use view::ScoreboardView;
