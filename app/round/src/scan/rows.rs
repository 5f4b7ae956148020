//! Lays out a survey as a scoreboard.

use std::collections::HashMap;
use std::path::Path;

use bookscan_files::{name_of, stem};
use bookscan_model::read::kind::Kind;

use super::content::Content;
use super::pairing::Pairing;
use super::survey::Survey;
use crate::names::{Name, sorting_key, tell_apart};
use crate::output_names::{is_called_output, is_plain};
use crate::scoreboard::{Problem, ProblemKind, Row, Scoreboard, SubmissionFile};

/// The rows and problems of the files, with nothing from the history.
pub fn lay_out(survey: &Survey) -> Scoreboard {
    let shown = survey.catalogue.known.iter().filter(|known| !known.is_hidden);
    let mut rows: Vec<Row> =
        shown.map(|known| Row::new(known.file.summary.clone(), Vec::new())).collect();
    let instances = rows.iter_mut().map(|row| &mut row.instance);
    tell_apart(instances.filter_map(|one| Some((&mut one.name, one.path.as_deref()?))).collect());
    rows.sort_by_cached_key(|row| sorting_key(&row.instance.name));
    let positions: HashMap<String, usize> =
        rows.iter().enumerate().map(|(at, row)| (row.instance.fingerprint.clone(), at)).collect();

    let other_data = survey
        .entries
        .iter()
        .filter(|(_, entry)| entry.content.foreign_kind() == Some(Kind::OtherData));
    let mut passed_over: Vec<_> = other_data.map(|(path, _)| path.clone()).collect();
    let other_inputs: Vec<_> =
        passed_over.iter().filter(|path| !is_called_output(path)).cloned().collect();
    let mut problems = Vec::new();
    for (path, entry) in &survey.entries {
        let mut report = |kind, message: &String| {
            problems.push(Problem { file: path.clone(), kind, message: message.clone() });
        };
        match &entry.content {
            Content::Instance(_)
            | Content::Other(_)
            | Content::Submission { pairing: Pairing::Foreign, .. } => {}
            Content::Problem(kind, message)
            | Content::Submission { pairing: Pairing::Unpaired(kind, message), .. } => {
                report(*kind, message)
            }
            Content::Submission {
                pairing: Pairing::With { fingerprint, judgement, is_by_name_alone },
                ..
            } => {
                let Some(row) = positions.get(fingerprint).map(|&position| &mut rows[position])
                else {
                    continue;
                };
                let instance = row.instance.path.as_deref().unwrap_or(Path::new(""));
                if *is_by_name_alone
                    && other_inputs.iter().any(|input| is_rather_for(path, input, instance))
                {
                    passed_over.push(path.clone());
                    continue;
                }
                judgement
                    .fault
                    .iter()
                    .for_each(|fault| report(ProblemKind::InvalidSubmission, fault));
                row.submissions.push(SubmissionFile {
                    path: path.clone(),
                    score: judgement.score,
                    is_valid: judgement.fault.is_none(),
                    digest: judgement.digest,
                });
            }
        }
    }
    passed_over.sort();
    Scoreboard { rows, columns: Vec::new(), problems, passed_over }
}

/// Whether an output's name is as well explained by another problem's input, which lies no further
/// away than the instance. Every year's contest has an `a_example`.
fn is_rather_for(output: &Path, other_input: &Path, instance: &Path) -> bool {
    let nearness = |input| Name::new(output).likeness(&Name::new(input)).shared_ancestors;
    let name = name_of(other_input);
    is_plain(other_input, stem(&name))
        && is_plain(output, &name)
        && nearness(other_input) >= nearness(instance)
}
