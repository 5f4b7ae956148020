//! The process of one run: loads the plugins, runs, and watches for an operator that hangs.

use std::io::{self, BufRead, Read};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bookscan_engine::run::{DID_NOT_RETURN, Job, Progress, Run, Solver};
use bookscan_model::read::read_unchanged;
use bookscan_plugin_api::host::OperatorSource;
use bookscan_plugin_host::calls::{Call, HUNG_AFTER, Watch};
use bookscan_plugin_host::{Build, Plugin, Snapshot, crash};
use bookscan_system::{child, streams};

use super::messages::{Enclosure, Reply, Request};
use crate::ending::{Ending, GLANCE, RunError};

/// How often the parent hears that this process lives.
const HEARTBEAT: Duration = Duration::from_secs(1);

/// Makes the run that standard input asks for, answers on standard output, and ends the process.
pub fn serve_run() -> ! {
    streams::reserve_output();
    if let Some(Ok(parent)) = streams::results().map(std::fs::File::try_clone) {
        crash::tell(parent);
    }
    crash::name_culprits();
    say(&run().unwrap_or_else(|error| Reply::Refused(error.to_string())));
    child::exit_at_once(0)
}

fn say(reply: &Reply) {
    // If the parent is gone, this process is about to end.
    streams::write_result(&(serde_json::to_string(reply).unwrap_or_default() + "\n")).ok();
}

fn run() -> Result<Reply, RunError> {
    let mut line = String::new();
    io::stdin().lock().read_line(&mut line)?;
    let (request, enclosures): (Request, Vec<Enclosure>) =
        serde_json::from_str(&line).map_err(io::Error::from)?;
    let builds = enclosures.iter().map(receive).collect::<io::Result<Vec<Build>>>()?;
    child::serve_parent();

    let mut operators: Vec<OperatorSource> = Vec::new();
    for (build, enclosure) in builds.into_iter().zip(&enclosures) {
        let offered = Plugin::load(Snapshot::of(build)?)?.operators.into_iter();
        operators.extend(offered.filter(|operator| enclosure.operators.contains(&operator.name)));
    }
    let instance =
        Arc::new(read_unchanged(Path::new(&request.instance), &request.fingerprint)?.instance);
    let job = Job::new(
        instance,
        Solver { plugin_operators: operators, ..request.settings.clone().into() },
    );
    let run = Run::start(job)?;
    let progress = match follow(&run, request.settings.stop.seconds > 0.0) {
        Ok(progress) => progress,
        Err(Call { label, lasted }) => {
            let seconds = lasted.as_secs();
            return Ok(Reply::Failed(format!(
                "{label} hung: one call did not return in {seconds} s"
            )));
        }
    };
    Ok(match Ending::of(request.settings, &progress) {
        Ok(Ending::Finished(record, submission)) => {
            let mut text = Vec::new();
            submission.write(&mut text)?;
            Reply::Finished { record, submission: String::from_utf8_lossy(&text).into() }
        }
        // The plan was checked, so only a plugin can have kept the solver from going on.
        _ => Reply::Failed(progress.notices.join("; ")),
    })
}

fn receive(enclosure: &Enclosure) -> io::Result<Build> {
    let mut bytes = vec![0; enclosure.length];
    io::stdin().read_exact(&mut bytes)?;
    Ok(Build { path: enclosure.path.clone().into(), bytes: bytes.into() })
}

/// Waits for the run, and then for any call that it left behind. An error is a call that hung.
/// Within a time limit a call may take as long as it likes.
fn follow(run: &Run, has_time_limit: bool) -> Result<Progress, Call> {
    let (mut watch, mut heard) = (Watch::default(), Instant::now());
    loop {
        let has_ended = run.wait_for(GLANCE);
        let calls = watch.look();
        match calls.first() {
            None if has_ended => return Ok(pardon_latecomers(run.progress())),
            Some(&call) if call.lasted >= HUNG_AFTER && (has_ended || !has_time_limit) => {
                return Err(call);
            }
            _ if has_ended => std::thread::sleep(GLANCE),
            _ => {}
        }
        if heard.elapsed() >= HEARTBEAT {
            heard = Instant::now();
            say(&Reply::Alive);
        }
    }
}

/// The engine gives up on an operator that is in mid-call when the run ends. One that has returned
/// since was only slow, and took part in the whole run.
fn pardon_latecomers(mut progress: Progress) -> Progress {
    for row in progress.moves.iter_mut().chain(&mut progress.operators) {
        row.failure.take_if(|cause| cause == DID_NOT_RETURN);
    }
    progress.notices.retain(|notice| !notice.ends_with(DID_NOT_RETURN));
    progress
}
