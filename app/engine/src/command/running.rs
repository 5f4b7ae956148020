//! Starts a program, follows its output, stops it in time, and judges what it leaves.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use bookscan_files::Stamp;
use bookscan_model::read::parse_submission;
use bookscan_model::{Code, Instance, Report, Severity, counted, grouped};
use bookscan_system::child::Request;
use bookscan_system::family::Family;

use super::files::RunFiles;
use super::spec::{CommandSpec, Placeholder};
use super::streams::{Streams, as_text};
use crate::schedule::Solution;
use crate::task::settings::{Settings, Stop};
use crate::task::{RunState, StopReason, stopping};

/// It bounds how late the end of a program is noticed.
const POLL: Duration = Duration::from_millis(3);
/// How long a program has between being asked to stop and being killed.
const TIME_TO_SAVE: Duration = Duration::from_secs(3);
/// A program that is told its `{time}` counts from its own start, so it is asked to stop this much later.
const START_UP_SECONDS: f64 = 0.5;
/// A changing output is judged no more often than this, and for no more than a fifth of the time.
const LOOK_EVERY: Duration = Duration::from_millis(40);
const PAUSE_PER_LOOK: u32 = 4;
/// Output beyond this much for each number that a submission could have, and the slack, is endless.
const BYTES_PER_NUMBER: usize = 16;
const SLACK_BYTES: usize = 1 << 20;
/// A failure is told with so many findings, and so many lines of standard error, each cut to a length.
const TOLD_FINDINGS: usize = 3;
const TOLD_LINES: usize = 12;
const TOLD_CHARACTERS: usize = 300;

/// Runs the program to its end. The run's state gets its result, or why it has none.
pub fn run(
    spec: &CommandSpec,
    instance: &Instance,
    file: Option<&Path>,
    settings: &Settings,
    run_state: &RunState,
) -> StopReason {
    run_state.set_phase(&format!("running {}", spec.name));
    let outcome = Running::start(spec, instance, file, settings, run_state)
        .and_then(|running| running.finish(settings));
    outcome.unwrap_or_else(|cause| {
        run_state.replace_best(Solution::default());
        run_state.notify(format!("{} {cause}", spec.name));
        StopReason::Failure
    })
}

struct Running<'a> {
    spec: &'a CommandSpec,
    instance: &'a Instance,
    run_state: &'a RunState,
    family: Family,
    streams: Streams,
    files: RunFiles,
    output_limit: usize,
    /// That of the output when it was last judged.
    judged_stamp: Option<Stamp>,
    has_whole_output: bool,
}

/// Errors are the rest of a sentence about the program.
impl<'a> Running<'a> {
    fn start(
        spec: &'a CommandSpec,
        instance: &'a Instance,
        file: Option<&Path>,
        settings: &Settings,
        run_state: &'a RunState,
    ) -> Result<Self, String> {
        let no_files = |error: io::Error| format!("could not be given its instance: {error}");
        let files = RunFiles::new().map_err(no_files)?;
        let (instance_file, input) = match spec.has(Placeholder::Instance) {
            true => (files.instance_file(instance, file).map_err(no_files)?, Stdio::null()),
            false => {
                let copy = files.clean_copy(instance, file).map_err(no_files)?;
                let input = std::fs::File::open(&copy).map_err(no_files)?;
                (copy, input.into())
            }
        };
        let words = spec.fill_in(|placeholder| match placeholder {
            Placeholder::Instance => instance_file.clone().into(),
            Placeholder::Output => files.output.clone().into(),
            Placeholder::Seed => settings.seed.to_string().into(),
            Placeholder::Time => settings.stop.seconds.to_string().into(),
        });
        let mut command = Command::new(words.first().cloned().unwrap_or_default());
        command
            .args(words.iter().skip(1))
            .stdin(input)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        spec.folder.iter().for_each(|folder| _ = command.current_dir(folder));
        // Its time is its own, without the writing of its instance.
        run_state.restart_clock();
        let mut family = Family::spawn(&mut command).map_err(|error| cannot_start(spec, &error))?;

        let output_limit = BYTES_PER_NUMBER
            * (instance.holding_count() + 2 * instance.library_count())
            + SLACK_BYTES;
        let (child, prints_it) = (&mut family.head.child, !spec.has(Placeholder::Output));
        let streams = Streams::drain(
            child.stdout.take(),
            child.stderr.take(),
            prints_it.then_some(output_limit),
        );
        Ok(Self {
            spec,
            instance,
            run_state,
            family,
            streams,
            files,
            output_limit,
            judged_stamp: None,
            has_whole_output: false,
        })
    }

