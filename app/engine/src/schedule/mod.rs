//! Schedules, and what can be said about them without a search.

mod assignment;
pub mod bounds;
mod horizon;
mod incremental;
mod ranked;
mod scale;
mod solution;
mod tables;

pub use assignment::{best_books, best_books_unless};
pub use bookscan_plugin_api::evaluator::Trial;
pub(crate) use horizon::{Horizon, greatest_common_divisor};
pub use incremental::{Schedule, Solutions, empty_schedule};
pub(crate) use ranked::{Ranked, RankedBook};
pub(crate) use scale::{MOST_TICKS, Scale, Ticks};
pub use solution::Solution;
pub use tables::Tables;
