//! Looks for better settings by iterated racing, as irace does (López-Ibáñez et al., 2016), and then
//! tests the winner on runs that played no part in the choice.
//!
//! `space` has the settings that may vary, `arena` makes the runs, `race` drops the losers, and
//! `tuner` shares out the budget.

mod arena;
mod dimension;
mod handle;
mod outcome;
mod race;
mod request;
mod space;
mod status;
mod tuner;

pub use handle::Tuning;
pub use outcome::{Confirmation, Outcome};
pub use request::{Request, TuningError};
pub use space::RangeError;
pub use status::Status;