    fn finish(mut self, settings: &Settings) -> Result<StopReason, String> {
        let ending = self.follow(&settings.stop);
        self.family.end();
        self.streams.finish();
        self.pass_on_printed();
        let outcome = ending.and_then(|status| self.judge_ending(status));
        outcome.map_err(|cause| cause + &self.last_errors())
    }

    /// Returns the program's exit status; `None` if it had to be killed.
    fn follow(&mut self, stop: &Stop) -> Result<Option<ExitStatus>, String> {
        let mut stop = Stop { iterations: 0, ..stop.clone() };
        if stop.seconds > 0.0 && self.spec.has(Placeholder::Time) {
            stop.seconds += START_UP_SECONDS;
        }
        let (mut is_paused, mut asked_at, mut next_look) = (false, None::<Instant>, Instant::now());
        loop {
            let status =
                self.family.head.child.try_wait().map_err(|error| format!("was lost: {error}"))?;
            if status.is_some() || asked_at.is_some_and(|at| at.elapsed() >= TIME_TO_SAVE) {
                return Ok(status);
            }
            stopping::enforce(&stop, self.run_state);
            if is_paused != self.run_state.is_paused() {
                is_paused = !is_paused;
                self.family.head.ask(if is_paused { Request::Pause } else { Request::Resume });
            }
            if asked_at.is_none() && self.run_state.halted().is_some() {
                self.family.head.ask(Request::Terminate);
                asked_at = Some(Instant::now());
            }
            if Instant::now() >= next_look {
                let began = Instant::now();
                self.look_at_output()?;
                self.pass_on_printed();
                self.run_state.sample();
                next_look = Instant::now() + LOOK_EVERY.max(began.elapsed() * PAUSE_PER_LOOK);
            }
            std::thread::sleep(POLL);
        }
    }

    /// Takes what the program has written to `{output}`, if that is whole.
    fn look_at_output(&mut self) -> Result<(), String> {
        if self.streams.drained.lock().submission.len() > self.output_limit {
            return Err(self.endless());
        }
        let stamp = self.files.output_stamp();
        if std::mem::replace(&mut self.judged_stamp, stamp) != stamp
            && let Some(report) = self.judge_output()?
            // A file that is being written can be valid, and yet lack its last digits.
            && self.files.output_stamp() == stamp
        {
            self.take_if_valid(report);
        }
        Ok(())
    }

    /// The verdict on the output as it is now; `None` if there is none.
    fn judge_output(&self) -> Result<Option<Report>, String> {
        let bytes = match self.spec.has(Placeholder::Output) {
            true => self.files.read_output(self.output_limit).unwrap_or_default(),
            false => self.streams.drained.lock().submission.clone(),
        };
        match bytes.len() {
            length if length > self.output_limit => Err(self.endless()),
            _ => {
                Ok((!bytes.trim_ascii().is_empty())
                    .then(|| parse_submission(self.instance, &bytes)))
            }
        }
    }

    fn take_if_valid(&mut self, report: Report) {
        if let Some(score) = report.score() {
            self.has_whole_output = true;
            self.run_state.replace_best(Solution { submission: report.usable, score });
        }
    }

