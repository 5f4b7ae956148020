//! The stored runs of an experiment, and the tables that are made of them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use bookscan_engine::bounds::gap_percent;
use bookscan_model::files::FileError;

use crate::best_known::best_known;
use crate::folder::{MANIFEST, read_json};
use crate::record::{Key, Manifest, RunRecord};
use crate::significance::Verdict;
use crate::table::{Cell, Table, markdown_text};

/// An experiment as far as it has been run.
#[derive(Debug, Clone)]
pub struct Results {
    /// Its folder.
    pub folder: PathBuf,
    /// What it is an experiment on.
    pub manifest: Manifest,
    /// Records that could not be read. Deleting one has its run repeated.
    pub damaged: Vec<FileError>,
    pub(crate) runs: BTreeMap<Key, RunRecord>,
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
        if !(1..=crate::plan::MOST_RUNS).contains(&size) {
            return Err(FileError::new(
                &folder.join(MANIFEST),
                format!("the file is damaged: it plans {size} runs"),
            ));
        }
        let (mut runs, mut damaged) = (BTreeMap::new(), Vec::new());
        for (key, path) in manifest.keys().map(|key| (key, folder.join(manifest.file(key, "json"))))
        {
            match path.exists().then(|| read_json(&path)) {
                Some(Ok(record)) => drop(runs.insert(key, record)),
                Some(Err(error)) => damaged.push(FileError {
                    cause: error.cause + "; delete it to have its run repeated",
                    ..error
                }),
                None => {}
            }
        }
        Ok(Self { folder: folder.to_owned(), manifest, damaged, runs })
    }

    /// How many runs are stored, and how many are planned.
    pub fn counts(&self) -> (usize, usize) {
        (self.runs.len(), self.manifest.keys().count())
    }

    /// One configuration's runs on one instance, each with its submission's file.
    pub fn runs(
        &self,
        instance: usize,
        configuration: usize,
    ) -> impl Iterator<Item = (&RunRecord, PathBuf)> {
        let key = |repeat| Key { instance, configuration, repeat };
        self.runs
            .range(key(0)..=key(u64::MAX))
            .map(|(&key, run)| (run, self.folder.join(self.manifest.file(key, "txt"))))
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
    fn wins(&self, instance: usize, configuration: usize) -> bool {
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

    /// One configuration against another, paired by instance and seed.
    pub fn verdict(&self, challenger: usize, baseline: usize) -> Verdict {
        let pairs = self.runs.iter().filter(|(key, _)| key.configuration == challenger).filter_map(
            |(key, run)| {
                Some((run.score, self.runs.get(&Key { configuration: baseline, ..*key })?.score))
            },
        );
        Verdict::new(&pairs.collect::<Vec<_>>())
    }

    /// A sentence for each configuration against the baseline.
    pub fn sentences(&self, baseline: usize) -> Vec<String> {
        let name = |index: usize| self.manifest.configurations[index].name.as_str();
        self.challengers(baseline)
            .map(|one| self.verdict(one, baseline).in_words(name(one), name(baseline)))
            .collect()
    }

    fn challengers(&self, baseline: usize) -> impl Iterator<Item = usize> {
        (0..self.manifest.configurations.len()).filter(move |&index| index != baseline)
    }

    fn names(&self, instance: usize, configuration: usize) -> [Cell; 2] {
        [&self.manifest.instances[instance].name, &self.manifest.configurations[configuration].name]
            .map(Cell::text)
    }

    /// A row for each run.
    pub fn runs_table(&self) -> Table {
        let headers = [
            "instance",
            "algorithm",
            "seed",
            "score",
            "seconds",
            "upper_bound",
            "seconds_to_best",
            "moves_tried",
            "stopped_by",
            "submission",
        ];
        let rows = self.runs.iter().map(|(&key, run)| {
            let stopped_by = serde_json::to_value(run.stopped_by).unwrap_or_default();
            let figures = [
                Cell::text(&run.settings.seed.to_string()),
                run.score.into(),
                Cell::Real(run.seconds, 3),
                run.upper_bound.into(),
                Cell::Real(run.seconds_to_best, 3),
                run.tried.into(),
                Cell::text(stopped_by.as_str().unwrap_or_default()),
                Cell::text(&self.manifest.file(key, "txt").to_string_lossy()),
            ];
            self.names(key.instance, key.configuration).into_iter().chain(figures).collect()
        });
        Table::new(&headers, rows)
    }

    /// A row for each instance and configuration. The bound is the tightest of any run on the instance.
    pub fn summary_table(&self) -> Table {
        let headers = [
            "instance",
            "algorithm",
            "runs",
            "best",
            "median",
            "mean",
            "std",
            "upper_bound",
            "gap_to_bound_percent",
            "best_known",
            "gap_to_best_known_percent",
            "seconds_to_best",
            "winner",
        ];
        let configurations = 0..self.manifest.configurations.len();
        let mut rows = Vec::new();
        for (instance, entry) in self.manifest.instances.iter().enumerate() {
            let all_runs =
                configurations.clone().flat_map(|configuration| self.runs(instance, configuration));
            let bound = all_runs.map(|run| run.0.upper_bound).min();
            let known = entry.fingerprint.as_deref().and_then(best_known);
            for configuration in configurations.clone() {
                let Some(summary) = self.summary(instance, configuration) else { continue };
                let against = |reference: Option<u64>| match reference {
                    Some(score) => {
                        [score.into(), Cell::Real(gap_percent(summary.mean, score as f64), 4)]
                    }
                    None => [Cell::Empty, Cell::Empty],
                };
                let count = summary.scores.len();
                let waited: f64 =
                    self.runs(instance, configuration).map(|run| run.0.seconds_to_best).sum();
                let mut row = self.names(instance, configuration).to_vec();
                row.extend([(count as u64).into(), summary.scores[count - 1].into()]);
                row.extend([Cell::Real(summary.quantile(0.5), 1), Cell::Real(summary.mean, 1)]);
                row.push(
                    summary.deviation.map_or(Cell::Empty, |deviation| Cell::Real(deviation, 1)),
                );
                row.extend(against(bound).into_iter().chain(against(known)));
                row.push(Cell::Real(waited / count as f64, 2));
                row.push(winner_mark(self.wins(instance, configuration)));
                rows.push(row);
            }
        }
        Table::new(&headers, rows)
    }

    /// Each configuration's mean against the baseline's, instance by instance.
    pub fn comparison_table(&self, baseline: usize) -> Table {
        let headers = [
            "instance",
            "algorithm",
            "baseline",
            "mean",
            "baseline_mean",
            "difference",
            "difference_percent",
            "winner",
        ];
        let cells = (0..self.manifest.instances.len())
            .flat_map(|i| self.challengers(baseline).map(move |c| (i, c)));
        let rows = cells.filter_map(|(instance, challenger)| {
            let (ours, theirs) =
                (self.summary(instance, challenger)?.mean, self.summary(instance, baseline)?.mean);
            let mut row = self.names(instance, challenger).to_vec();
            row.push(Cell::text(&self.manifest.configurations[baseline].name));
            row.extend([ours, theirs, ours - theirs].map(|figure| Cell::Real(figure, 1)));
            row.push(Cell::Real(0.0 - gap_percent(ours, theirs), 4));
            let winner = if ours > theirs { challenger } else { baseline };
            let winner = &self.manifest.configurations[winner].name;
            row.push(Cell::text(if ours == theirs { "tie" } else { winner }));
            Some(row)
        });
        Table::new(&headers, rows)
    }

    /// The summary, and where there is more than one configuration, the comparison and its verdicts.
    pub fn to_markdown(&self, baseline: usize) -> String {
        let mut parts = vec![self.summary_table().to_markdown()];
        if self.manifest.configurations.len() > 1 {
            parts.push(self.comparison_table(baseline).to_markdown());
            parts.extend(
                self.sentences(baseline).iter().map(|sentence| markdown_text(sentence) + "\n"),
            );
        }
        parts.join("\n")
    }
}

fn winner_mark(wins: bool) -> Cell {
    Cell::text(if wins { "yes" } else { "" })
}
