//! Write moves for bookscan in safe Rust.
//!
//! A [`Move`] reads the instance and the current schedule through a [`Context`], and proposes
//! [`Edit`]s. The host validates, applies and scores them, and keeps or undoes the result.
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
pub mod export;
#[doc(hidden)]
pub mod host;
mod parameter;
pub mod testing;
mod view;

pub use context::Context;
pub use edit::Edit;
pub use parameter::{Parameter, Parameters};
pub use view::{Instance, Schedule};

/// A book's id, as in the files.
pub type BookId = u32;
/// A library's id, as in the files.
pub type LibraryId = u32;

/// A way to change a schedule. Each search thread makes a value of its own.
pub trait Move: Sized + 'static {
    /// Unique among all moves: letters, digits and underscores.
    const NAME: &str;
    /// One sentence for the settings form.
    const DESCRIPTION: &str;
    /// How often it is drawn unless the settings say otherwise. The built-in moves add up to 100.
    const WEIGHT: f64 = 10.0;
    /// What the user can set.
    const PARAMETERS: &[Parameter] = &[];

    /// Makes the move from the user's values, which are within their ranges.
    fn new(parameters: &Parameters) -> Self;

    /// Pushes the edits of one try onto `edits`, which starts empty. Pushing none passes.
    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>);
}
