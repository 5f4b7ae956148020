//! The stored runs of an experiment, and what can be said of them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use bookscan_engine::bounds::gap_percent;
use bookscan_files::FileError;
use bookscan_model::grouped;

use crate::audit::Auditor;
use crate::manifest::{FAILURE, Key, MANIFEST, MOST_RUNS, Manifest, RECORD, SUBMISSION};
use crate::mishaps::Mishaps;
use crate::record::{FailedRun, RunRecord};
use crate::significance::Verdict;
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
}

/// One configuration's scores on one instance.
#[derive(Debug, Clone, PartialEq)]
pub struct Summary {
    /// The scores, lowest first.
    pub scores: Vec<u64>,
    /// Their mean.
    pub mean: f64,
    /// Their sample standard deviation, if there are two or more.
    pub deviation: Option<f64>,
}

impl Summary {
    /// The score at a share of the way from lowest to highest, interpolated.
    pub fn quantile(&self, share: f64) -> f64 {
        let place = share * (self.scores.len() - 1) as f64;
        let [below, above] =
            [place.floor(), place.ceil()].map(|at| self.scores[at as usize] as f64);
        below + (above - below) * place.fract()
    }
}

impl Results {
    /// Whether a path is an experiment's folder.
    pub fn is_in(folder: &Path) -> bool {
        folder.join(MANIFEST).exists()
    }

    /// Reads a folder. It loads no plugin and no instance.
    pub fn open(folder: &Path) -> Result<Self, FileError> {
        if !Self::is_in(folder) {
            return Err(FileError::new(
                folder,
                format!("this is not an experiment's folder: it has no {MANIFEST}"),
            ));
        }
        let manifest: Manifest = read_json(&folder.join(MANIFEST))?;
        let size = manifest.instances.len() as u128
            * manifest.configurations.len() as u128
            * u128::from(manifest.seeds);
        if !(1..=MOST_RUNS).contains(&size) {
            return Err(FileError::new(
                &folder.join(MANIFEST),
                format!("the file is damaged: it plans {} runs", grouped(size)),
            ));
        }
        let (mut runs, mut failed, mut damaged) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
        for key in manifest.keys() {
            let [record, failure] =
                [RECORD, FAILURE].map(|end| folder.join(manifest.file(key, end)));
            let read = if record.exists() {
                read_json(&record).map(|run| drop(runs.insert(key, run)))
            } else if failure.exists() {
                read_json(&failure).map(|run| drop(failed.insert(key, run)))
            } else {
                continue;
            };
            damaged.extend(read.err().map(left_out));
        }
        Ok(Self { folder: folder.to_owned(), manifest, damaged, runs, failed })
    }

    /// [`Results::open`], without the runs whose submissions do not bear out their scores. This
    /// reads every submission, and the instances that are still in their places.
    pub fn open_audited(folder: &Path) -> Result<Self, FileError> {
        let mut results = Self::open(folder)?;
        let mut auditor = Auditor::new(folder, &results.manifest);
        results.runs.retain(|&key, _| {
            auditor.check(key).map_err(|fault| results.damaged.push(left_out(fault))).is_ok()
        });
        Ok(results)
    }

    /// How many runs are stored, failed ones too, and how many are planned.
    pub fn counts(&self) -> (usize, usize) {
        (self.runs.len() + self.failed.len(), self.manifest.keys().count())
    }

    /// One configuration's finished runs on one instance, each with its submission's file.
    pub fn runs(
        &self,
        instance: usize,
        configuration: usize,
    ) -> impl Iterator<Item = (&RunRecord, PathBuf)> {
        let key = |repeat| Key { instance, configuration, repeat };
        self.runs
            .range(key(0)..=key(u64::MAX))
            .map(|(&key, run)| (run, self.folder.join(self.manifest.file(key, SUBMISSION))))
    }

    /// `None` until there is a run.
    pub fn summary(&self, instance: usize, configuration: usize) -> Option<Summary> {
        let mut scores: Vec<u64> =
            self.runs(instance, configuration).map(|run| run.0.score).collect();
        scores.sort_unstable();
        let count = scores.len() as f64;
        let mean = scores.iter().map(|&score| score as f64).sum::<f64>() / count;
        let squares: f64 = scores.iter().map(|&score| (score as f64 - mean).powi(2)).sum();
        let deviation = (count > 1.0).then(|| (squares / (count - 1.0)).sqrt());
        (count > 0.0).then_some(Summary { scores, mean, deviation })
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

    /// A configuration's performance profile: for each instance that it has run on, how far its mean
    /// is below the best configuration's, in percent. The least comes first.
    pub fn shortfalls(&self, configuration: usize) -> Vec<f64> {
        let shortfall = |instance| {
            Some(gap_percent(
                self.summary(instance, configuration)?.mean,
                self.best_mean(instance)?,
            ))
        };
        let mut shortfalls: Vec<f64> =
            (0..self.manifest.instances.len()).filter_map(shortfall).collect();
        shortfalls.sort_by(f64::total_cmp);
        shortfalls
    }

    /// What went wrong in one configuration's runs on some instances.
    pub(crate) fn mishaps(&self, instances: Range<usize>, configuration: usize) -> Mishaps {
        let keys = move |instance| {
            let key = |repeat| Key { instance, configuration, repeat };
            key(0)..=key(u64::MAX)
        };
        let finished = instances.clone().flat_map(|instance| self.runs.range(keys(instance)));
        let failed = instances.flat_map(|instance| self.failed.range(keys(instance)));
        Mishaps::among(finished.map(|(_, run)| run), failed.map(|(_, run)| run))
    }

    /// One configuration against another, paired by instance and seed. A run that lost an operator
    /// says nothing about that operator, so it is left out.
    pub fn verdict(&self, challenger: usize, baseline: usize) -> Verdict {
        let score = |key: Key| {
            self.runs.get(&key).filter(|run| run.disablements().is_none()).map(|run| run.score)
        };
        let keys = self.runs.keys().filter(|key| key.configuration == challenger);
        let pairs =
            keys.filter_map(|&key| score(key).zip(score(Key { configuration: baseline, ..key })));
        Verdict::new(&pairs.collect::<Vec<_>>())
    }

    /// What went wrong, if anything, and then a sentence for each configuration against the baseline.
    pub fn sentences(&self, baseline: usize) -> Vec<String> {
        let name = |index: usize| self.manifest.configurations[index].name.as_str();
        let mishaps: Vec<Mishaps> = (0..self.manifest.configurations.len())
            .map(|one| self.mishaps(0..self.manifest.instances.len(), one))
            .collect();
        let compare = |challenger: usize| {
            let (verdict, ours, theirs) =
                (self.verdict(challenger, baseline), name(challenger), name(baseline));
            let [wins, losses, _] = verdict.wins_losses_ties;
            if !mishaps[challenger].spoil_runs() && !mishaps[baseline].spoil_runs() {
                verdict.in_words(ours, theirs)
            } else if wins + losses == 0 {
                format!("There is no verdict on {ours} against {theirs} until that is mended.")
            } else {
                verdict.in_words(ours, theirs)
                    + " Runs that failed or lost an operator are left out."
            }
        };
        let warnings =
            mishaps.iter().enumerate().flat_map(|(index, one)| one.in_words(name(index)));
        warnings.chain(self.challengers(baseline).map(compare)).collect()
    }

    fn challengers(&self, baseline: usize) -> impl Iterator<Item = usize> {
        (0..self.manifest.configurations.len()).filter(move |&index| index != baseline)
    }
}

fn left_out(fault: FileError) -> FileError {
    FileError { cause: fault.cause + "; its run is left out until it is made again", ..fault }
}
