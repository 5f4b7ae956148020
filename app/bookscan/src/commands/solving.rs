//! Sees one run through: shows its progress, guards its best against a crash, and judges the result.

use std::path::Path;
use std::time::Duration;

use anyhow::{Result, anyhow, bail, ensure};
use bookscan_engine::run::{Job, Progress, Run, StopReason};
use bookscan_model::files::{self, FileError};
use bookscan_model::{Submission, grouped, judge};
use bookscan_plugin_host::crash;
use bookscan_round::is_instance_file;
use bookscan_system::interrupt;

use super::recorder::Recorder;
use crate::terminal;

/// The best is saved this often, since a plugin or a signal could kill the process.
const AUTOSAVE_SECONDS: f64 = 2.0;
/// Often enough for a smooth bar and a prompt Ctrl-C.
const GLANCE: Duration = Duration::from_millis(40);
const BAR_STEPS_PER_SECOND: f64 = 10.0;

/// Who looks on while a job runs.
pub struct Onlookers<'a> {
    pub recorder: &'a mut Recorder,
    /// A file for the best so far.
    pub autosave: Option<&'a Path>,
    /// Starts the progress line and each warning.
    pub heading: &'a str,
}

/// Runs a job to its end. A run that failed after finding something is not yet an error.
pub fn run_to_end(job: Job, mut onlookers: Onlookers) -> Result<Progress> {
    let (instance, limit) = (job.instance.clone(), job.settings.stop.seconds);
    crash::advise(&match onlookers.autosave {
        Some(path) => format!("Nothing had been autosaved to {} yet.", path.display()),
        None => {
            "There is no autosave; `bookscan store` lists the schedules that are remembered.".into()
        }
    });
    let run = Run::start(job)?;
    let progress = follow(&run, limit, &mut onlookers);
    if progress.stopped_by == Some(StopReason::Failure) && progress.best.score == 0 {
        bail!("{}", progress.notices.join("; "));
    }
    for notice in &progress.notices {
        terminal::note(format!("warning: {}{notice}", onlookers.heading));
    }
    let verdict = judge(&instance, &progress.best.submission).score();
    ensure!(
        verdict == Some(progress.best.score),
        "the judge disagrees with the solver, which is a bug"
    );
    onlookers.recorder.record(&progress);
    Ok(progress)
}

/// For after the result is saved.
pub fn ensure_no_failure(progress: &Progress) -> Result<()> {
    ensure!(
        progress.stopped_by != Some(StopReason::Failure),
        "the solver failed; the result is its best so far"
    );
    Ok(())
}

fn follow(run: &Run, limit: f64, onlookers: &mut Onlookers) -> Progress {
    let bar = terminal::progress_bar((limit * BAR_STEPS_PER_SECOND) as u64);
    let (mut saved_score, mut next_save, mut next_record) = (0, 0.0, AUTOSAVE_SECONDS);
    let mut has_autosave = false;
    while !run.wait_for(GLANCE) {
        if interrupt::has_come() {
            run.stop();
        }
        let progress = run.progress();
        let (score, gap) = (progress.best.score, progress.gap_percent().unwrap_or(100.0));
        bar.set_position((progress.seconds * BAR_STEPS_PER_SECOND) as u64);
        bar.set_message(format!(
            "{}{:.1} s  best {}  gap {gap:.3}%  {}",
            onlookers.heading,
            progress.seconds,
            grouped(score),
            progress.phase
        ));
        let is_due = score > saved_score && progress.seconds >= next_save;
        if let Some(path) = onlookers.autosave.filter(|path| is_due && !is_instance_file(path)) {
            // Only a precaution: the real write, at the end, reports what is wrong.
            let written = files::write_atomically(path, |out| progress.best.submission.write(out));
            if written.is_ok() && !std::mem::replace(&mut has_autosave, true) {
                let file = path.display();
                crash::advise(&format!(
                    "The best so far is autosaved in {file}; --start continues from it."
                ));
            }
            (saved_score, next_save) = (score, progress.seconds + AUTOSAVE_SECONDS);
        }
        if progress.seconds >= next_record {
            next_record = progress.seconds + AUTOSAVE_SECONDS;
            onlookers.recorder.record(&progress);
        }
    }
    bar.finish_and_clear();
    run.progress()
}

/// If the output has become unwritable during the run, the result goes to the temporary folder.
pub fn rescue(submission: &Submission, error: FileError) -> anyhow::Error {
    let name = format!("bookscan-result-{}-{:x}.txt", std::process::id(), submission.digest());
    let spare = std::env::temp_dir().join(name);
    match files::write_atomically(&spare, |out| submission.write(out)) {
        Ok(()) => anyhow!("{error}; the result is in {} instead", spare.display()),
        Err(_) => error.into(),
    }
}
