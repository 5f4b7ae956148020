//! `bookscan solve`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use bookscan_engine::command::CommandSpec;
use bookscan_engine::run::{OperatorReport, Progress, Solver, StopReason};
use bookscan_engine::settings::Algorithm;
use bookscan_files::{self as files, FileError, Printable};
use bookscan_history::{InstanceSummary, WhenWorse, check_submission_output};
use bookscan_model::read::read_submission;
use bookscan_model::{Instance, Submission, grouped, signed};
use bookscan_plugin_api::host::OperatorKind;
use bookscan_round::solving::{Assignment, Finished, Step};
use bookscan_round::{InstanceSource, ScheduleSource, Standing};
use clap::Args;
use serde_json::json;

use super::autosave::Autosave;
use super::loading::load_instance;
use super::outcome::Outcome;
use super::run_options::{AlgorithmName, COMMAND_HELP, RunOptions, load_plugins, operators_of};
use super::solve_round::{Round, is_round};
use super::solving::{ensure_no_failure, solve_in_terminal};
use super::user_history::known_bound;
use super::{saving, unused};
use crate::terminal;

#[derive(Args)]
pub struct Options {
    /// The instance, or a folder or an archive of them; - reads standard input
    instance: PathBuf,
    /// Where to write the submission, or - for standard output; without it, only the score is printed. For many instances, a folder
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Leave the output alone unless the result is better; otherwise a better one is kept as FILE.best
    #[arg(long, requires = "output")]
    keep_better: bool,
    /// How to solve: one of these, or the name of a plugin's algorithm [default: auto]
    #[arg(long, value_parser = AlgorithmName)]
    algorithm: Option<String>,
    #[arg(long, value_name = "SPEC", help = COMMAND_HELP, conflicts_with_all = ["algorithm", "start"])]
    command: Option<CommandSpec>,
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
        match is_round(&self.instance, self.output.as_deref()) {
            true => self.solve_round()?,
            false => self.solve_one()?,
        }
        Ok(Outcome::Done)
    }

    fn solve_round(&self) -> Result<()> {
        let (input, output, solver) = (&self.instance, self.output.as_deref(), self.solver()?);
        // The history keeps the results of the user's own solver, which are often wanted only for their scores.
        ensure!(
            output.is_some() || solver.is_users(),
            "{} is a folder or an archive; add -o FOLDER for its submissions",
            input.printable()
        );
        ensure!(
            self.start.is_none(),
            "--start is for one instance; each of many starts from its best schedule"
        );
        Round { input, output, json: self.json }.solve(solver)
    }

    fn solve_one(&self) -> Result<()> {
        if let Some(output) = &self.output {
            // The start may be overwritten, since the result is never worse.
            let inputs =
                [&self.instance].into_iter().chain(&self.run.settings).chain(&self.run.plugins);
            check_submission_output(output, &inputs.map(PathBuf::as_path).collect::<Vec<_>>())?;
        }
        let solver = self.solver()?;
        let instance = load_instance(&self.instance)?;
        let start = self.start.as_ref().map(|path| read_start(&instance, path)).transpose()?;

        let summary = InstanceSummary::new(
            files::name_of(&self.instance),
            Some(self.instance.clone()),
            &instance,
        );
        let (seed, algorithm) = (solver.settings.seed, solver.settings.algorithm);
        let assignment = Assignment {
            instance: InstanceSource { summary, held: Some(instance) },
            start: start.map(|start| ScheduleSource::Held(Arc::new(start))),
            known_bound: None,
        };
        let script = solver.program().and_then(CommandSpec::own_file);
        if let Some((output, script)) = self.output.as_ref().zip(script) {
            files::check_output(output, &[&script])?;
        }
        let may_crash =
            |output: &&PathBuf| !self.run.plugins.is_empty() && !files::is_stream(output);
        let mut autosave =
            self.output.as_ref().filter(may_crash).map(|output| Autosave::beside(output));
        let mut ending = None;
        let (job, recap) = solve_in_terminal(
            vec![assignment],
            solver,
            |_| String::new(),
            |_, step| match step {
                Step::Began(_) => {}
                Step::Progressed(progress) => {
                    autosave.iter_mut().for_each(|autosave| autosave.follow(&progress))
                }
                Step::Ended(ended) => ending = Some(ended),
            },
        );
        let Finished { instance, progress, .. } = ending.context("the run did not begin")??;

        if let Some(output) = &self.output {
            let best = &progress.best.submission;
            let when_worse =
                if self.keep_better { WhenWorse::LeaveAlone } else { WhenWorse::KeepBeside };
            saving::save(&instance, best, output, when_worse)
                .map_err(|error| saving::rescue(best, error))?;
            autosave.into_iter().for_each(Autosave::remove);
        }
        // A plugin's algorithm calls only the operators that it wants.
        if progress.stopped_by != Some(StopReason::Optimal) && algorithm != Algorithm::Plugin {
            let idle = progress.operators.iter().filter_map(OperatorReport::idle_warning);
            idle.for_each(|warning| terminal::note(format!("warning: {warning}")));
        }
        let summary = if self.json {
            as_json(&progress, seed)
        } else {
            let change = recap.gain(&job).filter(|_| job.solver.is_users());
            let change = change.map(|gain| {
                format!("\nchange {} since its last run on this instance", signed(gain))
            });
            let (summary, score) = (&job.assignments[0].instance.summary, progress.best.score);
            let bound = known_bound(summary, score).tightened(progress.bound);
            as_text(&progress, &Standing::new(summary, Some(score), bound), algorithm)
                + &change.unwrap_or_default()
        };
        terminal::summarise(summary, self.output.as_deref())?;
        ensure_no_failure(&progress)
    }

    fn solver(&self) -> Result<Solver> {
        let plugin_operators = operators_of(&load_plugins(&self.run.plugins)?);
        let mut settings = self.run.settings(&plugin_operators)?;
        if let Some(name) = &self.algorithm {
            settings.choose_algorithm(name, &plugin_operators)?;
        } else if self.command.is_some() {
            settings.algorithm = Algorithm::Command;
        }
        let solver = Solver { settings, plugin_operators, command: self.command.clone() };
        let Solver { settings, plugin_operators, .. } = &solver;
        // What is wrong with the settings is reported once, and not for every instance.
        solver.check()?;
        for operator in plugin_operators.iter().filter(|operator| !settings.uses(operator)) {
            unused::warn(operator, settings);
        }
        Ok(solver)
    }
}

