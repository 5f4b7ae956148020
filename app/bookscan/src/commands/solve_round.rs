//! `bookscan solve` on a folder or an archive: every instance in turn, from its best schedule.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use bookscan_engine::run::StopReason;
use bookscan_files::{self as files, FileError, Printable, printable};
use bookscan_history::{Existing, WhenWorse};
use bookscan_model::read::data_files_in;
use bookscan_model::{counted, grouped, signed};
use bookscan_round::solving::{Assignment, Finished, Solver, Step};
use bookscan_round::{InstanceSource, Outputs, Problem, ProblemKind, Row, Scanner, Scoreboard};

use super::saving::rescue;
use super::solving::{ensure_no_failure, solve_in_terminal};
use super::standings;
use super::user_history::{HISTORY, OPERATION};
use crate::terminal;

/// Whether a path stands for many files. An archive of one instance is that instance, unless the
/// output is a folder.
pub fn is_round(path: &Path, output: Option<&Path>) -> bool {
    let Some(archive) = files::enclosing_archive(path) else { return path.is_dir() };
    let mut members = data_files_in(archive).unwrap_or_default();
    members.retain(|member| member.starts_with(path) && member != path);
    let is_folder = |output: &Path| {
        output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator)
    };
    match members.len() {
        0 => false,
        1 => archive != path || output.is_some_and(is_folder),
        _ => true,
    }
}

/// Where the instances are, and where their submissions go.
pub struct Round<'a> {
    pub input: &'a Path,
    pub output: &'a Path,
    pub json: bool,
}

/// What the instances' turns have come to.
struct Tally {
    scanner: Scanner,
    /// By fingerprint. They are shown even if the history cannot keep them.
    bounds: HashMap<String, u64>,
    failures: Vec<Problem>,
    ended: usize,
}

impl Round<'_> {
    pub fn solve(&self, solver: Solver) -> Result<()> {
        let mut scanner = Scanner::new(HISTORY.clone());
        let targets = self.plan(&mut scanner)?;
        let mut tally = Tally { scanner, bounds: HashMap::new(), failures: Vec::new(), ended: 0 };
        let heading = |index: usize| {
            format!(
                "[{}/{}] {}: ",
                index + 1,
                targets.len(),
                printable(&targets[index].0.instance.name)
            )
        };
        // An output that cannot be written is found before any time is spent on its instance.
        let (mut assignments, mut indices) = (Vec::new(), Vec::new());
        for (index, (row, path)) in targets.iter().enumerate() {
            match files::check_output(path, &[]) {
                Ok(()) => {
                    let instance = InstanceSource::on_disk(&row.instance);
                    assignments.push(Assignment {
                        instance,
                        start: row.best_schedule(),
                        known_bound: Some(row.bound.value()),
                    });
                    indices.push(index);
                }
                Err(error) => tally.end(row, &heading(index), Err(error.into())),
            }
        }
        solve_in_terminal(
            assignments,
            solver,
            |turn| heading(indices[turn]),
            |turn, step| {
                if let Step::Ended(ending) = step {
                    let ((row, path), heading) = (&targets[indices[turn]], heading(indices[turn]));
                    let saved = ending
                        .map_err(Into::into)
                        .and_then(|finished| tally.save(row, path, &heading, &finished));
                    tally.end(row, &heading, saved);
                }
            },
        );
        if tally.ended < targets.len() {
            terminal::note(format!(
                "stopped before {}",
                counted(targets.len() - tally.ended, "instance")
            ));
        }

        let mut scoreboard = self.final_scoreboard(&mut tally, &targets);
        if !self.json {
            standings::note_problems(&scoreboard);
        }
        scoreboard.problems.extend(tally.failures.iter().cloned());
        terminal::print(match self.json {
            true => standings::as_json(&scoreboard).to_string(),
            false => standings::as_text(&scoreboard),
        })?;
        let failures = tally.failures.len();
        ensure!(failures == 0, "{failures} of {} failed", counted(targets.len(), "instance"));
        Ok(())
    }

    /// Each instance of the input, with the file that its submission goes to.
    fn plan(&self, scanner: &mut Scanner) -> Result<Vec<(Row, PathBuf)>> {
        let (input, output) = ([self.input.to_owned()], [self.output.to_owned()]);
        ensure!(
            self.output.is_dir() || !self.output.exists(),
            "{} is a file; the submissions of many instances need a folder",
            self.output.printable()
        );
        standings::ensure_usable(&standings::scan(scanner, &input), &input)?;
        let instances = scanner.found_under(input.to_vec()).instances;
        OPERATION.create_folder(self.output)?;
        files::check_output(&self.output.join(".submission"), &[])
            .map_err(|error| FileError::new(self.output, error.cause))?;
        let mut rows = standings::scan(scanner, &output).rows;
        let mut outputs = Outputs::new(&rows, Some(self.output));
        rows.retain(|row| instances.contains(&row.instance.fingerprint));
        let targets = rows.into_iter().map(|row| outputs.path_for(&row).map(|path| (row, path)));
        targets.collect::<Option<_>>().context("there is no folder to write to")
    }

    /// The targets' rows, each with its own output where that is as good as any other file.
    fn final_scoreboard(&self, tally: &mut Tally, targets: &[(Row, PathBuf)]) -> Scoreboard {
        let outputs: HashMap<&String, &PathBuf> =
            targets.iter().map(|(row, path)| (&row.instance.fingerprint, path)).collect();
        let mut scoreboard =
            standings::scan(&mut tally.scanner, &[self.input.into(), self.output.into()]);
        scoreboard.rows.retain(|row| outputs.contains_key(&row.instance.fingerprint));
        for row in &mut scoreboard.rows {
            row.bound = row.bound.tightened(tally.bounds.get(&row.instance.fingerprint).copied());
            row.submissions.sort_by_key(|file| file.path != *outputs[&row.instance.fingerprint]);
        }
        scoreboard
    }
}

impl Tally {
    fn end(&mut self, row: &Row, heading: &str, outcome: Result<()>) {
        self.ended += 1;
        if let Err(error) = outcome {
            terminal::note(format!("error: {heading}{error:#}"));
            let (file, message) =
                (row.instance.path.clone().unwrap_or_default(), format!("{error:#}"));
            self.failures.push(Problem { file, kind: ProblemKind::Unreadable, message });
        }
    }

    fn save(&mut self, row: &Row, path: &Path, heading: &str, finished: &Finished) -> Result<()> {
        let (fingerprint, progress) = (&row.instance.fingerprint, &finished.progress);
        self.bounds.extend(progress.bound.map(|bound| (fingerprint.clone(), bound)));
        let best = &progress.best.submission;
        let saved = OPERATION
            .save(&finished.instance, best, path, WhenWorse::LeaveAlone)
            .map_err(|error| rescue(best, error))?;
        self.scanner.note_saved(path, fingerprint.clone());

        let file = path.printable();
        let deed = match saved.before {
            _ if !saved.is_written => format!("{file} is as good"),
            Existing::Submission { score } => {
                format!("wrote {file} ({})", signed(saved.score as i64 - score as i64))
            }
            Existing::Nothing => format!("wrote {file}"),
            _ => format!(
                "wrote {file} in place of an invalid file, which `bookscan undo` brings back"
            ),
        };
        let ending = match finished.was_optimal {
            true => "already optimal",
            false => progress.stopped_by.map_or("", StopReason::describe),
        };
        terminal::note(format!("{heading}{}, {ending}; {deed}", grouped(saved.score)));
        ensure_no_failure(progress)
    }
}
