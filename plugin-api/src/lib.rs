//! Write operators and algorithms for bookscan in safe Rust.
//!
//! An operator is one step of the search: a [`Construction`], a [`Move`], a [`Perturbation`], an
//! [`Acceptance`] or a [`Crossover`]. It reads the instance and changes a draft of the schedule
//! through a [`Context`]. The host validates and scores every [`Edit`], and keeps or undoes the result.
//! An [`Algorithm`] is a whole search instead, which calls operators itself through a [`Search`].
//!
//! ```
//! use bookscan_plugin_api::{Context, Edit, Move, Parameters, export_moves};
//!
//! struct FirstToLast;
//!
//! impl Move for FirstToLast {
//!     const NAME: &str = "first_to_last";
//!     const DESCRIPTION: &str = "Signs the first library last.";
//!
//!     fn new(_: &Parameters) -> Self {
//!         Self
//!     }
//!
//!     fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
//!         if let Some(last) = context.schedule().order().len().checked_sub(1) {
//!             edits.push(Edit::Relocate { from: 0, to: last });
//!         }
//!     }
//! }
//!
//! export_moves!("example": FirstToLast);
//! ```
//!
//! Items hidden from this documentation serve the host and the macro, and may change.

#[doc(hidden)]
pub mod abi;
mod context;
mod edit;
#[doc(hidden)]
pub mod evaluator;
#[doc(hidden)]
pub mod export;
mod feedback;
#[doc(hidden)]
pub mod host;
mod ids;
mod invalid;
mod operators;
mod parameter;
mod search;
pub mod testing;
mod view;

pub use context::{Context, Mark};
pub use edit::Edit;
pub use feedback::{Candidate, Outcome, Verdict};
pub use ids::{BookId, LibraryId};
pub use invalid::InvalidEdit;
pub use operators::{Acceptance, Algorithm, Construction, Crossover, Move, Perturbation};
pub use parameter::{Parameter, Parameters};
pub use search::Search;
pub use view::{Instance, Schedule};
