//! `bookscan check`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use bookscan_model::read::{looks_like_submission, parse_instance, read_submission};
use bookscan_model::{Code, Report, Severity, counted, files, grouped, repair};
use bookscan_round::WhenWorse;
use clap::Args;
use serde_json::json;

use super::loading::load_instance;
use super::outcome::Outcome;
use super::saving;
use crate::terminal;

/// Findings of one kind that are printed in full; `--json` has them all.
const SHOWN: usize = 5;

#[derive(Args)]
pub struct Options {
    /// The instance
    instance: PathBuf,
    /// The submission
    submission: PathBuf,
    /// Print the verdict and every finding as JSON
    #[arg(long)]
    json: bool,
    /// Also write a valid submission made from this one
    #[arg(long, value_name = "FILE")]
    repair: Option<PathBuf>,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        let instance = match load_instance(&self.instance) {
            Err(_) if self.are_swapped() => bail!(
                "the files are in the wrong order: {} is the instance, and goes first",
                self.submission.display()
            ),
            instance => instance?,
        };
        let report = read_submission(&instance, &self.submission)?;
        terminal::print(if self.json { as_json(&report) } else { self.as_text(&report) })?;
        if let Some(path) = &self.repair {
            if report.findings.iter().any(|finding| finding.code == Code::IsInstance) {
                bail!(
                    "{} is an instance, so there is nothing to repair",
                    self.submission.display()
                );
            }
            saving::check_output(path, &[&self.instance, &self.submission])?;
            let repaired = repair(&instance, &report);
            saving::save(
                &instance,
                &repaired.submission,
                repaired.score,
                path,
                WhenWorse::KeepBeside,
            )?;
            terminal::note(format!(
                "wrote {}, which scores {}",
                path.display(),
                grouped(repaired.score)
            ));
            repaired.changes.iter().for_each(|change| terminal::note(format!("  {change}")));
        }
        Ok(Outcome::of_check(report.is_valid()))
    }

    fn are_swapped(&self) -> bool {
        files::read(&self.instance).is_ok_and(|bytes| looks_like_submission(&bytes))
            && files::read(&self.submission).is_ok_and(|bytes| parse_instance(&bytes).is_ok())
    }

    fn as_text(&self, report: &Report) -> String {
        let mut lines = vec![match report.score() {
            Some(score) => format!("valid: score {}", grouped(score)),
            None => format!("invalid: {}", counted(report.count(Severity::Error), "error")),
        }];
        for group in report.groups() {
            let severity = if group[0].severity == Severity::Error { "error" } else { "warning" };
            let times = if group.len() > 1 {
                format!(" ({} times)", grouped(group.len()))
            } else {
                String::new()
            };
            lines.push(format!("\n{severity}: {}{times}", group[0].code.title()));
            let path = self.submission.display();
            lines.extend(
                group
                    .iter()
                    .take(SHOWN)
                    .map(|one| format!("  {path}: line {}: {}", one.line, one.message)),
            );
            lines.extend((group.len() > SHOWN).then(|| {
                format!("  and {} more; --json lists them", grouped(group.len() - SHOWN))
            }));
            lines.push(format!("  {}", group[0].remedy));
        }
        lines.join("\n")
    }
}

fn as_json(report: &Report) -> String {
    json!({
        "valid": report.is_valid(),
        "score": report.score(),
        "books_after_deadline": report.books_after_deadline,
        "books_repeated": report.books_repeated,
        "findings": report.findings,
    })
    .to_string()
}
