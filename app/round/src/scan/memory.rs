//! Adds to each row what the store remembers, and gives the store each row's best file.

use std::collections::HashMap;

use bookscan_model::files;
use bookscan_model::read::listed_sections;

use super::parallel;
use super::survey::Survey;
use crate::names;
use crate::scoreboard::{Remembered, Row, SubmissionFile};
use crate::store::{Revision, Store};

/// What a recollection was made from: the store's entry, and the best file's digest.
type Basis = (Revision, Option<u64>);

#[derive(Debug, Clone)]
struct Recollection {
    basis: Basis,
    bound: Option<u64>,
    remembered: Option<Remembered>,
}

#[derive(Debug)]
pub struct Memory {
    pub store: Store,
    /// Whether the store is offered the files, or only consulted.
    pub keeps_files: bool,
    /// By fingerprint.
    recollections: HashMap<String, Recollection>,
}

impl Memory {
    pub fn new(store: Store) -> Self {
        Self { store, keeps_files: false, recollections: HashMap::new() }
    }

    pub fn fill_in(&mut self, rows: &mut [Row], survey: &Survey) {
        let recollections = parallel::map(rows, |row| self.recollect(row, survey), |_| ());
        self.recollections.clear();
        for (row, recollection) in rows.iter_mut().zip(recollections) {
            (row.bound, row.remembered) = (recollection.bound, recollection.remembered.clone());
            self.recollections.insert(row.instance.fingerprint.clone(), recollection);
        }
    }

    fn recollect(&self, row: &Row, survey: &Survey) -> Recollection {
        let (summary, best) = (&row.instance, row.best());
        let basis = (self.store.revision(&summary.fingerprint), best.map(|file| file.digest));
        if let Some(known) =
            self.recollections.get(&summary.fingerprint).filter(|known| known.basis == basis)
        {
            return known.clone();
        }
        let (glance, file_score) =
            (self.store.glance(&summary.fingerprint), best.map(|file| file.score));
        let may_be_better =
            glance.has_schedule && (glance.score.is_none() || glance.score > file_score);
        let recall = || {
            let known =
                survey.catalogue.iter().find(|known| known.fingerprint() == summary.fingerprint)?;
            self.store.recall(summary, &*known.source.load(&survey.cache).ok()?)
        };
        let remembered =
            may_be_better.then(recall).flatten().filter(|one| Some(one.score) > file_score);
        if let Some(file) = best.filter(|_| self.keeps_files && remembered.is_none()) {
            self.offer(row, file);
        }
        let score = remembered.as_ref().map(|one| one.score).or(file_score).unwrap_or(0);
        let bound = glance.bound.filter(|bound| (score..summary.crude_bound).contains(bound));
        Recollection { basis, bound, remembered }
    }

    /// A file that has changed since it was judged is left to the scan that the change brings.
    fn offer(&self, row: &Row, file: &SubmissionFile) {
        let listed = files::read(&file.path).map(|bytes| listed_sections(&bytes));
        if let Some(submission) = listed.ok().filter(|listed| listed.digest() == file.digest) {
            // The file itself is safe on disk, so a store that fails is no fault of the round.
            self.store
                .offer(&row.instance, &submission, file.score, &names::file_name(&file.path))
                .ok();
        }
    }
}
