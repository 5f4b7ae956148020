//! `bookscan check`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use bookscan_files as files;
use bookscan_files::Printable;
use bookscan_history::{WhenWorse, check_submission_output};
use bookscan_model::read::kind::TELLING_BYTES;
use bookscan_model::read::{looks_like_submission, read_instance, read_submission};
use bookscan_model::{Code, Finding, LISTED_FINDINGS, Report, Severity, counted, grouped, repair};
use clap::Args;
use serde_json::json;

use super::loading::load_instance;
use super::outcome::Outcome;
use super::saving;
use crate::terminal;

/// Findings of one kind that are printed in full; `--json` has more.
const SHOWN: usize = 5;

#[derive(Args)]
pub struct Options {
    /// The instance
    instance: PathBuf,
    /// The submission; - reads standard input
    submission: PathBuf,
    /// Print the verdict as JSON, with up to 10,000 findings of each kind
    #[arg(long)]
    json: bool,
    /// Also write a valid submission made from this one
    #[arg(long, value_name = "FILE")]
    repair: Option<PathBuf>,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        if self.instance == self.submission && files::is_stream(&self.instance) {
            bail!("{} is named twice, and can hold only one file", files::name_of(&self.instance));
        }
        let instance = match load_instance(&self.instance) {
            Err(_) if self.are_swapped() => bail!(
                "the files are in the wrong order: {} is the instance, and goes first",
                self.submission.printable()
            ),
            instance => instance?,
        };
        let report = read_submission(&instance, &self.submission)?;
        let verdict = if self.json { as_json(&report) } else { self.as_text(&report) };
        terminal::summarise(verdict, self.repair.as_deref())?;
        if let Some(path) = &self.repair {
            if report.has(Code::NotASubmission) {
                terminal::note("note: there is nothing to repair, and nothing is written");
                return Ok(Outcome::Invalid);
            } else if report.has(Code::IsInstance) {
                bail!(
                    "{} is an instance, so there is nothing to repair",
                    self.submission.printable()
                );
            }
            check_submission_output(path, &[&self.instance, &self.submission])?;
            let repaired = repair(&instance, &report);
            saving::save(&instance, &repaired.submission, path, WhenWorse::KeepBeside)?;
            terminal::note(format!(
                "wrote {}, which scores {}",
                path.printable(),
                grouped(repaired.score)
            ));
            repaired.changes.iter().for_each(|change| terminal::note(format!("  {change}")));
        }
        Ok(Outcome::of_check(report.is_valid()))
    }

    fn are_swapped(&self) -> bool {
        files::peek(&self.instance, TELLING_BYTES).is_ok_and(|start| looks_like_submission(&start))
            && read_instance(&self.submission).is_ok()
    }

    fn as_text(&self, report: &Report) -> String {
        let path = self.submission.printable();
        if let Some(Finding { code: Code::NotASubmission, line, message, .. }) = report.foreign() {
            return format!("invalid: {path}: line {line}: {message}");
        }
        let mut lines = vec![match report.score() {
            Some(score) => format!("valid: score {}", grouped(score)),
            None => format!("invalid: {}", counted(report.count(Severity::Error), "error")),
        }];
        for group in report.groups() {
            let severity = if group[0].severity == Severity::Error { "error" } else { "warning" };
            let count = report.count_of(group[0].code);
            let times =
                if count > 1 { format!(" ({})", counted(count, "time")) } else { String::new() };
            lines.push(format!("\n{severity}: {}{times}", group[0].code.title()));
            lines.extend(
                group
                    .iter()
                    .take(SHOWN)
                    .map(|one| format!("  {path}: line {}: {}", one.line, one.message)),
            );
            if count > SHOWN {
                let listed = match count > LISTED_FINDINGS {
                    true => format!("the first {}", grouped(LISTED_FINDINGS)),
                    false => "them".into(),
                };
                lines.push(format!("  and {} more; --json lists {listed}", grouped(count - SHOWN)));
            }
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
        "counts": report.counts,
    })
    .to_string()
}
