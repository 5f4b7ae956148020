//! Lays out a survey as a scoreboard.

use std::collections::HashMap;
use std::path::Path;

use super::content::Content;
use super::pairing::Pairing;
use super::survey::Survey;
use crate::names;
use crate::scoreboard::{Problem, ProblemKind, Row, Scoreboard, SubmissionFile};

/// The rows and problems of the files, with nothing from the store.
pub fn lay_out(survey: &Survey) -> Scoreboard {
    let shown = survey.catalogue.iter().filter(|known| !known.is_hidden);
    let empty_row =
        |instance| Row { instance, submissions: Vec::new(), bound: None, remembered: None };
    let mut rows: Vec<Row> = shown.map(|known| empty_row(known.source.summary.clone())).collect();
    tell_names_apart(&mut rows);
    rows.sort_by_cached_key(|row| sorting_key(&row.instance.name));
    let positions: HashMap<String, usize> =
        rows.iter().enumerate().map(|(at, row)| (row.instance.fingerprint.clone(), at)).collect();

    let mut problems = Vec::new();
    for (path, entry) in &survey.entries {
        let mut report = |kind, message: &String| {
            problems.push(Problem { file: path.clone(), kind, message: message.clone() });
        };
        match &entry.content {
            Content::Instance(_) | Content::Other => {}
            Content::Problem(kind, message)
            | Content::Submission { pairing: Pairing::Unpaired(kind, message), .. } => {
                report(*kind, message)
            }
            Content::Submission { pairing: Pairing::With { fingerprint, judgement }, .. } => {
                let Some(&position) = positions.get(fingerprint) else { continue };
                judgement
                    .fault
                    .iter()
                    .for_each(|fault| report(ProblemKind::InvalidSubmission, fault));
                rows[position].submissions.push(SubmissionFile {
                    path: path.clone(),
                    score: judgement.score,
                    is_valid: judgement.fault.is_none(),
                    digest: judgement.digest,
                });
            }
        }
    }
    Scoreboard { rows, problems }
}

/// Puts folders before the names that several files have, until they differ.
fn tell_names_apart(rows: &mut [Row]) {
    let depth = |row: &Row| row.instance.path.as_ref().map_or(0, |path| path.iter().count());
    for parts in 2..=rows.iter().map(depth).max().unwrap_or(0) {
        let mut uses = HashMap::<String, usize>::new();
        rows.iter().for_each(|row| *uses.entry(row.instance.name.clone()).or_default() += 1);
        for instance in rows.iter_mut().map(|row| &mut row.instance) {
            if let Some(path) = instance.path.as_ref().filter(|_| uses[&instance.name] > 1) {
                instance.name = last_parts(path, parts);
            }
        }
    }
}

fn last_parts(path: &Path, count: usize) -> String {
    let mut parts: Vec<String> = path
        .ancestors()
        .filter(|part| part.file_name().is_some())
        .take(count)
        .map(names::file_name)
        .collect();
    parts.reverse();
    parts.join("/")
}

/// Ignores case, and puts `synthetic_9` before `synthetic_10`.
fn sorting_key(name: &str) -> Vec<(Option<u64>, String)> {
    let letters: Vec<char> = name.to_lowercase().chars().collect();
    let runs = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(String::from_iter).map(|run| (run.parse().ok(), run)).collect()
}
