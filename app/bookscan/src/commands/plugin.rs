//! `bookscan plugin`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use bookscan_engine::moves::built_in;
use bookscan_engine::moves::exercise::cases;
use bookscan_model::counted;
use bookscan_plugin_host::check::{Depth, Event, check};
use bookscan_plugin_host::folders::{SearchPath, home};
use bookscan_plugin_host::registry::{Choices, Registry};
use bookscan_plugin_host::{Plugin, Snapshot, scaffold};
use clap::Subcommand;

use super::outcome::Outcome;
use super::run_options::program;
use crate::terminal;

#[derive(Subcommand)]
pub enum Command {
    /// Write a small working plugin into a new folder
    New { folder: PathBuf },
    /// Exercise a plugin in a child process, on seeded instances
    Check { file: PathBuf },
    /// List the plugins that the window would find
    List,
    /// The child process of a check. Not for users, and not promised.
    #[command(hide = true)]
    Exercise { depth: usize, file: PathBuf },
}

impl Command {
    pub fn run(self) -> Result<Outcome> {
        match self {
            Self::New { folder } => create(&folder),
            Self::Check { file } => return check_fully(&file),
            Self::List => list(),
            Self::Exercise { depth, file } => {
                exercise(*Depth::ALL.get(depth).context("no such depth")?, &file)
            }
        }
        .map(|()| Outcome::Done)
    }
}

fn create(folder: &Path) -> Result<()> {
    let library = scaffold::create(folder)?;
    terminal::print(format!(
        "Your move is in {}.\nBuild it with `cargo build --release` in that folder, then load\n  {}\n\
         in the window's Plugins view, or give it to `plugin check` or `solve --plugin`.",
        folder.join("src").join("lib.rs").display(),
        library.display()
    ))
}

fn check_fully(file: &Path) -> Result<Outcome> {
    let findings = check(&program()?, &Snapshot::take(file)?, Depth::Full)?;
    let mut lines = vec![match findings.problems.len() {
        0 => format!("{}: passed {}", file.display(), counted(findings.cases, "case")),
        problems => format!("{}: invalid, {}", file.display(), counted(problems, "problem")),
    }];
    lines.extend(findings.problems.iter().map(|problem| format!("  {}", problem.message)));
    lines.extend(findings.notes.iter().map(|note| format!("  note: {note}")));
    terminal::print(lines.join("\n")).map(|()| Outcome::of_check(findings.problems.is_empty()))
}

fn list() -> Result<()> {
    let search_path = SearchPath::new(&program()?, home().as_deref());
    let folders = search_path.dedicated.iter().chain(&search_path.beside_program);
    folders.for_each(|folder| terminal::note(format!("looking in {}", folder.display())));
    let mut registry = Registry::new(program()?, search_path, built_in().into());
    registry.refresh(&Choices::default());
    let mut lines = Vec::new();
    for entry in registry.entries() {
        let name = entry.plugin.as_ref().map_or("(not loaded)", |plugin| &plugin.name);
        lines.push(format!("{name}  {}", entry.path.display()));
        lines.extend(entry.failure.iter().map(|failure| format!("  {failure}")));
        let moves = entry.plugin.iter().flat_map(|plugin| &plugin.moves);
        lines.extend(moves.map(|one| format!("  {}: {}", one.name, one.description)));
    }
    terminal::print(if lines.is_empty() { "no plugins found".into() } else { lines.join("\n") })
}

fn exercise(depth: Depth, file: &Path) -> Result<()> {
    let say = |event: Event| terminal::print(event.to_line());
    let (seeds, tries) = match depth {
        Depth::Load => (0, 0),
        Depth::Quick => (1, 25),
        Depth::Full => (12, 60),
    };
    let loaded = Plugin::load_in_place(file)
        .and_then(|plugin| plugin.check_names(&built_in()).map(|()| plugin.moves));
    if let Err(cause) = &loaded {
        say(Event::Problem(cause.clone()))?;
    }
    let cases = cases(seeds);
    'moves: for source in loaded.iter().flatten() {
        let mut proposals = 0;
        for case in &cases {
            say(Event::Begin(source.name.clone(), case.name.into(), case.seed))?;
            match case.exercise(source, tries, depth == Depth::Full) {
                Ok(made) => proposals += made,
                Err(problem) => {
                    say(Event::Problem(problem))?;
                    continue 'moves;
                }
            }
        }
        if proposals == 0 {
            say(Event::Note(format!("move {} never proposed an edit", source.name)))?;
        }
    }
    say(Event::Done)
}
