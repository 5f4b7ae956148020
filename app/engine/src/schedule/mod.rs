//! Schedules, and what can be said about them without a search.

mod assignment;
pub mod bounds;
mod incremental;
mod ranked;
mod solution;
mod tables;

pub use assignment::{best_books, best_books_unless};
pub use bookscan_plugin_api::evaluator::Trial;
pub use incremental::{Schedule, Solutions, empty_schedule};
pub(crate) use ranked::Ranked;
pub use solution::Solution;
pub use tables::Tables;
