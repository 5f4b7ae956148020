//! From paths to a scoreboard.
//!
//! `listing` finds the files, `content` reads each, `catalogue` gathers the instances, `pairing`
//! gives each submission to one of them, `rows` lays out the result, and `recollection` adds what
//! the history knows. `survey` does these again for files that have changed, and `scanner` says what is
//! open.

mod cache;
mod catalogue;
mod content;
mod filter;
mod grace_period;
mod listing;
mod pairing;
mod recollection;
mod rows;
mod scanner;
mod selection;
mod survey;

#[cfg(feature = "watch")]
pub use listing::{Places, is_passed_over};
pub use scanner::{Opened, Scanner};
pub use selection::Hint;
