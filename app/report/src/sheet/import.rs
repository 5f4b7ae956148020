//! Joins a sheet's rows to the runs that are there.

use std::collections::HashMap;
use std::path::Path;

use bookscan_files::{self as files, FileError};
use bookscan_model::read::{ParseError, text};
use bookscan_model::{counted, grouped};

use super::numbers::Spelling;
use super::rows::{self, Row};
use crate::scores::{Instance, Run, Scores, Solver};

/// How `.xlsx` and `.ods` files begin, and how `.xls` files do.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0"];

impl Scores {
    /// Adds the runs in a CSV file with the columns `instance`, `algorithm`, `score` and maybe `seed`.
    pub fn add_sheet(&mut self, path: &Path) -> Result<(), FileError> {
        let bytes = files::read(path)?;
        if WORKBOOKS.iter().any(|start| bytes.starts_with(start)) {
            return Err(FileError::new(
                path,
                "it is a workbook or an archive; save the sheet as CSV",
            ));
        }
        self.add_rows(&decode(&bytes), &files::name_of(path))
            .map_err(|error| error.in_file(path))?;
        self.note_origin("Scores", path.display().to_string());
        Ok(())
    }

    fn add_rows(&mut self, content: &str, file: &str) -> Result<(), ParseError> {
        let sheet = rows::read(content)?;
        let spelling =
            Spelling::of(sheet.rows.iter().map(|row| row.score.as_str()), sheet.separator);
        let mut earlier = HashMap::<String, Vec<usize>>::new();
        for (index, instance) in self.instances.iter().enumerate() {
            earlier.entry(bare_name(&instance.name)).or_default().push(index);
        }
        let (mut instances, mut solvers) =
            (HashMap::<&str, usize>::new(), HashMap::<&str, usize>::new());
        let (mut without_score, mut repeated) = (Vec::new(), Vec::new());
        for Row { line, instance: name, algorithm, score, seed } in &sheet.rows {
            let fault = |cause| ParseError::new(*line, cause);
            let score = spelling.read(score).map_err(fault)?;
            let instance = match instances.get(name.as_str()) {
                Some(&instance) => instance,
                None => *instances
                    .entry(name)
                    .or_insert(self.instance_of_sheet(name, &earlier).map_err(fault)?),
            };
            let solver =
                *solvers.entry(algorithm).or_insert_with(|| self.solver_of_sheet(algorithm, file));
            // A spreadsheet may have given the seeds decimals.
            let key = seed.strip_suffix(".0").unwrap_or(seed);
            let key = (!key.is_empty()).then(|| key.to_owned());
            match self.add_run(instance, solver, key, Run { score, ..Run::default() }) {
                Some(known) if known.score != score => {
                    return Err(fault(format!(
                        "{algorithm} already has another score on {name} with seed {seed}"
                    )));
                }
                Some(_) => repeated.push(*line),
                None => without_score.extend(score.is_none().then_some(*line)),
            }
        }
        for (lines, fate) in [
            (without_score, "without a score, counted as failed"),
            (repeated, "with a run that is there already, counted once"),
        ] {
            let warning = |first: &usize| {
                format!(
                    "{file} has {} {fate}; the first is line {}.",
                    counted(lines.len(), "row"),
                    grouped(first)
                )
            };
            self.warnings.extend(lines.first().map(warning));
        }
        Ok(())
    }

    /// A name stands for an instance of an `earlier` input even if its folder, extension or case differs.
    fn instance_of_sheet(
        &mut self,
        name: &str,
        earlier: &HashMap<String, Vec<usize>>,
    ) -> Result<usize, String> {
        let namesakes = earlier.get(&bare_name(name)).map_or(&[][..], Vec::as_slice);
        match (namesakes.iter().find(|&&index| self.instances[index].name == name), namesakes) {
            (Some(&index), _) | (None, &[index]) => Ok(index),
            (None, &[first, second, ..]) => Err(format!(
                "{name} could be {} or {}",
                self.instances[first].name, self.instances[second].name
            )),
            (None, []) => {
                self.instances.push(Instance { name: name.into(), ..Instance::default() });
                Ok(self.instances.len() - 1)
            }
        }
    }

    /// Someone else's `ils` must not be pooled with that of a study.
    fn solver_of_sheet(&mut self, name: &str, file: &str) -> usize {
        let is_taken = self.solvers.iter().any(|one| one.name == name && !one.is_imported);
        let folded =
            |name: &str| name.trim_end_matches(|last: char| !last.is_alphanumeric()).to_lowercase();
        let twin = self
            .solvers
            .iter()
            .find(|one| one.is_imported && one.name != name && folded(&one.name) == folded(name));
        self.warnings.extend(twin.map(|twin| format!("{name:?} in {file} and {:?} are spelled differently, so they count as two solvers.", twin.name)));
        let name = if is_taken { format!("{name} ({file})") } else { name.into() };
        self.solver(Solver {
            name,
            setup: format!("the figures in {file}"),
            limit: None,
            is_imported: true,
        })
    }
}

/// Excel saves plain CSV in the system's code page, whose letters in the West are those of Latin-1.
fn decode(bytes: &[u8]) -> String {
    let decoded = text::decode(bytes);
    let is_legacy = decoded.contains(char::REPLACEMENT_CHARACTER)
        && str::from_utf8(bytes).is_err()
        && !bytes.contains(&0);
    if is_legacy { bytes.iter().copied().map(char::from).collect() } else { decoded.into() }
}

fn bare_name(name: &str) -> String {
    files::stem(name.rsplit(['/', '\\']).next().unwrap_or(name)).to_lowercase()
}
