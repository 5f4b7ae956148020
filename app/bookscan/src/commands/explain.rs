//! `bookscan explain`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use bookscan_explain::{Cause, Explainer, Explanation, Request};
use bookscan_files::{self as files, Printable};
use bookscan_history::{InstanceSummary, WhenWorse, check_submission_output};
use bookscan_model::read::read_submission;
use bookscan_model::table::{Cell, Table};
use bookscan_model::{Instance, Severity, counted, grouped, signed};
use bookscan_system::interrupt;
use clap::Args;
use serde_json::json;

use super::loading::load_instance;
use super::outcome::Outcome;
use super::run_options::seconds;
use super::saving;
use super::user_history::{HISTORY, OPERATION, known_bound};
use crate::terminal;

const LOOK_EVERY: Duration = Duration::from_millis(20);

#[derive(Args)]
pub struct Options {
    /// The instance
    instance: PathBuf,
    /// The submission; an invalid one is explained from its repair
    submission: PathBuf,
    /// The time for the two steps that search
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    time: f64,
    /// Search threads [default: every core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(0..=1024))]
    threads: Option<u64>,
    /// The searches' seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Write each step's schedule into this folder, as waste.txt, books.txt, order.txt and libraries.txt
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        let instance = load_instance(&self.instance)?;
        let report = read_submission(&instance, &self.submission)?;
        if let Some(foreign) = report.foreign() {
            bail!("{}: {}", self.submission.printable(), foreign.message);
        } else if !report.is_valid() {
            terminal::note(format!(
                "warning: {} is invalid, so its repair is explained; `bookscan check` lists its {}",
                self.submission.printable(),
                counted(report.count(Severity::Error), "error")
            ));
        }
        if let Some(folder) = &self.output {
            OPERATION.create_folder(folder)?;
            for cause in Cause::ALL {
                check_submission_output(
                    &step_file(folder, cause),
                    &[&self.instance, &self.submission],
                )?;
            }
        }

        let path = files::absolute(&self.instance);
        let name = files::name_of(&path);
        let summary = InstanceSummary::new(name, Some(path), &instance);
        let bound = known_bound(&summary, report.usable_score);
        let explanation = self.follow(Explainer::start(Request {
            instance: Arc::clone(&instance),
            bound: bound.value(),
            report: Arc::new(report),
            seconds: self.time,
            threads: self.threads.unwrap_or(0),
            seed: self.seed,
            best_known: HISTORY.recall(&summary.fingerprint, &instance).map(|best| best.submission),
        }));
        HISTORY.tighten(&summary, explanation.bound);
        if let Some(folder) = &self.output {
            write_steps(&instance, &explanation, folder)?;
        }
        terminal::print(if self.json {
            as_json(&explanation, &summary)
        } else {
            as_text(&explanation, &summary)
        })?;
        Ok(Outcome::Done)
    }

    fn follow(&self, explainer: Explainer) -> Arc<Explanation> {
        interrupt::catch();
        let began = Instant::now();
        let bar = terminal::progress_bar((self.time * 10.0) as u64);
        loop {
            let explanation = explainer.explanation();
            if explanation.is_finished {
                bar.finish_and_clear();
                return explanation;
            } else if interrupt::has_come() {
                explainer.stop();
            }
            bar.set_position((began.elapsed().as_secs_f64() * 10.0) as u64);
            bar.set_message(format!("best so far {}", grouped(explanation.last_score())));
            std::thread::sleep(LOOK_EVERY);
        }
    }
}

fn step_file(folder: &Path, cause: Cause) -> PathBuf {
    folder.join(format!("{}.txt", cause.name()))
}

fn write_steps(instance: &Instance, explanation: &Explanation, folder: &Path) -> Result<()> {
    for step in &explanation.steps {
        let (solution, path) = (&step.solution, step_file(folder, step.cause));
        saving::save(instance, &solution.submission, &path, WhenWorse::KeepBeside)?;
    }
    Ok(())
}

fn as_json(explanation: &Explanation, summary: &InstanceSummary) -> String {
    let steps = explanation.steps.iter().map(|step| {
        json!({"cause": step.cause.name(), "gain": step.gain, "score": step.solution.score, "exact": step.is_exact})
    });
    json!({
        "score": explanation.score,
        "upper_bound": explanation.bound,
        "steps": steps.collect::<Vec<_>>(),
        "rest": explanation.rest(),
        "valid": !explanation.is_of_repair,
        "best_known": summary.best_known,
        "main_cause": explanation.main_step().map(|step| step.cause.name()),
        "summary": explanation.sentence,
    })
    .to_string()
}

fn as_text(explanation: &Explanation, summary: &InstanceSummary) -> String {
    let row = |name: &str, gain: Cell, score: u64, kind: &str, meaning: &str| {
        vec![Cell::text(name), gain, score.into(), Cell::text(kind), Cell::text(meaning)]
    };
    let own =
        if explanation.is_of_repair { "The repair of the submission" } else { "The submission" };
    let mut rows = vec![row("start", Cell::Empty, explanation.score, "exact", own)];
    rows.extend(explanation.steps.iter().map(|step| {
        let kind = if step.is_exact { "exact" } else { "best found" };
        row(
            step.cause.name(),
            Cell::Change(step.gain as i64),
            step.solution.score,
            kind,
            step.cause.describe(),
        )
    }));
    let (kind, meaning) = match explanation.rest() {
        0 => ("exact", "Nothing is left: the last step is optimal"),
        _ if !summary.is_tight(explanation.bound, explanation.last_score()) => {
            ("at most", "To a crude bound, which says little; more --time tightens it")
        }
        _ => ("at most", "To the bound, which may be out of reach"),
    };
    rows.push(row(
        "rest",
        Cell::Change(explanation.rest() as i64),
        explanation.bound,
        kind,
        meaning,
    ));
    let record = summary.best_known.map(|record| {
        let lead = signed(explanation.score as i64 - record as i64);
        format!(
            "\nThe best published score is {}; this submission stands at {lead}.",
            grouped(record)
        )
    });
    let table = Table::new(&["step", "gain", "score", "figure", "what_it_is"], rows).to_text();
    format!("{}\n\n{table}{}", explanation.sentence, record.unwrap_or_default())
}
