//! One module for each command.

pub mod check;
pub mod experiment;
pub mod export_lp;
pub mod generate;
pub mod info;
pub mod plugin;
mod run_options;
pub mod settings;
pub mod solve;

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use bookscan_model::Instance;
use bookscan_model::read::read_instance;

use crate::terminal;

/// How a command ended, short of an error.
pub enum Outcome {
    Done,
    /// The submission or plugin under check is invalid.
    Invalid,
}

impl Outcome {
    fn of_check(is_valid: bool) -> Self {
        if is_valid { Self::Done } else { Self::Invalid }
    }
}

/// Reads an instance and passes on what was odd about its file.
fn load_instance(path: &Path) -> Result<Arc<Instance>> {
    let loaded = read_instance(path)?;
    for warning in &loaded.warnings {
        terminal::note(format!("warning: {}: {warning}", path.display()));
    }
    Ok(Arc::new(loaded.instance))
}
