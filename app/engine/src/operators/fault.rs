//! What a check can find wrong with an operator.

use bookscan_plugin_api::InvalidEdit;
use bookscan_plugin_api::host::Failure;

/// What an operator did wrong. It prints as the rest of a sentence about the operator.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Fault {
    /// It panicked, or called `fail`.
    #[error("{0}")]
    Failed(#[from] Failure),
    /// It proposed an edit that breaks a rule.
    #[error("proposed an invalid edit: {0}")]
    Invalid(InvalidEdit),
    /// It has a source of randomness of its own.
    #[error("is not reproducible: the same seed gave other results")]
    NotReproducible,
    /// One of the above, with these values for its parameters.
    #[error("{0} (with {1})")]
    WithValues(Box<Fault>, String),
}
