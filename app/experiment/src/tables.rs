//! The tables that are made of an experiment's results. New columns go at the end.

use std::path::PathBuf;

use bookscan_engine::run::StopReason;
use bookscan_history::best_known;
use bookscan_model::gap_percent;
use bookscan_model::table::{Cell, Table, markdown_text};
use bookscan_report::{Report, Summary};

use crate::manifest::{Key, SUBMISSION};
use crate::record::{OperatorFigures, RunRecord};
use crate::results::Results;

impl Results {
    /// Every instance with every configuration.
    fn pairings(&self) -> impl Iterator<Item = (usize, usize)> {
        let configurations = self.manifest.configurations.len();
        (0..self.manifest.instances.len())
            .flat_map(move |instance| (0..configurations).map(move |one| (instance, one)))
    }

    fn names(&self, instance: usize, configuration: usize) -> Vec<Cell> {
        vec![
            Cell::text(&self.manifest.instances[instance].name),
            Cell::text(&self.manifest.configurations[configuration].name),
        ]
    }

    fn stored_keys(&self) -> Vec<Key> {
        let mut keys: Vec<Key> = self.runs.keys().chain(self.failed.keys()).copied().collect();
        keys.sort();
        keys
    }

    /// For each row of the table of runs, its instance and its submission; `None` if it failed.
    pub fn submissions(&self) -> Vec<Option<(usize, PathBuf)>> {
        let submission = |key: Key| {
            let file = self.folder.join(self.manifest.file(key, SUBMISSION));
            self.runs.contains_key(&key).then_some((key.instance, file))
        };
        self.stored_keys().into_iter().map(submission).collect()
    }