    fn judge_ending(&mut self, status: Option<ExitStatus>) -> Result<StopReason, String> {
        let asked = self.run_state.halted().map(|(reason, _)| reason);
        if let Some(status) = status.filter(|status| !status.success() && asked.is_none()) {
            return Err(format!("failed with {status}"));
        }
        // One that was stopped may have been in the middle of writing, and its last whole output counts.
        let when = match asked {
            Some(StopReason::Time) => " by the time limit",
            Some(_) => " before it was stopped",
            None => "",
        };
        match self.judge_output()? {
            Some(report) if report.is_valid() => {
                if let Some(title) =
                    report.findings.iter().find(|finding| finding.code == Code::TitleSkipped)
                {
                    let (name, line) = (&self.spec.name, title.line);
                    self.run_state.notify(format!(
                        "line {line} of the submission of {name} is skipped as a title, which the contest would refuse; print it to standard error"
                    ));
                }
                self.take_if_valid(report);
            }
            _ if asked.is_some() && self.has_whole_output => {}
            Some(report) => {
                let hint = if self.spec.has(Placeholder::Output) {
                    ""
                } else {
                    "\nAll of its standard output is the submission; anything else belongs on standard error."
                };
                return Err(format!(
                    "wrote an invalid submission{when}:{}{hint}",
                    findings(&report)
                ));
            }
            None if self.spec.has(Placeholder::Output) => {
                return Err(format!("wrote nothing to {{output}}{when}{}", exit(status)));
            }
            None => return Err(format!("printed no submission{when}{}", exit(status))),
        }
        Ok(asked.unwrap_or(StopReason::Finished))
    }

    fn pass_on_printed(&self) {
        let drained = &mut *self.streams.drained.lock();
        if std::mem::take(&mut drained.has_news) {
            self.run_state.set_printed(&as_text(&drained.printed));
        }
    }

    fn endless(&self) -> String {
        format!(
            "wrote over {} bytes, more than any submission for this instance has, and was ended",
            grouped(self.output_limit)
        )
    }

    fn last_errors(&self) -> String {
        let text = as_text(&self.streams.drained.lock().errors);
        let lines: Vec<&str> = text.trim_end().lines().collect();
        let last = lines[lines.len().saturating_sub(TOLD_LINES)..].iter();
        let told: String = last
            .map(|line| format!("\n  {}", line.chars().take(TOLD_CHARACTERS).collect::<String>()))
            .collect();
        if told.is_empty() { told } else { format!("\nIts standard error ends with:{told}") }
    }
}

fn exit(status: Option<ExitStatus>) -> String {
    status.map_or(", and had to be killed".into(), |status| format!(" ({status})"))
}

fn findings(report: &Report) -> String {
    let told = report
        .errors()
        .take(TOLD_FINDINGS)
        .map(|error| format!("\n  line {}: {}", error.line, error.message));
    let more = report.count(Severity::Error).saturating_sub(TOLD_FINDINGS);
    told.chain((more > 0).then(|| format!("\n  and {}", counted(more, "more error")))).collect()
}

fn cannot_start(spec: &CommandSpec, error: &io::Error) -> String {
    let program = spec.program_word();
    let cause = match error.kind() {
        _ if let Some(folder) = spec.folder.as_ref().filter(|folder| !folder.is_dir()) => {
            format!("there is no folder {}", folder.display())
        }
        ErrorKind::NotFound
            if spec.own_file().is_some_and(|file| file.ends_with(program))
                && !program.contains('/') =>
        {
            format!("{program} is not on the PATH; write ./{program}, or put its interpreter first")
        }
        ErrorKind::NotFound => format!("there is no program {program}"),
        ErrorKind::PermissionDenied => format!(
            "{program} is not executable; put its interpreter first, as in python3 {program}"
        ),
        _ => format!("{program}: {error}"),
    };
    format!("could not be started: {cause}")
}
