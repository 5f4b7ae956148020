//! `bookscan export-lp`.

use std::path::PathBuf;

use anyhow::Result;
use bookscan_engine::milp::Program;
use bookscan_engine::settings::Model;
use bookscan_files::{self as files, FileError};
use clap::Args;

use super::loading::load_instance;
use super::outcome::Outcome;
use super::user_history::OPERATION;

#[derive(Args)]
pub struct Options {
    /// The instance
    instance: PathBuf,
    /// The paper's model, linearised, or a time-indexed one
    #[arg(long, default_value = "strong", value_parser = Model::ALL.map(Model::name))]
    model: String,
    /// Where to write it, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        files::check_output(&self.output, &[&self.instance])?;
        let model = if self.model == Model::Paper.name() { Model::Paper } else { Model::Strong };
        let program = Program::new(&load_instance(&self.instance)?, model)
            .map_err(|cause| FileError::new(&self.instance, cause.to_string()))?;
        OPERATION.write(&self.output, |out| program.write(out))?;
        Ok(Outcome::Done)
    }
}