    /// A row for each run. One that failed has no figures.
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
            "problem",
        ];
        let rows = self.stored_keys().into_iter().map(|key| {
            let run = self.runs.get(&key);
            let figure = |of: fn(&RunRecord) -> Cell| run.map_or(Cell::Empty, of);
            let stopped_by = run.map_or(StopReason::Failure, |run| run.stopped_by);
            let stopped_by = serde_json::to_value(stopped_by).unwrap_or_default();
            let submission = run.map(|_| self.manifest.file(key, SUBMISSION)).unwrap_or_default();
            let failure = self.failed.get(&key).map(|failed| failed.cause.clone());
            let problem = failure.or_else(|| run?.disablements());
            let mut row = self.names(key.instance, key.configuration);
            row.extend([
                Cell::text(&key.seed),
                figure(|run| run.score.into()),
                figure(|run| Cell::Real(run.seconds, 3)),
                figure(|run| run.upper_bound.into()),
                figure(|run| Cell::Real(run.seconds_to_best, 3)),
                figure(|run| run.tried.into()),
                Cell::text(stopped_by.as_str().unwrap_or_default()),
                Cell::text(&submission.to_string_lossy()),
                Cell::Text(problem.unwrap_or_default()),
            ]);
            row
        });
        Table::new(&headers, rows)
    }

    /// A row for each instance and configuration. The bound is the tightest that is known.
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
            "failed",
            "disabled",
            "bound_is",
        ];
        let rows = self.pairings().filter_map(|(instance, configuration)| {
            let mishaps = self.mishaps(instance..instance + 1, configuration);
            let last = [
                Cell::text(if self.wins(instance, configuration) { "yes" } else { "" }),
                count(mishaps.failed.len()),
                count(mishaps.disabled.len()),
                Cell::text(
                    self.bounds[instance]
                        .map_or("", |bound| if bound.is_tightened { "tightened" } else { "crude" }),
                ),
            ];
            let mut row = self.names(instance, configuration);
            match self.summary(instance, configuration) {
                Some(summary) => row.extend(self.figures(instance, configuration, &summary)),
                None if mishaps.failed.is_empty() => return None,
                None => row.push(count(0)),
            }
            row.resize(headers.len() - last.len(), Cell::Empty);
            row.extend(last);
            Some(row)
        });
        Table::new(&headers, rows)
    }

    /// The summary's columns from `runs` to `seconds_to_best`.
    fn figures(&self, instance: usize, configuration: usize, summary: &Summary) -> Vec<Cell> {
        let bound = self.bounds[instance].map(|bound| bound.value);
        let known = self.manifest.instances[instance].fingerprint.as_deref().and_then(best_known);
        let against = |reference: Option<u64>| match reference {
            Some(score) => [score.into(), Cell::Real(gap_percent(summary.mean, score as f64), 4)],
            None => [Cell::Empty, Cell::Empty],
        };
        let runs = summary.scores.len();
        let waited: f64 = self.runs(instance, configuration).map(|run| run.seconds_to_best).sum();
        let mut cells = vec![
            count(runs),
            (summary.best() as u64).into(),
            Cell::Real(summary.quantile(0.5), 1),
            Cell::Real(summary.mean, 1),
            summary.deviation.map_or(Cell::Empty, |deviation| Cell::Real(deviation, 1)),
        ];
        cells.extend(against(bound).into_iter().chain(against(known)));
        cells.push(Cell::Real(waited / runs as f64, 2));
        cells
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
            "failed",
            "disabled",
        ];
        let name = |configuration: usize| self.manifest.configurations[configuration].name.as_str();
        let challengers = self.pairings().filter(|&(_, configuration)| configuration != baseline);
        let rows = challengers.filter_map(|(instance, challenger)| {
            let both = [challenger, baseline];
            let [ours, theirs] =
                both.map(|one| self.summary(instance, one).map(|summary| summary.mean));
            let mishaps = both.map(|one| self.mishaps(instance..instance + 1, one));
            let failed: usize = mishaps.iter().map(|one| one.failed.len()).sum();
            let disabled: usize = mishaps.iter().map(|one| one.disabled.len()).sum();
            let means = ours.zip(theirs);
            let winner = match means {
                None if failed == 0 => return None,
                Some((ours, theirs)) if ours > theirs => name(challenger),
                Some((ours, theirs)) if ours < theirs => name(baseline),
                // Equal means are no tie if a plugin did not get to play.
                _ if failed + disabled > 0 => "",
                _ => "tie",
            };
            let real = |figure: Option<f64>, places| {
                figure.map_or(Cell::Empty, |one| Cell::Real(one, places))
            };
            let mut row = self.names(instance, challenger);
            row.extend([
                Cell::text(name(baseline)),
                real(ours, 1),
                real(theirs, 1),
                real(means.map(|(ours, theirs)| ours - theirs), 1),
                real(means.map(|(ours, theirs)| 0.0 - gap_percent(ours, theirs)), 4),
                Cell::text(winner),
                count(failed),
                count(disabled),
            ]);
            Some(row)
        });
        Table::new(&headers, rows)
    }

    /// A row for each instance, configuration and operator, summed over the seeds.
    pub fn operators_table(&self) -> Table {
        self.table_of_operators(|_| true)
    }

    /// The same for the operators of plugins alone.
    pub fn plugin_operators_table(&self) -> Table {
        self.table_of_operators(|operator| operator.plugin.is_some())
    }

    fn table_of_operators(&self, is_wanted: fn(&OperatorFigures) -> bool) -> Table {
        let headers = [
            "instance",
            "algorithm",
            "operator",
            "kind",
            "plugin",
            "runs",
            "tried",
            "accepted",
            "improved",
            "gain",
            "rejected",
            "seconds",
            "disabled",
        ];
        let mut rows = Vec::new();
        for (instance, configuration) in self.pairings() {
            let all = self.runs(instance, configuration).flat_map(|run| &run.operators);
            for runs in by_operator(all.filter(|operator| is_wanted(operator))) {
                let sum = |of: fn(&OperatorFigures) -> u64| {
                    Cell::Whole(runs.iter().map(|run| i128::from(of(run))).sum())
                };
                let mut row = self.names(instance, configuration);
                row.extend([
                    Cell::text(&runs[0].name),
                    Cell::text(&runs[0].kind),
                    Cell::text(runs[0].plugin.as_deref().unwrap_or_default()),
                    count(runs.len()),
                    sum(|run| run.tally.tried),
                    sum(|run| run.tally.accepted),
                    sum(|run| run.tally.improved),
                    sum(|run| run.tally.gain),
                    sum(|run| run.tally.rejected),
                    Cell::Real(runs.iter().map(|run| run.tally.seconds).sum(), 3),
                    sum(|run| run.failure.is_some().into()),
                ]);
                rows.push(row);
            }
        }
        Table::new(&headers, rows)
    }

    /// What went wrong, if anything, and then the verdict.
    pub fn sentences(&self) -> Vec<String> {
        let report = Report::new(self.scores());
        [report.caveats(), report.findings(), vec![report.headline()]].concat()
    }

    /// The summary, the comparison and the plugins' operators where there are any, and the verdicts.
    pub fn to_markdown(&self, baseline: usize) -> String {
        let mut parts = vec![self.summary_table().to_markdown()];
        let others = [self.comparison_table(baseline), self.plugin_operators_table()];
        parts.extend(others.iter().filter(|table| !table.rows.is_empty()).map(Table::to_markdown));
        parts.extend(self.sentences().iter().map(|sentence| markdown_text(sentence) + "\n"));
        parts.join("\n")
    }
}

/// Gathers each operator's figures, in the order of their first appearance.
fn by_operator<'a>(
    all: impl Iterator<Item = &'a OperatorFigures>,
) -> Vec<Vec<&'a OperatorFigures>> {
    let mut groups: Vec<Vec<&OperatorFigures>> = Vec::new();
    for figures in all {
        match groups
            .iter_mut()
            .find(|group| group[0].name == figures.name && group[0].kind == figures.kind)
        {
            Some(group) => group.push(figures),
            None => groups.push(vec![figures]),
        }
    }
    groups
}

fn count(count: usize) -> Cell {
    (count as u64).into()
}
