//! `bookscan plugin`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use bookscan_authoring::exercise;
use bookscan_authoring::scaffold::{self, Created, Language};
use bookscan_engine::operators::built_in;
use bookscan_files::{Printable, home};
use bookscan_model::counted;
use bookscan_plugin_api::host::OperatorKind;
use bookscan_plugin_host::Snapshot;
use bookscan_plugin_host::check::{Depth, check};
use bookscan_plugin_host::folders::SearchPath;
use bookscan_plugin_host::printed::Printed;
use bookscan_plugin_host::registry::{Choices, Registry};
use clap::Subcommand;

use super::loading::load_instance;
use super::outcome::Outcome;
use super::run_options::{one_of, prepare_for_plugins, program};
use super::user_history::OPERATION;
use crate::terminal;

/// A check shows no more of what a plugin printed, so that its findings stay on the screen.
const MOST_PRINTED_LINES: usize = 30;

#[derive(Subcommand)]
pub enum Command {
    /// Write a small working plugin into a new folder
    New {
        folder: PathBuf,
        /// The step of the search that its operator does
        #[arg(long, default_value = "move", value_parser = one_of(OperatorKind::ALL, OperatorKind::name))]
        kind: OperatorKind,
        /// What it is written in
        #[arg(long, default_value = "rust", value_parser = one_of(Language::ALL, Language::name))]
        language: Language,
    },
    /// Exercise a plugin in a child process, on seeded instances
    Check {
        file: PathBuf,
        /// Also try it on this instance, and measure its speed there
        #[arg(long, value_name = "FILE")]
        instance: Option<PathBuf>,
    },
    /// List the plugins that the window would find
    List,
    /// The child process of a check. Not for users, and not promised.
    #[command(hide = true)]
    Exercise {
        /// The depth, by its index
        depth: usize,
        /// The index of the operator to begin with
        first: usize,
        file: PathBuf,
        instance: Option<PathBuf>,
    },
}

impl Command {
    pub fn run(self) -> Result<Outcome> {
        match self {
            Self::New { folder, kind, language } => create(&folder, kind, language),
            Self::Check { file, instance } => return check_fully(&file, instance.as_deref()),
            Self::List => list(),
            Self::Exercise { depth, first, file, instance } => {
                let depth = *Depth::ALL.get(depth).context("no such depth")?;
                Ok(exercise::serve(depth, first, &file, instance.as_deref())?)
            }
        }
        .map(|()| Outcome::Done)
    }
}

fn create(folder: &Path, kind: OperatorKind, language: Language) -> Result<()> {
    let Created { source, build_command, library } =
        scaffold::create(&OPERATION, folder, kind, language)?;
    terminal::print(format!(
        "Your {kind} is in {}.\nBuild it with `{build_command}` in {}, then load\n  {}\n\
         in the window's Plugins view, or give it to `plugin check` or `solve --plugin`.",
        source.printable(),
        folder.printable(),
        library.printable()
    ))
}

fn check_fully(file: &Path, instance: Option<&Path>) -> Result<Outcome> {
    // An unreadable instance is unusable input, and no fault of the plugin's.
    instance.map(load_instance).transpose()?;
    let findings = check(&program()?, &Snapshot::take(file)?, Depth::Full, instance)?;
    let mut lines = vec![match findings.problems.len() {
        0 => format!("{}: passed {}", file.printable(), counted(findings.cases, "case")),
        problems => format!("{}: invalid, {}", file.printable(), counted(problems, "problem")),
    }];
    lines.extend(findings.problems.iter().chain(&findings.speeds).map(|line| format!("  {line}")));
    lines.extend(findings.notes.iter().map(|note| format!("  note: {note}")));
    lines.extend(printed_lines(&findings.printed));
    terminal::print(lines.join("\n")).map(|()| Outcome::of_check(findings.problems.is_empty()))
}

/// The end of what a plugin printed, where a line that repeats is shown once.
fn printed_lines(printed: &Printed) -> Vec<String> {
    let all = printed.lines();
    let runs: Vec<&[String]> = all.chunk_by(|one, next| one == next).collect();
    let (skipped, shown) = runs.split_at(runs.len().saturating_sub(MOST_PRINTED_LINES));
    let heading = match printed.dropped + skipped.iter().map(|run| run.len()).sum::<usize>() {
        _ if shown.is_empty() => return Vec::new(),
        0 => "it printed:".into(),
        earlier => format!("it printed, after {}:", counted(earlier, "earlier line")),
    };
    let show = |run: &&[String]| match run.len() {
        1 => format!("  {}", run[0]),
        times => format!("  {}  ({times} times)", run[0]),
    };
    std::iter::once(heading).chain(shown.iter().map(show)).collect()
}

fn list() -> Result<()> {
    prepare_for_plugins();
    let search_path = SearchPath::new(&program()?, home().as_deref());
    let folders = search_path.dedicated.iter().chain(&search_path.beside_program);
    folders.for_each(|folder| terminal::note(format!("looking in {}", folder.printable())));
    let examples = search_path.files().into_iter().filter(|path| search_path.is_example(path));
    let choices = Choices { added: examples.collect(), ..Choices::default() };
    let mut registry = Registry::new(program()?, search_path, built_in());
    registry.refresh(&choices);
    let mut lines = Vec::new();
    for entry in registry.entries() {
        let name = entry.plugin.as_ref().map_or("(not loaded)", |plugin| &plugin.name);
        let remark = if entry.is_example { "  (an example that starts switched off)" } else { "" };
        lines.push(format!("{name}  {}{remark}", entry.path.printable()));
        lines.extend(entry.failure.iter().map(|failure| format!("  {failure}")));
        let operators = entry.plugin.iter().flat_map(|plugin| &plugin.operators);
        lines.extend(
            operators.map(|one| format!("  {} {}: {}", one.kind, one.name, one.description)),
        );
    }
    terminal::print(if lines.is_empty() { "no plugins found".into() } else { lines.join("\n") })
}
