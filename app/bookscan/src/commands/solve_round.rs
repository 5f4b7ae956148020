//! `bookscan solve` on a folder or an archive: every instance in turn, from its best schedule.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use bookscan_engine::Solution;
use bookscan_engine::run::{Job, StopReason};
use bookscan_engine::settings::Settings;
use bookscan_model::files::{self, FileError};
use bookscan_model::read::read_submission;
use bookscan_model::{Instance, counted, grouped};
use bookscan_plugin_api::host::OperatorSource;
use bookscan_round::{Outputs, Problem, ProblemKind, Row, Scanner, Scoreboard, save_improvement};
use bookscan_system::interrupt;

use super::recorder::{Recorder, user_store};
use super::solving::{Onlookers, ensure_no_failure, rescue, run_to_end};
use super::standings;
use crate::terminal;

/// Whether a path stands for many files. An archive of one instance is that instance, unless the
/// output is a folder.
pub fn is_round(path: &Path, output: Option<&Path>) -> bool {
    let Some(zip) = files::enclosing_zip(path) else { return path.is_dir() };
    let mut members = files::data_files_in(zip).unwrap_or_default();
    members.retain(|member| member.starts_with(path) && member != path);
    let is_folder = |output: &Path| {
        output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator)
    };
    match members.len() {
        0 => false,
        1 => zip != path || output.is_some_and(is_folder),
        _ => true,
    }
}

/// What to solve, and how.
pub struct Round<'a> {
    pub input: &'a Path,
    pub output: &'a Path,
    pub settings: Settings,
    pub plugin_operators: Vec<OperatorSource>,
    pub json: bool,
}

/// What the instances' turns share.
struct Session<'a> {
    round: &'a Round<'a>,
    scanner: Scanner,
    outputs: Outputs,
    /// By fingerprint. They are shown even if the store cannot keep them.
    bounds: HashMap<String, u64>,
}

impl Round<'_> {
    pub fn run(&self) -> Result<()> {
        let (input, output) = ([self.input.to_owned()], [self.output.to_owned()]);
        ensure!(
            self.output.is_dir() || !self.output.exists(),
            "{} is a file; the submissions of many instances need a folder",
            self.output.display()
        );
        let mut scanner = Scanner::new(user_store()).keeping_files();
        standings::ensure_usable(&standings::scan(&mut scanner, &input), &input)?;
        let instances = scanner.found_under(input.to_vec()).instances;
        files::create_folder(self.output)?;
        files::check_output(&self.output.join(".submission"), &[])
            .map_err(|error| FileError::new(self.output, error.cause))?;
        let mut rows = standings::scan(&mut scanner, &output).rows;
        let outputs = Outputs::new(&rows, Some(self.output));
        rows.retain(|row| instances.contains(&row.instance.fingerprint));

        interrupt::catch();
        let mut session = Session { round: self, scanner, outputs, bounds: HashMap::new() };
        let failures = session.improve_all(&rows);
        let mut scoreboard = session.final_scoreboard(&instances);
        if !self.json {
            standings::note_problems(&scoreboard);
        }
        scoreboard.problems.extend(failures.iter().cloned());
        terminal::print(match self.json {
            true => standings::as_json(&scoreboard).to_string(),
            false => standings::as_text(&scoreboard),
        })?;
        ensure!(
            failures.is_empty(),
            "{} of {} failed",
            failures.len(),
            counted(rows.len(), "instance")
        );
        Ok(())
    }
}

