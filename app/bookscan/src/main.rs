//! bookscan: opens the window, or does the same work from the command line.

mod arguments;
mod commands;
mod terminal;
mod window;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use bookscan_files::printable;
use bookscan_history::Direction;
use bookscan_system::{console, interrupt};
use clap::{CommandFactory, Parser};
use commands::Outcome;

fn main() -> ExitCode {
    console::join();
    if let Err(error) = interrupt::listen() {
        terminal::note(format!("warning: Ctrl-C will end bookscan without saving: {error}"));
    }
    let arguments = Arguments::try_parse().unwrap_or_else(|error| {
        // The message may repeat an argument, such as a file's name.
        let harmless = std::env::args_os().map(|word| printable(&word.to_string_lossy()));
        let error = Arguments::try_parse_from(harmless).err().unwrap_or(error);
        console::alert_if_unseen(&error.to_string());
        error.exit()
    });
    let is_window = arguments.command.is_none();
    let outcome = match arguments.command {
        None => window::open(arguments.paths),
        Some(Command::Solve(options)) => options.run(),
        Some(Command::Check(options)) => options.run(),
        Some(Command::Score(options)) => options.run(),
        Some(Command::Explain(options)) => options.run(),
        Some(Command::Store(options)) => options.run(),
        Some(Command::History(options)) => options.run(),
        Some(Command::Undo(options)) => options.run(Direction::Undo),
        Some(Command::Redo(options)) => options.run(Direction::Redo),
        Some(Command::Info(options)) => options.run(),
        Some(Command::Settings(options)) => options.run(),
        Some(Command::Generate(options)) => options.run(),
        Some(Command::ExportLp(options)) => options.run(),
        Some(Command::Experiment(options)) => options.run(),
        Some(Command::Merge(options)) => options.run(),
        Some(Command::Report(options)) => options.run(),
        Some(Command::Tune(options)) => options.run(),
        Some(Command::ExperimentRun) => commands::experiment::serve_run(),
        Some(Command::Plugin(command)) => command.run(),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "bookscan", &mut script);
            terminal::print(String::from_utf8_lossy(&script)).map(|()| Outcome::Done)
        }
    };
    ExitCode::from(match outcome {
        Ok(Outcome::Done) => 0,
        Ok(Outcome::Invalid) => 1,
        Err(error) => {
            terminal::note(format!("error: {error:#}"));
            if is_window {
                console::alert_if_unseen(&format!("{error:#}"));
            }
            2
        }
    })
}
