//! `bookscan experiment` and `bookscan merge`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use bookscan_engine::command::CommandSpec;
use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_experiment::{
    Configuration, Execution, PAPER_SEEDS, Plan, Results, Shard, Status, algorithm_for,
    find_instances, merge,
};
use bookscan_files::Printable;
use bookscan_model::{counted, duration, grouped};
use bookscan_plugin_api::host::{OperatorKind, OperatorSource};
use bookscan_system::interrupt;
use clap::Args;

use super::outcome::Outcome;
use super::run_options::{
    AlgorithmName, COMMAND_HELP, RunOptions, load_plugins, operators_of, program,
};
use super::unused;
use super::user_history::{HISTORY, OPERATION};
use crate::terminal;

#[derive(Args)]
pub struct Options {
    /// Instances, or folders of them
    #[arg(required = true, value_name = "INSTANCE_OR_FOLDER")]
    instances: Vec<PathBuf>,
    /// An algorithm to run: one of these, or a plugin's; the first is the baseline [default: that of the settings]
    #[arg(long = "algorithm", value_name = "NAME", value_parser = AlgorithmName)]
    algorithms: Vec<String>,
    #[arg(long = "command", value_name = "SPEC", help = COMMAND_HELP)]
    commands: Vec<CommandSpec>,
    /// The paper's own comparison: its ILS and GA, five runs each of ten minutes on one thread; other flags override it
    #[arg(long, value_name = "NAME", value_parser = ["paper"])]
    preset: Option<String>,
    /// How many seeds
    #[arg(long, value_name = "N", default_value_t = PAPER_SEEDS)]
    seeds: u64,
    #[command(flatten)]
    run: RunOptions,
    /// Try each value of a setting, such as alpha=0.5,1,2; several grids multiply
    #[arg(long = "grid", value_name = "NAME=VALUES")]
    grids: Vec<String>,
    /// Run each configuration without and with the plugins, choosing their operators
    #[arg(long, requires = "plugins")]
    with_and_without: bool,
    /// Run only part I of N
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Runs at a time [default: as many as fill the cores]
    #[arg(long, value_name = "N")]
    jobs: Option<usize>,
    /// The experiment's folder; one that holds a study is resumed, or grows by what is new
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
        plan.check()?;
        self.check_use(&plan)?;
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let execution = Execution::start(
            &OPERATION,
            &program()?,
            &plan,
            &self.output,
            shard,
            self.jobs.unwrap_or(0),
        )?;
        interrupt::catch();
        execution
            .status()
            .set_aside
            .iter()
            .for_each(|note| terminal::note(format!("warning: {note}")));
        announce(&execution.status());
        let status = follow(&execution);
        report(&Results::open_audited(&self.output, &HISTORY)?)?;
        status.errors.iter().for_each(|error| terminal::note(format!("failed: {error}")));
        ensure!(status.errors.is_empty(), "some runs could not be made; the others are stored");
        ensure!(
            status.failed == 0,
            "{} failed, and will not be tried again unless you delete {}; a rebuilt plugin or an edited program needs a new name or folder",
            counted(status.failed, "run"),
            self.output.join("runs").join("*.failed.json").printable()
        );
        Ok(Outcome::Done)
    }

    fn configurations(&self) -> Result<Vec<Configuration>> {
        let plugins = load_plugins(&self.run.plugins)?;
        let operators = operators_of(&plugins);
        let paper = Settings {
            use_plugins: !plugins.is_empty(),
            ..Configuration::papers_settings(Algorithm::Ils)
        };
        let settings =
            self.run.settings_over(self.preset.is_some().then_some(paper), &operators)?;
        let names: Vec<&str> = plugins.iter().map(|plugin| plugin.name.as_str()).collect();
        let mut configurations = Vec::new();
        for chosen in self.algorithms(&settings, &operators)? {
            let plain = Configuration::new(chosen.algorithm_name().to_owned(), chosen);
            match self.with_and_without {
                true => configurations
                    .extend(plain.without_and_with(plugins.clone(), &names.join(" + "))),
                false => configurations.push(plain.with_plugins(plugins.clone())),
            }
        }
        for program in &self.commands {
            let configuration = Configuration::of_program(program.clone(), &settings);
            configurations.push(configuration.named_apart_from(&configurations));
        }
        for grid in &self.grids {
            let varied =
                configurations.iter().map(|one| one.over_grid(grid)).collect::<Result<Vec<_>, _>>();
            configurations = varied?.concat();
        }
        Ok(configurations)
    }

    /// Those that are named, or else that of the settings. An operator other than a move replaces one
    /// of the paper's, so it is compared under an algorithm that has that part.
    fn algorithms(
        &self,
        settings: &Settings,
        operators: &[OperatorSource],
    ) -> Result<Vec<Settings>> {
        let kinds = operators
            .iter()
            .map(|operator| operator.kind)
            .filter(|&kind| kind != OperatorKind::Move);
        let is_fitting = |algorithm: &Algorithm| {
            kinds.clone().any(|kind| algorithm_for(kind, settings.algorithm) == *algorithm)
        };
        let fitting: Vec<Algorithm> = Algorithm::BUILT_IN.into_iter().filter(is_fitting).collect();
        let choose = |name: &String| {
            let mut chosen = settings.clone();
            chosen.choose_algorithm(name, operators)?;
            Ok(chosen)
        };
        if self.algorithms.is_empty() && self.preset.is_some() {
            Ok([Algorithm::Ils, Algorithm::Ga]
                .map(|algorithm| Settings { algorithm, ..settings.clone() })
                .into())
        } else if !self.algorithms.is_empty() || !self.commands.is_empty() {
            self.algorithms.iter().map(choose).collect()
        } else if self.with_and_without && !fitting.is_empty() {
            Ok(fitting
                .into_iter()
                .map(|algorithm| Settings { algorithm, ..settings.clone() })
                .collect())
        } else {
            Ok(vec![settings.clone()])
        }
    }

    /// Warns of each operator that no configuration uses, and refuses to compare a thing with itself.
    fn check_use(&self, plan: &Plan) -> Result<()> {
        let Some(last) = plan.configurations.iter().rfind(|one| one.command.is_none()) else {
            return Ok(());
        };
        let (used, unused): (Vec<_>, Vec<_>) = (last.operators().into_iter())
            .partition(|operator| plan.configurations.iter().any(|one| one.uses(operator)));
        unused.iter().for_each(|operator| unused::warn(operator, &last.settings));
        ensure!(
            !self.with_and_without || !used.is_empty(),
            "the plugins would take no part, so there is nothing to compare"
        );
        Ok(())
    }
}

