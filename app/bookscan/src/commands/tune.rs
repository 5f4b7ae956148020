//! `bookscan tune`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use bookscan_engine::settings::Algorithm;
use bookscan_experiment::find_instances;
use bookscan_experiment::tuning::{self, Request, Status, Tuning};
use bookscan_files::Printable;
use bookscan_history::check_submission_output;
use bookscan_system::interrupt;
use clap::Args;
use serde_json::json;

use super::outcome::Outcome;
use super::run_options::{AlgorithmName, RunOptions, load_plugins, operators_of, program, seconds};
use super::user_history::OPERATION;
use crate::terminal;

const BAR_STEPS: f64 = 1000.0;
const GLANCE: Duration = Duration::from_millis(40);

#[derive(Args)]
#[command(mut_arg("time", |time| time.help("The time limit of each run [default: so that the budget holds about 240]")))]
#[command(mut_arg("iterations", |iterations| iterations.hide(true)))]
pub struct Options {
    /// Instances, or folders of them; of four or more, some are kept for the final test
    #[arg(required = true, value_name = "INSTANCE_OR_FOLDER")]
    instances: Vec<PathBuf>,
    /// ils, ga or the name of a plugin's algorithm [default: that of the settings, or else ils]
    #[arg(long, value_name = "NAME", value_parser = AlgorithmName, hide_possible_values = true)]
    algorithm: Option<String>,
    /// The time for all of it, on all cores
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    budget: f64,
    #[command(flatten)]
    run: RunOptions,
    /// Narrow a setting's range, as in alpha=0.5..2 or construction=sorted,grasp; one value fixes it
    #[arg(long = "range", value_name = "NAME=VALUES")]
    ranges: Vec<String>,
    /// Vary only the settings that --range names; there, a bare NAME keeps its default range
    #[arg(long, requires = "ranges")]
    only: bool,
    /// Where to write the best settings, as RON
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        ensure!(
            self.run.iterations.is_none(),
            "settings are compared at equal time, so give --time in place of --iterations"
        );
        check_submission_output(
            &self.output,
            &self.run.plugins.iter().map(PathBuf::as_path).collect::<Vec<_>>(),
        )?;
        let plugins = load_plugins(&self.run.plugins)?;
        let operators = operators_of(&plugins);
        let mut start = self.run.settings_without_limits(None, &operators)?;
        match &self.algorithm {
            Some(name) => start.choose_algorithm(name, &operators)?,
            None if start.algorithm == Algorithm::Auto => start.algorithm = Algorithm::Ils,
            None => {}
        }
        let request = Request {
            instances: find_instances(&self.instances)?,
            start,
            plugins,
            ranges: self.ranges.clone(),
            only_ranges: self.only,
            budget: self.budget,
            seconds: self.run.time,
        };
        let (outcome, status) = follow(&Tuning::start(&program()?, request))?;
        status.warning().iter().for_each(|warning| terminal::note(format!("warning: {warning}")));
        OPERATION.write_bytes(&self.output, outcome.settings.to_ron(&operators, true))?;
        let summary = if self.json { as_json(&outcome, &status) } else { self.as_text(&outcome) };
        terminal::summarise(summary, Some(&self.output))?;
        Ok(Outcome::Done)
    }

    fn as_text(&self, outcome: &tuning::Outcome) -> String {
        let content = match outcome.changes.is_empty() {
            true => "the settings that it started from.".into(),
            false => format!("these changes:\n  {}", outcome.changes.join("\n  ")),
        };
        format!("{}\n{} has {content}", outcome.sentence(), self.output.printable())
    }
}

fn follow(tuning: &Tuning) -> Result<(tuning::Outcome, Status)> {
    interrupt::catch();
    let (bar, mut told) = (terminal::progress_bar(BAR_STEPS as u64), String::new());
    loop {
        let mut status = tuning.status();
        if let Some(ending) = status.ending.take() {
            bar.finish_and_clear();
            return Ok((ending.map_err(|error| anyhow!("{error}"))?, status));
        } else if interrupt::has_come() {
            tuning.stop();
        }
        if bar.is_hidden()
            && status.runs > 0
            && std::mem::replace(&mut told, status.phase.clone()) != status.phase
        {
            terminal::note(status.describe());
        }
        bar.set_position((status.share_spent * BAR_STEPS) as u64);
        bar.set_message(status.describe());
        std::thread::sleep(GLANCE);
    }
}

fn as_json(outcome: &tuning::Outcome, status: &Status) -> String {
    let test = outcome.confirmation.as_ref();
    json!({
        "default_mean": test.map(|test| test.default_mean),
        "tuned_mean": test.map(|test| test.tuned_mean),
        "p": test.map(|test| test.p),
        "improved": test.is_some_and(|test| test.is_improved),
        "verdict": outcome.sentence(),
        "changes": outcome.changes,
        "tested_on": test.map(|test| &test.instances),
        "runs": status.runs,
        "failed": status.failed,
        "configurations": status.candidates,
        "seconds_per_run": status.seconds_per_run,
    })
    .to_string()
}
