//! Reads the instance that a command is given.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use bookscan_files::{Printable, name_of, printable};
use bookscan_history::namesake_note;
use bookscan_model::Instance;
use bookscan_model::read::read_instance;

use crate::terminal;

/// Reads an instance and passes on what was odd about its file.
pub fn load_instance(path: &Path) -> Result<Arc<Instance>> {
    let loaded = read_instance(path)?;
    for warning in &loaded.warnings {
        terminal::note(format!("warning: {}: {warning}", path.printable()));
    }
    if let Some(note) = namesake_note(&name_of(path), || loaded.instance.fingerprint()) {
        terminal::note(format!("note: {}", printable(&note)));
    }
    Ok(Arc::new(loaded.instance))
}
