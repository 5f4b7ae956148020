//! The paper's main move. Later libraries shift by the difference in signup days.

use bookscan_plugin_api::{Context, Edit, Move, Parameters};

/// Replaces a signed library with an unsigned one.
pub struct ReplaceLibrary;

impl Move for ReplaceLibrary {
    const NAME: &str = "replace_library";
    const DESCRIPTION: &str = "Replaces a signed library with an unsigned one.";
    const WEIGHT: f64 = 50.0;

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        if let (Some(position), Some(library)) =
            (context.random_position(), context.random_unsigned())
        {
            edits.push(Edit::Replace { position, library });
        }
    }
}
