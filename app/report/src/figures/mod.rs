//! A report's figures. A solver has one colour in all of them. Each is `None` if there is nothing to draw.

mod common;
mod outcomes;
mod over_time;
mod overviews;

pub use outcomes::scores_over_seeds;
pub use over_time::score_over_time;
pub use overviews::overviews;
