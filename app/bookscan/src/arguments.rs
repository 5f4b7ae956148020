//! The command line's shape. Each command's options live with the command.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use crate::commands::{
    check, experiment, explain, export_lp, generate, history, info, plugin, report, score,
    settings, solve, store, tune, undo,
};

/// Solve, bound and inspect the Book Scanning problem (Hash Code 2020).
///
/// Without a command, it opens the window.
#[derive(Parser)]
#[command(name = "bookscan", version, args_conflicts_with_subcommands = true)]
#[command(
    after_help = "As a file, - is standard input or standard output.\n\nExit status: 0 done; 1 a submission or plugin under check is invalid; 2 unusable input or usage."
)]
pub struct Arguments {
    /// Instances, submissions, folders and archives to open in the window
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Solve an instance, or every instance in a folder
    Solve(solve::Options),
    /// Validate and score a submission
    Check(check::Options),
    /// Show where a submission's points went, and how to get them back
    Explain(explain::Options),
    /// Score a round: pair instances with submissions, and add up
    Score(score::Options),
    /// Show, compare, name and restore the versions of your folders and solvers
    History(history::Options),
    /// Take back the files that the latest command, or the window, wrote; again, those before
    Undo(undo::Options),
    /// Take back the latest undo
    Redo(undo::Options),
    /// Show or clear the best schedules and bounds that bookscan remembers
    Store(store::Options),
    /// Describe an instance
    Info(info::Options),
    /// Print the default settings as commented RON
    Settings(settings::Options),
    /// Make a random instance
    Generate(generate::Options),
    /// Write an instance as a MILP, in the LP format
    ExportLp(export_lp::Options),
    /// Run algorithms on instances under several seeds, and tabulate the results
    Experiment(experiment::Options),
    /// Combine the folders of experiments, or of an experiment's shards
    Merge(experiment::MergeOptions),
    /// Say which solver is better, from experiments and CSV files of scores, with tests, tables and figures
    Report(report::Options),
    /// Look for better settings by racing them, and test the winner on fresh runs
    Tune(tune::Options),
    /// The process of one run of an experiment. Not for users, and not promised.
    #[command(hide = true, name = bookscan_experiment::RUN_COMMAND)]
    ExperimentRun,
    /// Create, check and list plugins
    #[command(subcommand)]
    Plugin(plugin::Command),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}