impl Session<'_> {
    /// Returns the instances that failed.
    fn improve_all(&mut self, rows: &[Row]) -> Vec<Problem> {
        let mut failures = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            if interrupt::has_come() {
                terminal::note(format!(
                    "stopped before {}",
                    counted(rows.len() - index, "instance")
                ));
                break;
            }
            let heading = format!("[{}/{}] {}: ", index + 1, rows.len(), row.instance.name);
            if let Err(error) = self.improve(row, &heading) {
                terminal::note(format!("error: {heading}{error:#}"));
                let file = row.instance.path.clone().unwrap_or_default();
                failures.push(Problem {
                    file,
                    kind: ProblemKind::Unreadable,
                    message: format!("{error:#}"),
                });
            }
        }
        failures
    }

    fn improve(&mut self, row: &Row, heading: &str) -> Result<()> {
        let Round { settings, plugin_operators, .. } = self.round;
        let instance = self.scanner.load(&row.instance)?;
        let path = self.outputs.path_for(row).context("there is no folder to write to")?;
        files::check_output(&path, &[])?;
        let start = best_so_far(row, &instance)?;
        if let Some(optimum) = start.as_ref().filter(|start| start.score >= row.standing().bound) {
            let saved = self.save(row, &instance, optimum, &path)?;
            terminal::note(format!(
                "{heading}{}, already optimal; {saved}",
                grouped(optimum.score)
            ));
            return Ok(());
        }

        let job = Job {
            instance: instance.clone(),
            settings: settings.clone(),
            start: start.map(|start| start.submission),
            plugin_operators: plugin_operators.clone(),
        };
        let mut recorder = Recorder::new(row.instance.clone(), settings.algorithm);
        let onlookers = Onlookers { recorder: &mut recorder, autosave: None, heading };
        let progress = run_to_end(job, onlookers)?;
        let bound = recorder.lasting_bound(&progress);
        self.bounds.extend(bound.map(|bound| (row.instance.fingerprint.clone(), bound)));
        let saved = self.save(row, &instance, &progress.best, &path)?;
        let ending = progress.stopped_by.map_or("", StopReason::describe);
        terminal::note(format!("{heading}{}, {ending}; {saved}", grouped(progress.best.score)));
        ensure_no_failure(&progress)
    }

    /// Says in words what it did.
    fn save(
        &mut self,
        row: &Row,
        instance: &Instance,
        best: &Solution,
        path: &Path,
    ) -> Result<String> {
        let written = save_improvement(instance, &best.submission, path)
            .map_err(|error| rescue(&best.submission, error))?;
        self.scanner.note_saved(path, row.instance.fingerprint.clone());
        let Some(written) = written else { return Ok(format!("{} is as good", path.display())) };
        let before = row.submissions.iter().find(|file| file.path == path && file.is_valid);
        let remark = match (written.set_aside, before) {
            (Some(copy), _) => format!(" (the invalid file is kept as {})", copy.display()),
            (None, Some(before)) => {
                format!(" (+{})", grouped(written.score.saturating_sub(before.score)))
            }
            (None, None) => String::new(),
        };
        Ok(format!("wrote {}{remark}", path.display()))
    }

    /// The rows of `instances`, each with its own output where that is as good as any other file.
    fn final_scoreboard(&mut self, instances: &[String]) -> Scoreboard {
        let opened: [PathBuf; 2] = [self.round.input.into(), self.round.output.into()];
        let mut scoreboard = standings::scan(&mut self.scanner, &opened);
        scoreboard.rows.retain(|row| instances.contains(&row.instance.fingerprint));
        for row in &mut scoreboard.rows {
            let score = row.standing().score.unwrap_or(0);
            let proved =
                self.bounds.get(&row.instance.fingerprint).copied().filter(|&bound| bound >= score);
            row.bound = row.bound.into_iter().chain(proved).min();
            let output = self.outputs.path_for(row);
            row.submissions.sort_by_key(|file| Some(&file.path) != output.as_ref());
        }
        scoreboard
    }
}

/// The remembered schedule, or else the best file, without what it wastes.
fn best_so_far(row: &Row, instance: &Instance) -> Result<Option<Solution>> {
    let clean = |submission| Solution::from_submission(instance, submission);
    if let Some(remembered) = &row.remembered {
        return Ok(Some(clean(&remembered.submission)));
    }
    let report = row.best().map(|file| read_submission(instance, &file.path)).transpose()?;
    Ok(report.as_ref().map(|report| clean(&report.usable)))
}
