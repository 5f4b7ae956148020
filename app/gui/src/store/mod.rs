//! What survives the window: preferences, settings, results for the history, and an autosave in case
//! of a crash.
//!
//! One thread does all writing, in order. A file that cannot be understood is set aside, and one
//! from a newer bookscan is left alone; neither is ever overwritten.

mod folder;
mod keeper;
mod preferences;
mod session;

pub use keeper::{Keeper, Receipt, Write};
pub use preferences::{Preferences, Program, ThemeChoice};
pub use session::{Autosave, Recovery};
