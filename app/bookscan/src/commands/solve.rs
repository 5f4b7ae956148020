//! `bookscan solve`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, anyhow, bail, ensure};
use bookscan_engine::run::{Job, Progress, Run, StopReason};
use bookscan_engine::settings::Algorithm;
use bookscan_model::files::{self, FileError};
use bookscan_model::read::read_submission;
use bookscan_model::{Instance, Submission, grouped, judge};
use clap::Args;
use serde_json::json;

use super::run_options::{RunOptions, algorithm_parser, load_plugins, moves_of};
use super::{Outcome, load_instance};
use crate::terminal;

/// With a plugin loaded, which could kill the process, the best is saved this often.
const AUTOSAVE_SECONDS: f64 = 2.0;

#[derive(Args)]
pub struct Options {
    /// The instance
    instance: PathBuf,
    /// Where to write the submission; without it, only the score is printed
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// How to solve [default: auto]
    #[arg(long, value_parser = algorithm_parser())]
    algorithm: Option<Algorithm>,
    #[command(flatten)]
    run: RunOptions,
    /// A submission to start from; the result is never worse
    #[arg(long, value_name = "SUBMISSION")]
    start: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        if let Some(output) = &self.output {
            // The start may be overwritten, since the result is never worse.
            let inputs =
                [&self.instance].into_iter().chain(&self.run.settings).chain(&self.run.plugins);
            files::check_output(output, &inputs.map(PathBuf::as_path).collect::<Vec<_>>())?;
        }
        let plugin_moves = moves_of(&load_plugins(&self.run.plugins)?);
        let mut settings = self.run.settings(&plugin_moves)?;
        settings.algorithm = self.algorithm.unwrap_or(settings.algorithm);
        let instance = load_instance(&self.instance)?;
        let start = self.start.as_ref().map(|path| read_start(&instance, path)).transpose()?;

        let (seed, limit) = (settings.seed, settings.stop.seconds);
        let interrupted = terminal::catch_interrupt()?;
        let job = Job { instance: instance.clone(), settings, start, plugin_moves };
        let autosave = self.autosave_path();
        let run = Run::start(job).map_err(|cause| anyhow!(cause))?;
        let progress = follow(&run, limit, autosave.as_deref(), interrupted);
        if progress.stopped_by == Some(StopReason::Failure) && progress.best.score == 0 {
            bail!("{}", progress.notices.join("; "));
        }
        progress.notices.iter().for_each(|notice| terminal::note(format!("warning: {notice}")));

        let verdict = judge(&instance, &progress.best.submission).score();
        ensure!(
            verdict == Some(progress.best.score),
            "the judge disagrees with the solver, which is a bug"
        );
        if let Some(output) = &self.output {
            save(output, &progress.best.submission)?;
            autosave.map(std::fs::remove_file);
        }
        terminal::print(if self.json { as_json(&progress, seed) } else { as_text(&progress) })?;
        ensure!(
            progress.stopped_by != Some(StopReason::Failure),
            "the solver failed; the result is its best so far"
        );
        Ok(Outcome::Done)
    }

    /// An autosave that an earlier crash left is pointed out, and this run takes another name.
    fn autosave_path(&self) -> Option<PathBuf> {
        let output = self.output.as_ref().filter(|_| !self.run.plugins.is_empty())?;
        let numbered = (2..).map(|number| format!("autosave-{number}"));
        for extension in std::iter::once("autosave".into()).chain(numbered) {
            let path = output.with_added_extension(extension);
            if !path.exists() {
                return Some(path);
            }
            terminal::note(format!(
                "note: an earlier run left {}; --start continues from it",
                path.display()
            ));
        }
        None
    }
}

fn follow(
    run: &Run,
    limit: f64,
    autosave: Option<&Path>,
    interrupted: impl Fn() -> bool,
) -> Progress {
    let bar = terminal::progress_bar((limit * 10.0) as u64);
    let (mut saved_score, mut next_save) = (0, 0.0);
    while !run.wait_for(Duration::from_millis(40)) {
        if interrupted() {
            run.stop();
        }
        let progress = run.progress();
        let (score, gap) = (progress.best.score, progress.gap_percent().unwrap_or(100.0));
        bar.set_position((progress.seconds * 10.0) as u64);
        bar.set_message(format!(
            "{:.1} s  best {}  gap {gap:.3}%  {}",
            progress.seconds,
            grouped(score),
            progress.phase
        ));
        if let Some(path) =
            autosave.filter(|_| score > saved_score && progress.seconds >= next_save)
        {
            (saved_score, next_save) = (score, progress.seconds + AUTOSAVE_SECONDS);
            // Only a precaution: the real write, at the end, reports what is wrong.
            files::write_atomically(path, |out| progress.best.submission.write(out)).ok();
        }
    }
    bar.finish_and_clear();
    run.progress()
}

fn read_start(instance: &Instance, path: &Path) -> Result<Submission> {
    let report = read_submission(instance, path)?;
    if let Some(error) = report.findings.first().filter(|_| !report.is_valid()) {
        let cause = format!("{}; `bookscan check --repair` can mend it", error.message);
        bail!(FileError { path: path.to_owned(), line: Some(error.line), cause });
    }
    Ok(report.usable)
}

/// If the output has become unwritable during the run, the result goes to the temporary folder.
fn save(output: &Path, submission: &Submission) -> Result<()> {
    let write = |path: &Path| files::write_atomically(path, |out| submission.write(out));
    write(output).map_err(|error| {
        let spare =
            std::env::temp_dir().join(format!("bookscan-result-{}.txt", std::process::id()));
        match write(&spare) {
            Ok(()) => anyhow!("{error}; the result is in {} instead", spare.display()),
            Err(_) => error.into(),
        }
    })
}

fn as_json(progress: &Progress, seed: u64) -> String {
    json!({
        "score": progress.best.score,
        "upper_bound": progress.bound,
        "optimal": progress.is_optimal(),
        "seconds": progress.seconds,
        "seconds_to_best": progress.seconds_to_best,
        "seed": seed,
        "stopped_by": progress.stopped_by,
        "iterations": progress.iterations,
        "moves": progress.moves,
    })
    .to_string()
}

fn as_text(progress: &Progress) -> String {
    let gap = match progress.is_optimal() {
        true => "optimal".into(),
        false => format!("gap {:.4}%", progress.gap_percent().unwrap_or(100.0)),
    };
    format!(
        "score  {}\nbound  {} ({gap})\ntime   {:.2} s, best after {:.2} s; {}",
        grouped(progress.best.score),
        progress.bound.map_or("none".into(), grouped),
        progress.seconds,
        progress.seconds_to_best,
        progress.stopped_by.map_or("", StopReason::describe),
    )
}
