//! The command line's shape. Each command's options live with the command.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use crate::commands::{check, experiment, export_lp, generate, info, plugin, settings, solve};

/// Solve, bound and inspect the Book Scanning problem (Hash Code 2020).
///
/// Without a command, it opens the window.
#[derive(Parser)]
#[command(name = "bookscan", version, args_conflicts_with_subcommands = true)]
#[command(
    after_help = "Exit status: 0 done; 1 the submission or plugin under check is invalid; 2 unusable input or usage."
)]
pub struct Arguments {
    /// An instance to open in the window
    pub instance: Option<PathBuf>,
    /// A submission to validate against it
    pub submission: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Solve an instance
    Solve(solve::Options),
    /// Validate and score a submission
    Check(check::Options),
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
    /// Combine the folders of an experiment's shards
    Merge(experiment::MergeOptions),
    /// Create, check and list plugins
    #[command(subcommand)]
    Plugin(plugin::Command),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}
