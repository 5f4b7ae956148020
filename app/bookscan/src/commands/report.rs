//! `bookscan report`.

use std::path::PathBuf;

use anyhow::Result;
use bookscan_experiment::gather;
use bookscan_files::Printable;
use bookscan_report::Report;
use clap::Args;

use super::outcome::Outcome;
use super::user_history::{HISTORY, OPERATION};
use crate::terminal;

#[derive(Args)]
pub struct Options {
    /// Folders of experiments, and CSV files with the columns instance, algorithm, score and maybe seed
    #[arg(required = true, value_name = "STUDY_OR_CSV")]
    inputs: Vec<PathBuf>,
    /// Write report.html into this folder, with the tables as CSV, Markdown and LaTeX, and the figures as SVG and PNG
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        let mut report = Report::new(gather(None, &self.inputs, &HISTORY)?);
        terminal::print(if self.json { report.to_json().to_string() } else { as_text(&report) })?;
        if let Some(folder) = &self.output {
            let page = report.write(&OPERATION, folder, &self.inputs)?;
            terminal::note(format!("wrote {}, with its tables and figures", page.printable()));
        }
        Ok(Outcome::Done)
    }
}

fn as_text(report: &Report) -> String {
    let parts = [report.headline() + "\n", report.ranking_table().to_text()];
    let sentences =
        [report.findings(), report.caveats()].into_iter().filter(|group| !group.is_empty());
    parts
        .into_iter()
        .chain(sentences.map(|group| group.join("\n") + "\n"))
        .collect::<Vec<_>>()
        .join("\n")
}
