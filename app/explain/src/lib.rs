//! Where a schedule loses its points, and what would win them back.
//!
//! An [`Explanation`] splits the distance to the bound into steps, each a real schedule. An
//! [`Explainer`] finds them in the background. [`WhatIf`] makes one change by hand, and
//! [`left_out`] ranks the changes that bring in a library or a book.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod diagnosis;
mod example;
mod explainer;
mod explanation;
pub mod left_out;
mod listed;
mod what_if;

pub use diagnosis::diagnose;
pub use example::OPTIMAL;
pub use explainer::{Explainer, Request};
pub use explanation::{Cause, Explanation, Step};
pub use what_if::{WhatIf, WhatIfError};
