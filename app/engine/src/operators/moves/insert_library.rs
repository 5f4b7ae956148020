//! Later libraries shift, lose slots, and are unsigned if they pass the deadline.

use bookscan_plugin_api::{Context, Edit, Move, Parameters};

/// Inserts an unsigned library and rebuilds from there.
pub struct InsertLibrary;

impl Move for InsertLibrary {
    const NAME: &str = "insert_library";
    const DESCRIPTION: &str = "Inserts an unsigned library and rebuilds from there.";
    const WEIGHT: f64 = 7.5;

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        if let Some(library) = context.random_unsigned() {
            let position = context.below(context.schedule().order().len() + 1);
            edits.push(Edit::Insert { position, library });
        }
    }
}
