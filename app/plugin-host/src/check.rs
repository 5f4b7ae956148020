//! Tries a plugin in a child process, where a crash or a hang can do no harm.
//!
//! The child is bookscan itself, as `plugin exercise`. It announces each case before it begins, so
//! that whatever happens next can be pinned to a move and a seed.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use bookscan_model::files::FileError;
use serde::{Deserialize, Serialize};

use crate::{Plugin, Snapshot};

/// A case takes milliseconds; after this long without a word the child has hung.
const PATIENCE: Duration = Duration::from_secs(5);
/// Sets the child's events apart from anything that the plugin prints.
const MARKER: &str = "bookscan-event:";

/// How much to try.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// Only that it loads.
    Load,
    /// One seed of each kind of instance.
    Quick,
    /// Many seeds, and parameters at their limits.
    Full,
}

impl Depth {
    /// Every depth; the child is told one by its index here.
    pub const ALL: [Self; 3] = [Self::Load, Self::Quick, Self::Full];
}

/// What the child tells its parent.
#[derive(Debug, Serialize, Deserialize)]
pub enum Event {
    /// It is about to try a move, on a kind of instance, with a seed.
    Begin(String, String, u64),
    /// What is wrong with the current case, or with the plugin if there has been none.
    Problem(String),
    /// Something that is allowed, but probably not meant.
    Note(String),
    /// It has finished.
    Done,
}

impl Event {
    /// The line for the child to print.
    pub fn to_line(&self) -> String {
        format!("\n{MARKER}{}", serde_json::to_string(self).unwrap_or_default())
    }
}

/// A fault that the check found.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Problem {
    /// What happened, to which move, on what.
    pub message: String,
    /// The seed that shows it; `None` if the plugin did not get that far.
    pub seed: Option<u64>,
}

/// The outcome of a check.
#[derive(Debug, Clone, Default)]
pub struct Findings {
    /// How many cases were begun.
    pub cases: usize,
    /// The faults; none if it passed.
    pub problems: Vec<Problem>,
    /// Remarks that do not fail it.
    pub notes: Vec<String>,
}

/// Checks a snapshot with `program`, the bookscan binary.
pub fn check(program: &Path, snapshot: &Snapshot, depth: Depth) -> Result<Findings, FileError> {
    let mut command = Command::new(program);
    command.args(["plugin", "exercise", &(depth as usize).to_string()]).arg(&snapshot.copy);
    let child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    child.map(follow).map_err(|error| FileError::io(&snapshot.original, "check", &error))
}

/// Loads a file if it passes a check.
pub fn check_and_load(program: &Path, path: &Path, depth: Depth) -> Result<Plugin, FileError> {
    let snapshot = Snapshot::take(path)?;
    match check(program, &snapshot, depth)?.problems.first() {
        Some(problem) => Err(FileError::new(path, &problem.message)),
        None => Plugin::load(snapshot),
    }
}

fn follow(mut child: Child) -> Findings {
    let (sender, events) = channel();
    let lines =
        child.stdout.take().map(BufReader::new).into_iter().flat_map(|out| out.split(b'\n'));
    std::thread::spawn(move || {
        let parse = |line: Vec<u8>| {
            serde_json::from_slice::<Event>(line.strip_prefix(MARKER.as_bytes())?).ok()
        };
        lines.map_while(Result::ok).filter_map(parse).try_for_each(|event| sender.send(event))
    });
    let mut findings = Findings::default();
    let mut case: Option<(String, String, u64)> = None;
    let problem = |case: &Option<_>, what: String| match case {
        Some((name, kind, seed)) => Problem {
            message: format!("move {name} {what} (case \"{kind}\", seed {seed})"),
            seed: Some(*seed),
        },
        None => Problem { message: what, seed: None },
    };
    let ending = loop {
        match events.recv_timeout(PATIENCE) {
            Ok(Event::Begin(name, kind, seed)) => {
                (case, findings.cases) = (Some((name, kind, seed)), findings.cases + 1)
            }
            Ok(Event::Problem(what)) => findings.problems.push(problem(&case, what)),
            Ok(Event::Note(note)) => findings.notes.push(note),
            Ok(Event::Done) => break None,
            Err(ending) => break Some(ending),
        }
    };
    // Killing fails only if it has ended already.
    child.kill().ok();
    let status = child.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
    let what = ending.map(|ending| match (ending, case.is_some()) {
        (RecvTimeoutError::Timeout, true) => {
            format!("hangs: no answer in {} s", PATIENCE.as_secs())
        }
        (RecvTimeoutError::Timeout, false) => "it hangs while loading".into(),
        (_, true) => format!("crashed the process ({status})"),
        (_, false) => format!("it crashed while loading, so the file may be incomplete ({status})"),
    });
    findings.problems.extend(what.map(|what| problem(&case, what)));
    findings
}
