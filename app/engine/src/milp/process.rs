//! Runs a solver as a child process, under the run's Pause and Stop, and never for longer than we live.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use bookscan_system::child::{Process, Request};

use super::error::MilpError;
use crate::task::{NoThread, RunState, spawn};

const POLL: Duration = Duration::from_millis(5);
/// How many of the last lines on standard error go into a message.
const ERROR_LINES: usize = 5;

/// How a solver ended.
pub struct Exit {
    pub status: String,
    /// The end of its standard error, or else the last line of its log.
    pub last_words: String,
}

enum Line {
    Log(String),
    Error(String),
}

/// Runs a command whose files are in `folder`, and shows `watch` each line of its log, or `None` while it
/// is silent. What that returns is asked of the solver.
pub fn run_to_end(
    mut command: Command,
    folder: &Path,
    run_state: &RunState,
    mut watch: impl FnMut(Option<&str>) -> Option<Request>,
) -> Result<Exit, MilpError> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let path = command.get_program().into();
    // Ctrl-C must reach the solver through us, or its early end would pass for a finished run.
    let mut solver =
        Process::spawn_apart(&mut command).map_err(|cause| MilpError::Start { path, cause })?;
    let watchdog = watchdog(&solver, folder);
    let (sender, lines) = channel();
    forward(solver.child.stdout.take(), Line::Log, sender.clone())?;
    forward(solver.child.stderr.take(), Line::Error, sender)?;

    let (mut last_line, mut errors) = (String::new(), VecDeque::new());
    let (mut paused, mut interrupted) = (false, false);
    loop {
        let mut request = watch(None);
        match lines.recv_timeout(POLL) {
            Ok(Line::Log(line)) => {
                request = watch(Some(&line));
                last_line = line;
            }
            Ok(Line::Error(line)) => {
                errors.push_back(line);
                errors.drain(..errors.len().saturating_sub(ERROR_LINES));
            }
            Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) => {}
        }
        if run_state.is_paused() != paused {
            paused = !paused;
            solver.ask(if paused { Request::Pause } else { Request::Resume });
        }
        // An interrupted solver may still write its best solution.
        if (request.is_some() || run_state.halted().is_some())
            && !std::mem::replace(&mut interrupted, true)
        {
            solver.ask(Request::Interrupt);
        }
        if matches!(request, Some(Request::Kill))
            || run_state.halted().is_some() && run_state.is_overdue()
        {
            solver.ask(Request::Kill);
            break;
        }
    }
    // The watchdog goes first: once the solver is waited for, its id may pass to another process.
    drop(watchdog);
    let last_words = if errors.is_empty() { last_line } else { Vec::from(errors).join(" ") };
    Ok(Exit { status: solver.end(), last_words })
}

fn forward(
    stream: Option<impl Read + Send + 'static>,
    kind: fn(String) -> Line,
    sender: Sender<Line>,
) -> Result<(), NoThread> {
    spawn("solver log", move || {
        let lines = stream.into_iter().flat_map(|stream| BufReader::new(stream).split(b'\n'));
        let lines = lines.map_while(Result::ok);
        let lines = lines.map(|bytes| String::from_utf8_lossy(&bytes).trim().to_owned());
        // The receiver has gone if the run is over.
        lines.filter(|line| !line.is_empty()).try_for_each(|line| sender.send(kind(line))).ok();
    })
}

/// A shell that waits on a pipe from this process. However we die, the pipe closes, and the shell
/// kills the solver and removes its files. On Windows a [`Process`] ends with us anyway.
fn watchdog(solver: &Process, folder: &Path) -> Option<Process> {
    if !cfg!(unix) {
        return None;
    }
    let mut command = Command::new("/bin/sh");
    command.args(["-c", r#"read -r _; kill -s KILL -- "-$0"; rm -rf -- "$1""#]);
    command.arg(solver.child.id().to_string()).arg(folder);
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    Process::spawn_apart(&mut command).ok()
}
