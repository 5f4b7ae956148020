//! Gives the history each folder's files, and adds to the scoreboard what the history knows.

use std::collections::HashMap;

use bookscan_files::is_stream;
use bookscan_history::{BestKnown, Bursts, FolderScan, History, Remembered, ScannedFile};
use bookscan_system::parallel;

use super::survey::Survey;
use crate::columns::Column;
use crate::folder_columns::{Folder, folders_of};
use crate::scoreboard::{Row, Scoreboard};

/// The scoreboard shows the solvers that ran last. The History page has them all.
const MOST_SOLVERS: usize = 4;

#[derive(Debug)]
pub struct Recollection {
    pub history: History,
    bursts: Bursts,
    /// By fingerprint: the schedules that have been judged, and what the history said then.
    recalled: HashMap<String, (BestKnown, Option<Remembered>)>,
}

impl Recollection {
    pub fn new(history: History) -> Self {
        Self { history, bursts: Bursts::default(), recalled: HashMap::new() }
    }

    pub fn fill_in(&mut self, Scoreboard { rows, columns, .. }: &mut Scoreboard, survey: &Survey) {
        let folders = folders_of(rows);
        let scans: Vec<FolderScan> = folders.iter().map(|folder| as_scan(folder, survey)).collect();
        let versions = self.history.note_folders(&scans, &mut self.bursts);
        *columns = folders
            .iter()
            .zip(versions)
            .flat_map(|(folder, version)| folder.columns(version))
            .collect();

        let fingerprints: Vec<&str> =
            rows.iter().map(|row| row.instance.fingerprint.as_str()).collect();
        let solvers = self.history.solver_results(&fingerprints).into_iter().take(MOST_SOLVERS);
        columns.extend(solvers.map(Column::of_solver));

        let known = self.history.best_known(&fingerprints);
        let pairs: Vec<(&Row, &BestKnown)> = rows.iter().zip(&known).collect();
        let recalled =
            parallel::map(&pairs, |&(row, known)| self.recall(row, known, survey), |_| ());
        self.recalled.clear();
        for ((row, known), recalled) in rows.iter_mut().zip(known).zip(recalled) {
            let file_score = row.best().map(|file| file.score);
            row.remembered = recalled.clone().filter(|one| Some(one.score) > file_score);
            let best = row.remembered.as_ref().map(|one| one.score).or(file_score);
            row.bound = row.bound.reaching(best.unwrap_or(0)).tightened(known.bound);
            if recalled.is_some() {
                self.recalled.insert(row.instance.fingerprint.clone(), (known, recalled));
            }
        }
    }

    fn recall(&self, row: &Row, known: &BestKnown, survey: &Survey) -> Option<Remembered> {
        let fingerprint = &row.instance.fingerprint;
        match self.recalled.get(fingerprint) {
            _ if !known.may_beat(row.best().map(|file| file.score)) => None,
            Some((before, recalled)) if before == known => recalled.clone(),
            _ => {
                let instance = survey.catalogue.find(fingerprint)?.file.load(&survey.cache).ok()?;
                self.history.recall(fingerprint, &instance)
            }
        }
    }
}

fn as_scan<'a>(folder: &'a Folder, survey: &Survey) -> FolderScan<'a> {
    let best_files = folder.files.iter().map(|(row, files)| (row, files[0]));
    let lasting = best_files.filter(|(_, file)| file.is_valid && !is_stream(&file.path));
    let files = lasting.map(|(row, file)| ScannedFile {
        instance: &row.instance,
        path: &file.path,
        score: file.score,
        digest: file.digest,
        stamp: survey.entries.get(&file.path).and_then(|entry| entry.found.stamp),
    });
    let all = folder.files.iter().flat_map(|(_, files)| files);
    FolderScan {
        source: folder.source.clone(),
        files: files.collect(),
        judged: all.filter_map(|file| file.path.file_name()).collect(),
    }
}
