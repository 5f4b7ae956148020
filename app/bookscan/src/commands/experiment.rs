//! `bookscan experiment` and `bookscan merge`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_experiment::{
    Configuration, Execution, Plan, Results, Shard, Status, find_instances, merge,
};
use bookscan_model::counted;
use bookscan_plugin_host::Plugin;
use clap::Args;

use super::outcome::Outcome;
use super::run_options::{RunOptions, algorithm_parser, load_plugins, moves_of};
use crate::terminal;

#[derive(Args)]
pub struct Options {
    /// Instances, or folders of them
    #[arg(required = true, value_name = "INSTANCE_OR_FOLDER")]
    instances: Vec<PathBuf>,
    /// An algorithm to run; the first is the baseline [default: that of the settings]
    #[arg(long = "algorithm", value_name = "NAME", value_parser = algorithm_parser())]
    algorithms: Vec<Algorithm>,
    /// How many seeds
    #[arg(long, value_name = "N", default_value_t = 5)]
    seeds: u64,
    #[command(flatten)]
    run: RunOptions,
    /// Try each value of a setting, such as alpha=0.5,1,2; several grids multiply
    #[arg(long = "grid", value_name = "NAME=VALUES")]
    grids: Vec<String>,
    /// Run each configuration without and with the plugins
    #[arg(long, requires = "plugins")]
    with_and_without: bool,
    /// Run only part I of N
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Runs at a time [default: as many as fill the cores]
    #[arg(long, value_name = "N")]
    jobs: Option<usize>,
    /// The experiment's folder; the same command resumes it
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        let plan = Plan {
            instances: find_instances(&self.instances)?,
            configurations: self.configurations()?,
            seeds: self.seeds,
        };
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let execution = Execution::start(&plan, &self.output, shard, self.jobs.unwrap_or(0))
            .map_err(|cause| anyhow!(cause))?;
        let status = follow(&execution, terminal::catch_interrupt()?);
        report(&Results::open(&self.output)?)?;
        status.failures.iter().for_each(|failure| terminal::note(format!("failed: {failure}")));
        ensure!(status.failures.is_empty(), "some runs could not be made; the others are stored");
        Ok(Outcome::Done)
    }

    fn configurations(&self) -> Result<Vec<Configuration>> {
        let plugins = load_plugins(&self.run.plugins)?;
        let settings = self.run.settings(&moves_of(&plugins))?;
        let algorithms = if self.algorithms.is_empty() {
            vec![settings.algorithm]
        } else {
            self.algorithms.clone()
        };
        let mut configurations = Vec::new();
        for algorithm in algorithms {
            let plain =
                Configuration::new(algorithm.name(), Settings { algorithm, ..settings.clone() });
            let identities = plugins.iter().map(Plugin::identity).collect();
            let mut loaded =
                Configuration { plugins: identities, moves: moves_of(&plugins), ..plain.clone() };
            if self.with_and_without {
                loaded.name.extend(plugins.iter().map(|plugin| format!(" + {}", plugin.name)));
                configurations.push(plain);
            }
            configurations.push(loaded);
        }
        for grid in &self.grids {
            let varied =
                configurations.iter().map(|one| one.over_grid(grid)).collect::<Result<Vec<_>, _>>();
            configurations = varied.map_err(|cause| anyhow!(cause))?.concat();
        }
        Ok(configurations)
    }
}

fn follow(execution: &Execution, interrupted: impl Fn() -> bool) -> Status {
    let bar = terminal::progress_bar(execution.status().total as u64);
    let mut reported = None;
    loop {
        let status = execution.status();
        if status.finished {
            bar.finish_and_clear();
            return status;
        }
        if interrupted() {
            execution.cancel();
        }
        let message = status.describe();
        if bar.is_hidden() && reported.replace(status.done) != Some(status.done) {
            terminal::note(&message);
        }
        bar.set_position(status.done as u64);
        bar.set_message(message);
        std::thread::sleep(Duration::from_millis(40));
    }
}

fn report(results: &Results) -> Result<()> {
    terminal::print(results.summary_table().to_text() + "\n" + &results.sentences(0).join("\n"))?;
    results.damaged.iter().for_each(|error| terminal::note(format!("warning: {error}")));
    let (done, total) = results.counts();
    let rest = if done < total {
        "; the same command, or the other shards, will run the rest"
    } else {
        ""
    };
    terminal::note(format!(
        "{done} of {} are in {}{rest}",
        counted(total, "run"),
        results.folder.display()
    ));
    Ok(())
}

#[derive(Args)]
pub struct MergeOptions {
    /// Folders with parts of one experiment
    #[arg(required = true, value_name = "FOLDER")]
    parts: Vec<PathBuf>,
    /// The folder for the whole; it may be one of the parts
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
}

impl MergeOptions {
    pub fn run(self) -> Result<Outcome> {
        report(&merge(&self.parts, &self.output)?).map(|()| Outcome::Done)
    }
}
