//! Gathers the runs of studies and of spreadsheets for a report.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use bookscan_files::{FileError, name_of};
use bookscan_history::History;
use bookscan_model::{counted, grouped};
use bookscan_report::{Run, Scores, Solver};

use crate::configuration::Configuration;
use crate::manifest::MANIFEST;
use crate::results::Results;

/// A larger study is reported from its records, without judging each submission again.
const MOST_RUNS_AUDITED: usize = 2000;

/// The runs of some studies' folders and CSV files, after those of a study that is `open` already.
pub fn gather(
    open: Option<&Results>,
    inputs: &[PathBuf],
    history: &History,
) -> Result<Scores, FileError> {
    let (folders, sheets): (Vec<&PathBuf>, Vec<&PathBuf>) =
        inputs.iter().partition(|path| path.is_dir() || name_of(path) == MANIFEST);
    let mut scores = Scores::default();
    let read = |path: &&PathBuf| {
        let mut results = Results::read(if path.is_dir() {
            path
        } else {
            path.parent().unwrap_or(Path::new("."))
        })?;
        match results.runs.len() {
            ..=MOST_RUNS_AUDITED => results = results.audited(),
            _ => scores.note_origin(
                "Check",
                format!(
                    "The submissions of {} were not judged again; `bookscan merge` does that.",
                    path.display()
                ),
            ),
        }
        Ok(results.with_bounds(history))
    };
    let studies = folders.iter().map(read).collect::<Result<Vec<Results>, FileError>>()?;
    let mut known: Vec<&Configuration> = Vec::new();
    for study in open.into_iter().chain(&studies) {
        for new in &study.manifest.configurations {
            if let Some(difference) =
                known.iter().filter(|one| one.name == new.name).find_map(|one| one.difference(new))
            {
                return Err(FileError::new(
                    &study.folder,
                    format!(
                        "an earlier study has another solver called {}: {difference}",
                        new.name
                    ),
                ));
            }
        }
        known.extend(&study.manifest.configurations);
        study.add_to(&mut scores);
    }
    // A sheet knows an instance only by its name, so the studies come first.
    sheets.iter().try_for_each(|sheet| scores.add_sheet(sheet))?;
    Ok(scores)
}

impl Results {
    /// Its runs alone.
    pub(crate) fn scores(&self) -> Scores {
        let mut scores = Scores::default();
        self.add_to(&mut scores);
        scores
    }

    fn add_to(&self, scores: &mut Scores) {
        let manifest = &self.manifest;
        let instances: Vec<usize> = manifest
            .instances
            .iter()
            .map(|one| scores.instance_of_study(&one.name, one.fingerprint.as_deref()))
            .collect();
        for (&instance, bound) in instances.iter().zip(&self.bounds) {
            bound.iter().for_each(|bound| {
                scores.instances[instance].tighten(bound.value, bound.is_tightened)
            });
        }
        let solver = |one: &Configuration| Solver {
            name: one.name.clone(),
            setup: one.describe(),
            limit: Some(one.describe_limit()),
            is_imported: false,
        };
        let solvers: Vec<usize> =
            manifest.configurations.iter().map(|one| scores.solver(solver(one))).collect();
        let finished = self.runs.iter().map(|(key, run)| {
            (
                key,
                Run {
                    score: Some(run.score as f64),
                    is_spoiled: run.disablements().is_some(),
                    seconds: run.seconds,
                    curve: run.curve.clone(),
                },
            )
        });
        let runs = finished.chain(self.failed.keys().map(|key| (key, Run::default())));
        let repeated = runs.map(|(key, run)| {
            scores
                .add_run(
                    instances[key.instance],
                    solvers[key.configuration],
                    Some(key.seed.to_string()),
                    run,
                )
                .is_some()
        });
        let repeated = repeated.filter(|&is_repeated| is_repeated).count();

        let (folder, (stored, planned)) = (self.folder.display(), self.counts());
        for (index, configuration) in manifest.configurations.iter().enumerate() {
            scores
                .warnings
                .extend(self.mishaps(0..instances.len(), index).in_words(&configuration.name));
        }
        scores.warnings.extend((repeated > 0).then(|| {
            format!(
                "{folder} repeats {} of the same solver, seed and content; each counts once.",
                counted(repeated, "run")
            )
        }));
        scores.warnings.extend((stored < planned).then(|| {
            format!("{folder} has only {} of its {}.", grouped(stored), counted(planned, "run"))
        }));
        scores.warnings.extend(self.damaged.first().map(|first| {
            format!(
                "{folder} has {}. The first: {first}.",
                counted(self.damaged.len(), "damaged run")
            )
        }));

        scores.note_origin("Study", folder.to_string());
        manifest.commands.iter().for_each(|one| scores.note_origin("Command", one.line.clone()));
        manifest.commands.iter().for_each(|one| scores.note_origin("Machine", one.machine.clone()));
        let versions: BTreeSet<&String> = self.runs.values().map(|run| &run.bookscan).collect();
        versions.iter().for_each(|version| {
            scores.note_origin("Runs", format!("made with bookscan {version}"))
        });
    }
}