fn read_start(instance: &Instance, path: &Path) -> Result<Submission> {
    let report = read_submission(instance, path)?;
    if let Some(error) = report.findings.first().filter(|_| !report.is_valid()) {
        let cause = match report.foreign() {
            Some(foreign) => foreign.message.clone(),
            None => format!("{}; `bookscan check --repair` can mend it", error.message),
        };
        bail!(FileError { path: path.to_owned(), line: Some(error.line), cause });
    }
    Ok(report.usable)
}

fn as_json(progress: &Progress, seed: u64) -> String {
    json!({
        "score": progress.best.score,
        "upper_bound": progress.bound,
        "optimal": progress.is_optimal(),
        "claimed_bound": progress.claimed_bound,
        "seconds": progress.seconds,
        "seconds_to_best": progress.seconds_to_best,
        "seed": seed,
        "stopped_by": progress.stopped_by,
        "iterations": progress.iterations,
        "moves": progress.moves,
        "operators": progress.rows().filter(|row| row.kind.is_some()).collect::<Vec<_>>(),
    })
    .to_string()
}

fn as_text(progress: &Progress, standing: &Standing, algorithm: Algorithm) -> String {
    let claim = match progress.claimed_bound {
        _ if algorithm != Algorithm::Milp => String::new(),
        Some(claim) => format!(
            "\nclaim  {} is the MILP solver's bound; the one above is bookscan's own",
            grouped(claim)
        ),
        None => "\nclaim  the MILP solver stated no bound; the one above is bookscan's own".into(),
    };
    let origin =
        if progress.bound > Some(standing.bound) { "; an earlier run proved it" } else { "" };
    let loaded = progress
        .rows()
        .filter(|row| row.plugin.is_some() && row.kind != Some(OperatorKind::Algorithm))
        .map(|row| {
            let [tried, accepted, gain] =
                [row.tally.tried, row.tally.accepted, row.tally.gain].map(grouped);
            format!("\nplugin {}: {tried} tried, {accepted} accepted, gain {gain}", row.name)
        });
    format!(
        "score  {}\nbound  {} ({}{origin}){claim}\ntime   {:.2} s, best after {:.2} s; {}",
        grouped(progress.best.score),
        grouped(standing.bound),
        standing.describe_gap(),
        progress.seconds,
        progress.seconds_to_best,
        progress.stopped_by.map_or("", StopReason::describe),
    ) + &loaded.collect::<String>()
}
