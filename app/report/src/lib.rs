//! Compares solvers: from a table of runs to a verdict in words, tables, figures and a page.
//!
//! [`Scores`] gathers runs from studies and from spreadsheets. [`Analysis`] ranks and tests, with the
//! instance as the unit, and a [`Report`] puts it all into words, tables and figures.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod analysis;
mod documents;
pub mod figures;
mod json;
mod report;
mod scores;
mod sheet;
mod summary;
mod tables;
mod verdict;
mod writing;

pub use analysis::{Analysis, FEWEST_INSTANCES, Pair};
pub use report::Report;
pub use scores::{Instance, Run, Scores, Solver};
pub use summary::Summary;
pub use tables::TitledTable;
pub use verdict::{describe_p, percent};
