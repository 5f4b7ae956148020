//! The stored runs of an experiment, and what can be said of them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use bookscan_engine::settings::Algorithm;
use bookscan_files::FileError;
use bookscan_history::History;
use bookscan_report::Summary;
use bookscan_system::parallel;

use crate::audit::Auditor;
use crate::manifest::{FAILURE, Key, MANIFEST, Manifest, RECORD};
use crate::mishaps::Mishaps;
use crate::record::{FailedRun, RunRecord};
use crate::stored::read_json;

/// An experiment as far as it has been run.
#[derive(Debug, Clone)]
pub struct Results {
    /// Its folder.
    pub folder: PathBuf,
    /// What it is an experiment on.
    pub manifest: Manifest,
    /// What is wrong with each stored run that is left out.
    pub damaged: Vec<FileError>,
    pub(crate) runs: BTreeMap<Key, RunRecord>,
    pub(crate) failed: BTreeMap<Key, FailedRun>,
    /// For each instance, the tightest of its runs and of the history.
    pub(crate) bounds: Vec<Option<Bound>>,
}

/// An upper bound, and whether a search has worked on it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bound {
    pub value: u64,
    pub is_tightened: bool,
}

impl Results {
    /// Whether a path is an experiment's folder.
    pub fn is_in(folder: &Path) -> bool {
        bookscan_files::is_experiment(folder)
    }

    /// Reads a folder. It loads no plugin and no instance. The history supplies bounds.
    pub fn open(folder: &Path, history: &History) -> Result<Self, FileError> {
        Ok(Self::read(folder)?.with_bounds(history))
    }

    /// [`Results::open`], without the runs whose submissions do not bear out their scores. This
    /// reads every submission, and the instances that are still in their places.
    pub fn open_audited(folder: &Path, history: &History) -> Result<Self, FileError> {
        Ok(Self::read(folder)?.audited().with_bounds(history))
    }

    pub(crate) fn read(folder: &Path) -> Result<Self, FileError> {
        /// Each thread takes so many files at a time.
        const BATCH: usize = 256;
        if !Self::is_in(folder) {
            return Err(FileError::new(
                folder,
                format!("this is not an experiment's folder: it has no {MANIFEST}"),
            ));
        }
        let manifest = Manifest::read(folder)?;
        let read = |&key: &Key| {
            let path = |extension| {
                Some(folder.join(manifest.file(key, extension))).filter(|path| path.exists())
            };
            let stored = path(RECORD).map(|record| read_json(&record).map(Ok));
            Some((key, stored.or_else(|| Some(read_json(&path(FAILURE)?).map(Err)))?))
        };
        let keys: Vec<Key> = manifest.keys().collect();
        let batches = parallel::map(
            &keys.chunks(BATCH).collect::<Vec<_>>(),
            |batch| batch.iter().filter_map(read).collect::<Vec<_>>(),
            |_| (),
        );
        let (mut runs, mut failed, mut damaged) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
        for (key, stored) in batches.into_iter().flatten() {
            match stored {
                Ok(Ok(run)) => drop(runs.insert(key, run)),
                Ok(Err(failure)) => drop(failed.insert(key, failure)),
                Err(fault) => damaged.push(left_out(fault)),
            }
        }
        Ok(Self { folder: folder.to_owned(), manifest, damaged, runs, failed, bounds: Vec::new() })
    }

    pub(crate) fn audited(mut self) -> Self {
        let mut auditor = Auditor::new(&self.folder, &self.manifest);
        self.runs.retain(|&key, _| {
            auditor.check(key).map_err(|fault| self.damaged.push(left_out(fault))).is_ok()
        });
        self
    }

    pub(crate) fn with_bounds(mut self, history: &History) -> Self {
        let fingerprints: Vec<&str> = self
            .manifest
            .instances
            .iter()
            .map(|one| one.fingerprint.as_deref().unwrap_or_default())
            .collect();
        let remembered = history
            .best_known(&fingerprints)
            .into_iter()
            .map(|known| known.bound.map(|value| Bound { value, is_tightened: true }));
        self.bounds = remembered.collect();
        for (key, run) in &self.runs {
            let is_tightened = run.score == run.upper_bound
                || match self.manifest.instances[key.instance].crude_bound {
                    Some(crude) => run.upper_bound < crude,
                    // Only these algorithms work on the bound.
                    None => matches!(run.settings.algorithm, Algorithm::Auto | Algorithm::Milp),
                };
            let bound = self.bounds[key.instance]
                .get_or_insert(Bound { value: run.upper_bound, is_tightened });
            *bound = Bound {
                value: bound.value.min(run.upper_bound),
                is_tightened: bound.is_tightened || is_tightened,
            };
        }
        self
    }

    /// How many runs are stored, failed ones too, and how many are planned.
    pub fn counts(&self) -> (usize, usize) {
        (self.runs.len() + self.failed.len(), self.manifest.keys().count())
    }

    /// One configuration's finished runs on one instance.
    pub(crate) fn runs(
        &self,
        instance: usize,
        configuration: usize,
    ) -> impl Iterator<Item = &RunRecord> {
        let key = |seed| Key { instance, configuration, seed };
        self.runs.range(key(0)..=key(u64::MAX)).map(|(_, run)| run)
    }

    /// `None` until there is a run.
    pub(crate) fn summary(&self, instance: usize, configuration: usize) -> Option<Summary> {
        Summary::of(self.runs(instance, configuration).map(|run| run.score as f64))
    }

    /// The highest mean of any configuration on an instance.
    fn best_mean(&self, instance: usize) -> Option<f64> {
        let configurations = 0..self.manifest.configurations.len();
        configurations.filter_map(|one| Some(self.summary(instance, one)?.mean)).reduce(f64::max)
    }

    /// Whether a configuration has the highest mean on an instance, and some other has less.
    pub(crate) fn wins(&self, instance: usize, configuration: usize) -> bool {
        let mean = |one| self.summary(instance, one).map(|summary| summary.mean);
        let best = self.best_mean(instance);
        mean(configuration) == best
            && (0..self.manifest.configurations.len())
                .any(|other| mean(other).is_some() && mean(other) < best)
    }

    /// What went wrong in one configuration's runs on some instances.
    pub(crate) fn mishaps(&self, instances: Range<usize>, configuration: usize) -> Mishaps {
        let keys = move |instance| {
            let key = |seed| Key { instance, configuration, seed };
            key(0)..=key(u64::MAX)
        };
        let finished = instances.clone().flat_map(|instance| self.runs.range(keys(instance)));
        let failed = instances.flat_map(|instance| self.failed.range(keys(instance)));
        Mishaps::among(finished.map(|(_, run)| run), failed.map(|(_, run)| run))
    }
}

fn left_out(fault: FileError) -> FileError {
    FileError { cause: fault.cause + "; its run is left out until it is made again", ..fault }
}
