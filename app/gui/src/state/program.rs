//! The user's own program, and a try of it.

use bookscan_engine::command::{CommandSpec, SpecError};
use bookscan_engine::run::Progress;
use bookscan_round::solving::Control;

use super::dialogs::typed_path;
use crate::store::Program;

impl Program {
    pub fn parse(&self) -> Result<CommandSpec, SpecError> {
        let mut spec: CommandSpec = self.command.parse()?;
        spec.folder = (!self.folder.trim().is_empty()).then(|| typed_path(&self.folder));
        Ok(spec)
    }
}

/// One run of the program on a small instance. Nothing of it is kept. Dropping it stops it.
pub struct ProgramTry {
    /// Tells its events from those of an earlier try.
    pub id: u64,
    pub instance: String,
    pub progress: Progress,
    pub control: Control,
}

impl Drop for ProgramTry {
    fn drop(&mut self) {
        self.control.stop();
    }
}