/// The process of one run. Ctrl-C reaches it too, but only the experiment may end it.
pub fn serve_run() -> Result<Outcome> {
    interrupt::catch();
    bookscan_experiment::serve_run()
}

/// Says how long it will take, before the user has waited to find out.
fn announce(status: &Status) {
    if let Some(seconds) = status.seconds_left.filter(|_| status.done < status.total) {
        terminal::note(format!(
            "{} to make, which will take up to about {}",
            counted(status.total - status.done, "run"),
            duration(seconds)
        ));
    }
}

fn follow(execution: &Execution) -> Status {
    let bar = terminal::progress_bar(execution.status().total as u64);
    let mut reported = None;
    loop {
        let status = execution.status();
        if status.finished {
            bar.finish_and_clear();
            return status;
        }
        if interrupt::has_come() {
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
    let mut parts = vec![results.summary_table().to_text()];
    let operators = results.plugin_operators_table();
    parts.extend((!operators.rows.is_empty()).then(|| operators.to_text()));
    parts.extend(results.sentences());
    terminal::print(parts.join("\n"))?;
    results.damaged.iter().for_each(|error| terminal::note(format!("warning: {error}")));
    let (done, total) = results.counts();
    let rest = if done < total {
        "; an `experiment` command that names them, or the other shards, will run the rest"
    } else {
        ""
    };
    let (folder, runs) = (results.folder.printable(), counted(total, "run"));
    terminal::note(format!("{folder} has {} of {runs}{rest}", grouped(done)));
    terminal::note(format!("`bookscan report {folder} -o FOLDER` writes its figures and tests"));
    Ok(())
}

#[derive(Args)]
pub struct MergeOptions {
    /// Folders of experiments that do not contradict each other
    #[arg(required = true, value_name = "FOLDER")]
    parts: Vec<PathBuf>,
    /// The folder for the whole; it may be one of the parts
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
}

impl MergeOptions {
    pub fn run(self) -> Result<Outcome> {
        report(&merge(&OPERATION, &self.parts, &self.output)?).map(|()| Outcome::Done)
    }
}
