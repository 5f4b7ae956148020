//! Starts a run's process, and makes sense of how it ends.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use bookscan_model::Instance;
use bookscan_model::read::parse_submission;
use bookscan_plugin_host::{Plugin, crash};
use bookscan_system::child::Process;

use super::messages::{Enclosure, RUN_COMMAND, Reply, Request};
use crate::ending::{Ending, GLANCE, RunError};

/// A child is silent while it reads the instance and loads the plugins, but never for this long.
const LONGEST_SILENCE: Duration = Duration::from_secs(120);
/// Ctrl-C, or the end of a batch job, may reach the child first. That is no fault of a plugin's, so
/// an unexplained death goes on record only if the experiment outlives it by this much.
const OUTLIVE_BY: Duration = Duration::from_millis(300);

/// Makes a run in a new process of `program`. What the plugins print goes to our standard error.
pub fn run_in_child(
    program: &Path,
    request: &Request,
    plugins: &[Plugin],
    instance: &Instance,
    is_cancelled: impl Fn() -> bool,
) -> Result<Ending, RunError> {
    let mut command = Command::new(program);
    command.arg(RUN_COMMAND).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut process = Process::spawn(&mut command)?;
    let lines = listen(&mut process.child);
    // The pipe then stays open, for the child ends when it closes. If writing fails the child has
    // died, which the loop finds out.
    process.child.stdin.as_mut().map(|pipe| send(pipe, request, plugins));

    // Silence is counted in glances, so that time spent suspended is no part of it.
    let mut silence = Duration::ZERO;
    while silence < LONGEST_SILENCE {
        if is_cancelled() {
            return Ok(Ending::Cancelled);
        }
        match lines.recv_timeout(GLANCE) {
            Ok(line) => match understand(&line) {
                Reply::Alive => silence = Duration::ZERO,
                Reply::Finished { record, submission } => {
                    let report = parse_submission(instance, submission.as_bytes());
                    return Ok(Ending::Finished(record, report.usable));
                }
                Reply::Failed(cause) => return Ok(Ending::Failed(cause)),
                Reply::Refused(cause) => return Err(RunError::Refused(cause)),
            },
            Err(RecvTimeoutError::Timeout) => silence += GLANCE,
            Err(RecvTimeoutError::Disconnected) => {
                std::thread::sleep(OUTLIVE_BY);
                let cause = format!("its process died ({})", process.end());
                return Ok(if is_cancelled() { Ending::Cancelled } else { Ending::Failed(cause) });
            }
        }
    }
    Ok(Ending::Failed(format!("its process gave no answer in {} s", silence.as_secs())))
}

fn send(pipe: &mut ChildStdin, request: &Request, plugins: &[Plugin]) -> io::Result<()> {
    let enclose = |plugin: &Plugin| Enclosure {
        path: plugin.build.path.clone().into(),
        length: plugin.build.bytes.len(),
        operators: plugin.operators.iter().map(|operator| operator.name.clone()).collect(),
    };
    let enclosures: Vec<Enclosure> = plugins.iter().map(enclose).collect();
    writeln!(pipe, "{}", serde_json::to_string(&(request, enclosures))?)?;
    plugins.iter().try_for_each(|plugin| pipe.write_all(&plugin.build.bytes))
}

fn listen(child: &mut Child) -> Receiver<String> {
    let (sender, receiver) = channel();
    let lines = child.stdout.take().map(BufReader::new).into_iter().flat_map(BufRead::lines);
    std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));
    receiver
}

/// A crashing child can no longer write JSON, so its last words are plain.
fn understand(line: &str) -> Reply {
    match line.strip_prefix(crash::HEADING) {
        Some(last_words) => Reply::Failed(last_words.into()),
        None => serde_json::from_str(line).unwrap_or(Reply::Alive),
    }
}
