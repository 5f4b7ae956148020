//! Tries a plugin in a child process, where a crash or a hang can do no harm.
//!
//! The child is bookscan itself, as `plugin exercise`. It announces each case before it begins, so
//! that whatever happens next can be pinned to an operator and a seed. An operator that crashes,
//! hangs or runs out of time ends its child, and a new one goes on with the next operator.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use bookscan_files::FileError;
use bookscan_system::child::Process;
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use crate::calls::HUNG_AFTER;
use crate::printed::{Printed, read_pieces};
use crate::{Plugin, Snapshot};

/// How long to wait for the last of what a child printed. A process of the plugin's may hold the pipe.
const LAST_WAIT: Duration = Duration::from_secs(1);
/// How many printed lines are passed on when a plugin is refused.
const LAST_LINES: usize = 20;

/// How much to try.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// Only that it loads.
    Load,
    /// One seed of each kind of instance.
    Quick,
    /// Many seeds, parameters at their limits, and the speed.
    Full,
}

impl Depth {
    /// Every depth; the child is told one by its index here.
    pub const ALL: [Self; 3] = [Self::Load, Self::Quick, Self::Full];
}

/// An operator on an instance.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Case {
    /// The operator's place among the plugin's.
    pub index: usize,
    /// Its kind and name, such as `move rotate`.
    pub operator: String,
    /// What is special about the instance.
    pub instance: String,
    /// The seed.
    pub seed: u64,
}

/// What the child tells its parent, one to a line.
#[derive(Debug, Serialize, Deserialize)]
pub enum Event {
    /// It is about to try a case.
    Begin(Case),
    /// What is wrong with the current case, or with the plugin if there has been none.
    Problem(String),
    /// Something that is allowed, but probably not meant.
    Note(String),
    /// How fast an operator is.
    Speed(String),
    /// It is still at work. It times the plugin's calls itself.
    Alive,
    /// It cannot get the current operator to stop, so another child must try the rest.
    GaveUp,
    /// It has finished.
    Done,
}

impl Event {
    /// The line for the child to print.
    pub fn to_line(&self) -> String {
        serde_json::to_string(self).unwrap_or_default() + "\n"
    }
}

/// The outcome of a check.
#[derive(Debug, Clone, Default)]
pub struct Findings {
    /// How many cases were begun.
    pub cases: usize,
    /// What happened, to which operator, on what; none if it passed.
    pub problems: Vec<String>,
    /// Remarks that do not fail it.
    pub notes: Vec<String>,
    /// How fast each operator is.
    pub speeds: Vec<String>,
    /// What the plugin printed.
    pub printed: Printed,
}

/// Checks a snapshot with `program`, the bookscan binary, also on an `instance` if there is one.
pub fn check(
    program: &Path,
    snapshot: &Snapshot,
    depth: Depth,
    instance: Option<&Path>,
) -> Result<Findings, FileError> {
    let mut findings = Findings::default();
    let mut next = Some(0);
    while let Some(first) = next.filter(|_| depth == Depth::Full || findings.problems.is_empty()) {
        let mut command = Command::new(program);
        command.args([
            "plugin",
            "exercise",
            "--",
            &(depth as usize).to_string(),
            &first.to_string(),
        ]);
        command.arg(&snapshot.copy).args(instance);
        // The child ends when its standard input closes, so it never outlives this process.
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let process = Process::spawn(&mut command)
            .map_err(|error| FileError::io(&snapshot.build.path, "check", &error))?;
        next = follow(process, &mut findings);
    }
    Ok(findings)
}

/// Loads a file if it passes a check. If not, what it printed last goes to standard error.
pub fn check_and_load(program: &Path, path: &Path, depth: Depth) -> Result<Plugin, FileError> {
    let snapshot = Snapshot::take(path)?;
    let findings = check(program, &snapshot, depth, None)?;
    let Some(problem) = findings.problems.first() else { return Plugin::load(snapshot) };
    let lines = findings.printed.lines();
    for line in &lines[lines.len().saturating_sub(LAST_LINES)..] {
        // If standard error is closed there is nobody to read it.
        writeln!(io::stderr(), "{line}").ok();
    }
    Err(FileError::new(path, problem))
}

/// Returns the operator with which another child should go on.
fn follow(mut process: Process, findings: &mut Findings) -> Option<usize> {
    let child = &mut process.child;
    let printed = Arc::new(Mutex::new(std::mem::take(&mut findings.printed)));
    let (reading, drained) = channel::<()>();
    if let Some(stream) = child.stderr.take() {
        let printed = Arc::clone(&printed);
        std::thread::spawn(move || {
            read_pieces(stream, |bytes| printed.lock().append(bytes));
            drop(reading);
        });
    }
    let (sender, events) = channel();
    let lines = child.stdout.take().map(BufReader::new).into_iter().flat_map(BufRead::lines);
    std::thread::spawn(move || {
        let parse = |line: String| serde_json::from_str::<Event>(&line).ok();
        lines.map_while(Result::ok).filter_map(parse).try_for_each(|event| sender.send(event))
    });

    let mut case: Option<Case> = None;
    let ending = loop {
        match events.recv_timeout(HUNG_AFTER) {
            Ok(Event::Begin(begun)) => (case, findings.cases) = (Some(begun), findings.cases + 1),
            Ok(Event::Problem(what)) => findings.problems.push(pinned(case.as_ref(), &what)),
            Ok(Event::Note(note)) => findings.notes.push(note),
            Ok(Event::Speed(speed)) => findings.speeds.push(speed),
            Ok(Event::Alive) => {}
            ending => break ending,
        }
    };
    let status = process.end();
    drained.recv_timeout(LAST_WAIT).ok();
    findings.printed = std::mem::take(&mut printed.lock());

    let fault = ending.as_ref().err().map(|silence| match (silence, case.is_some()) {
        (RecvTimeoutError::Timeout, true) => {
            format!("hangs: no answer in {} s", HUNG_AFTER.as_secs())
        }
        (RecvTimeoutError::Timeout, false) => "it hangs while loading".into(),
        (_, true) => format!("crashed the process ({status})"),
        (_, false) => format!("it crashed while loading, so the file may be incomplete ({status})"),
    });
    findings.problems.extend(fault.map(|what| pinned(case.as_ref(), &what)));
    case.filter(|_| !matches!(ending, Ok(Event::Done))).map(|case| case.index + 1)
}

fn pinned(case: Option<&Case>, what: &str) -> String {
    match case {
        Some(Case { operator, instance, seed, .. }) => {
            format!("{operator} {what} (case \"{instance}\", seed {seed})")
        }
        None => what.into(),
    }
}
