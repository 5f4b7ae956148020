//! `bookscan solve` on a folder or an archive: every instance with one solver.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use bookscan_engine::run::{Solver, StopReason};
use bookscan_explain::diagnose;
use bookscan_files::{self as files, FileError, Printable, printable};
use bookscan_history::{Existing, WhenWorse};
use bookscan_model::read::data_files_in;
use bookscan_model::{counted, grouped, signed};
use bookscan_round::solving::{Assignment, Finished, Step};
use bookscan_round::{InstanceSource, Outputs, Problem, ProblemKind, Row, Scanner, Scoreboard};
use bookscan_system::interrupt;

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
    /// Without one, only the history gets them.
    pub output: Option<&'a Path>,
    pub json: bool,
}

/// An instance, and the file that its submission goes to.
type Target = (Row, Option<PathBuf>);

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
            match path.iter().try_for_each(|path| files::check_output(path, &[])) {
                Ok(()) => {
                    let instance = InstanceSource::on_disk(&row.instance);
                    let start = row.best_schedule().filter(|_| solver.takes_start(true));
                    assignments.push(Assignment {
                        instance,
                        start,
                        known_bound: Some(row.bound.value()),
                    });
                    indices.push(index);
                }
                Err(error) => tally.end(row, &heading(index), Err(error.into())),
            }
        }
        let (job, recap) = solve_in_terminal(
            assignments,
            solver,
            |turn| heading(indices[turn]),
            |turn, step| {
                if let Step::Ended(ending) = step {
                    let ((row, path), heading) = (&targets[indices[turn]], heading(indices[turn]));
                    let saved = ending
                        .map_err(Into::into)
                        .and_then(|finished| tally.save(row, path.as_deref(), &heading, &finished));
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
            true => {
                let mut json = standings::as_json(&scoreboard);
                if job.solver.is_users() {
                    json["change"] = recap.gain(&job).into();
                }
                json.to_string()
            }
            false if self.output.is_none() => recap.table(&job).to_text(),
            false => standings::as_text(&scoreboard),
        })?;
        if job.solver.is_users()
            && !self.json
            && !interrupt::has_come()
            && let Some(sentence) = recap.sentence(&job, &diagnose)
        {
            terminal::print(format!("\n{sentence}"))?;
        }
        let failures = tally.failures.len();
        ensure!(failures == 0, "{failures} of {} failed", counted(targets.len(), "instance"));
        Ok(())
    }

    fn plan(&self, scanner: &mut Scanner) -> Result<Vec<Target>> {
        let input = [self.input.to_owned()];
        let scoreboard = standings::scan(scanner, &input);
        standings::ensure_usable(&scoreboard, &input)?;
        let Some(output) = self.output else {
            return Ok(scoreboard.rows.into_iter().map(|row| (row, None)).collect());
        };
        ensure!(
            output.is_dir() || !output.exists(),
            "{} is a file; the submissions of many instances need a folder",
            output.printable()
        );
        let instances = scanner.found_under(input.to_vec()).instances;
        OPERATION.create_folder(output)?;
        files::check_output(&output.join(".submission"), &[])
            .map_err(|error| FileError::new(output, error.cause))?;
        let mut rows = standings::scan(scanner, &[output.into()]).rows;
        let mut outputs = Outputs::new(&rows, Some(output));
        rows.retain(|row| instances.contains(&row.instance.fingerprint));
        let targets =
            rows.into_iter().map(|row| outputs.path_for(&row).map(|path| (row, Some(path))));
        targets.collect::<Option<_>>().context("there is no folder to write to")
    }

    /// The targets' rows, each with its own output where that is as good as any other file.
    fn final_scoreboard(&self, tally: &mut Tally, targets: &[Target]) -> Scoreboard {
        let outputs: HashMap<&String, &Option<PathBuf>> =
            targets.iter().map(|(row, path)| (&row.instance.fingerprint, path)).collect();
        let mut scoreboard = standings::scan(
            &mut tally.scanner,
            &[self.input].into_iter().chain(self.output).map(PathBuf::from).collect::<Vec<_>>(),
        );
        scoreboard.rows.retain(|row| outputs.contains_key(&row.instance.fingerprint));
        for row in &mut scoreboard.rows {
            row.bound = row.bound.tightened(tally.bounds.get(&row.instance.fingerprint).copied());
            row.submissions.sort_by_key(|file| {
                Some(&file.path) != outputs[&row.instance.fingerprint].as_ref()
            });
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

    fn save(
        &mut self,
        row: &Row,
        path: Option<&Path>,
        heading: &str,
        finished: &Finished,
    ) -> Result<()> {
        let (fingerprint, progress) = (&row.instance.fingerprint, &finished.progress);
        self.bounds.extend(progress.bound.map(|bound| (fingerprint.clone(), bound)));
        let ending = match finished.was_optimal {
            true => "already optimal",
            false => progress.stopped_by.map_or("", StopReason::describe),
        };
        let deed = path.map(|path| self.write(row, path, finished)).transpose()?;
        let deed = deed.map(|deed| format!("; {deed}")).unwrap_or_default();
        terminal::note(format!("{heading}{}, {ending}{deed}", grouped(progress.best.score)));
        ensure_no_failure(progress)
    }

    /// Returns what came of it, in words.
    fn write(&mut self, row: &Row, path: &Path, finished: &Finished) -> Result<String> {
        let best = &finished.progress.best.submission;
        let saved = OPERATION
            .save(&finished.instance, best, path, WhenWorse::LeaveAlone)
            .map_err(|error| rescue(best, error))?;
        self.scanner.note_saved(path, row.instance.fingerprint.clone());

        let file = path.printable();
        Ok(match saved.before {
            Existing::Submission { score } if score > saved.score => {
                format!("{file} is better, and stays")
            }
            _ if !saved.is_written => format!("{file} is as good"),
            Existing::Submission { score } => {
                format!("wrote {file} ({})", signed(saved.score as i64 - score as i64))
            }
            Existing::Nothing => format!("wrote {file}"),
            _ => format!(
                "wrote {file} in place of an invalid file, which `bookscan undo` brings back"
            ),
        })
    }
}
