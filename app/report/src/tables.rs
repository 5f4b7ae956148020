//! A report's tables.

use bookscan_model::gap_percent;
use bookscan_model::table::{Cell, Table};

use crate::analysis::Pair;
use crate::report::Report;
use crate::scores::Instance;
use crate::summary::Summary;

const PERCENT_PLACES: usize = 4;

/// A table with what a reader needs to know about it.
#[derive(Debug, Clone)]
pub struct TitledTable {
    /// That of its files.
    pub name: &'static str,
    /// A few words.
    pub title: &'static str,
    /// What its figures mean.
    pub caption: &'static str,
    /// It has rows.
    pub table: Table,
}

fn count(count: usize) -> Cell {
    (count as u64).into()
}

fn real(figure: Option<f64>, places: usize) -> Cell {
    // Adding 0 keeps a zero from having a sign.
    figure.map_or(Cell::Empty, |figure| Cell::Real(figure + 0.0, places))
}

/// A spreadsheet may hold means.
fn score(score: f64) -> Cell {
    if score.fract() == 0.0 { (score as u64).into() } else { Cell::Real(score, 1) }
}

impl Report {
    /// Every table that has something to say.
    pub fn tables(&self) -> Vec<TitledTable> {
        let tables = [
            (
                "ranking",
                "Ranking",
                "The mean rank over the compared instances, where 1 is the best. The runs are those on any instance, and the failed include those that lost an operator.",
                self.ranking_table(),
            ),
            (
                "pairs",
                "Pairs",
                "Wins, ties and losses are a's, by the instances' means, and the lead is in percent of the higher mean. The effect is the rank-biserial correlation: 1 if a is always ahead, and -1 if b is.",
                self.pairs_table(&self.analysis.pairs, false),
            ),
            (
                "each_instance",
                "Each instance",
                "Mann and Whitney's test on the runs. Each row speaks of that instance alone.",
                self.pairs_table(&self.analysis.pairs_by_instance, true),
            ),
            (
                "best",
                "Best scores",
                "Each solver's best run, beside the best published score and the tightest upper bound known. A crude bound may be far above the optimum.",
                self.best_table(),
            ),
            (
                "deviations",
                "Deviations",
                "Each solver's mean, its sample standard deviation, and how far its best run is below the best of any solver.",
                self.deviations_table(),
            ),
            (
                "gaps",
                "Gaps",
                "How far each mean is below the best published score, and below the bound. No gap is given to a crude bound.",
                self.gaps_table(),
            ),
        ];
        tables
            .into_iter()
            .filter(|table| !table.3.rows.is_empty())
            .map(|(name, title, caption, table)| TitledTable { name, title, caption, table })
            .collect()
    }

    /// The solvers by mean rank, and then those that have none.
    pub fn ranking_table(&self) -> Table {
        let ranking = &self.analysis.ranking;
        let unranked =
            self.solvers().filter(|&solver| ranking.iter().all(|ranked| ranked.0 != solver));
        let solvers = ranking
            .iter()
            .map(|&(solver, rank)| (solver, Some(rank)))
            .chain(unranked.map(|solver| (solver, None)));
        let rows = solvers.map(|(solver, rank)| {
            let (runs, failed) = self.scores.run_counts(solver);
            vec![Cell::text(self.solver_name(solver)), real(rank, 2), count(runs), count(failed)]
        });
        Table::new(&["solver", "mean_rank", "runs", "failed"], rows)
    }

    fn pairs_table(&self, pairs: &[Pair], by_instance: bool) -> Table {
        let counts: &[&str] = if by_instance { &["instance"] } else { &["wins", "ties", "losses"] };
        let headers =
            [&["a", "b"], counts, &["lead_percent", "effect", "p", "p_holm", "better"]].concat();
        let rows = pairs.iter().map(|pair| {
            let mut row: Vec<Cell> =
                pair.solvers.map(|solver| Cell::text(self.solver_name(solver))).into();
            match pair.instance.filter(|_| by_instance) {
                Some(instance) => row.push(Cell::text(self.instance_name(instance))),
                None => row.extend(pair.wins_ties_losses.map(count)),
            }
            row.extend([Cell::Real(pair.lead_percent, PERCENT_PLACES), Cell::Real(pair.effect, 2)]);
            // A small p keeps two digits, and does not pass for 0.
            let probability = |p: Option<f64>| {
                real(p, p.map_or(0.0, |p| (1.0 - p.log10().floor()).clamp(3.0, 10.0)) as usize)
            };
            row.extend([pair.test.map(|test| test.p), pair.p_holm].map(probability));
            row.push(Cell::text(pair.better.map_or("", |solver| self.solver_name(solver))));
            row
        });
        Table::new(&headers, rows)
    }

    fn by_instance(&self) -> Table {
        Table::new(
            &["instance"],
            self.instances().map(|instance| vec![Cell::text(self.instance_name(instance))]),
        )
    }

    /// Adds a column with a figure for each instance, unless none has one.
    fn add_column(&self, table: &mut Table, name: &str, cell: impl Fn(usize, &Instance) -> Cell) {
        let cells: Vec<Cell> = self
            .scores
            .instances
            .iter()
            .enumerate()
            .map(|(index, instance)| cell(index, instance))
            .collect();
        if cells.iter().any(|cell| *cell != Cell::Empty) {
            table.add_column(name, cells);
        }
    }

    fn add_solver_column(
        &self,
        table: &mut Table,
        solver: usize,
        ending: &str,
        cell: impl Fn(usize, &Summary) -> Cell,
    ) {
        let name = format!("{}{ending}", self.solver_name(solver));
        self.add_column(table, &name, |instance, _| {
            self.analysis.summaries[instance][solver]
                .as_ref()
                .map_or(Cell::Empty, |summary| cell(instance, summary))
        });
    }

    /// The bound, unless it is crude. One that a score or the record meets is as tight as can be.
    fn tight_bound(&self, index: usize) -> Option<u64> {
        let instance = &self.scores.instances[index];
        let is_met = |bound: u64| {
            self.analysis.best_score(index) == bound as f64 || instance.record() == Some(bound)
        };
        instance.bound.filter(|&bound| instance.is_tightened || is_met(bound))
    }

    fn best_table(&self) -> Table {
        let mut table = self.by_instance();
        self.solvers().for_each(|solver| {
            self.add_solver_column(&mut table, solver, "", |_, summary| score(summary.best()))
        });
        self.add_column(&mut table, "best known", |_, instance| instance.record().into());
        self.add_column(&mut table, "bound", |_, instance| instance.bound.into());
        self.add_column(&mut table, "bound is", |index, instance| {
            match (instance.bound, self.tight_bound(index)) {
                (None, _) => Cell::Empty,
                (_, None) => Cell::text("crude"),
                (_, Some(bound)) => {
                    Cell::text(if self.analysis.best_score(index) == bound as f64 {
                        "reached"
                    } else {
                        "tightened"
                    })
                }
            }
        });
        table
    }

    fn deviations_table(&self) -> Table {
        let mut table = self.by_instance();
        let best: Vec<f64> =
            self.instances().map(|instance| self.analysis.best_score(instance)).collect();
        for solver in self.solvers() {
            self.add_solver_column(&mut table, solver, " mean", |_, summary| {
                Cell::Real(summary.mean, 1)
            });
            self.add_solver_column(&mut table, solver, " std", |_, summary| {
                real(summary.deviation, 1)
            });
            self.add_solver_column(&mut table, solver, " diff %", |instance, summary| {
                Cell::Real(gap_percent(summary.best(), best[instance]), PERCENT_PLACES)
            });
        }
        table
    }

    fn gaps_table(&self) -> Table {
        let mut table = self.by_instance();
        let records: Vec<Option<u64>> =
            self.scores.instances.iter().map(Instance::record).collect();
        let bounds: Vec<Option<u64>> =
            self.instances().map(|instance| self.tight_bound(instance)).collect();
        for (ending, references) in [(" to record %", records), (" to bound %", bounds)] {
            let gap = |instance: usize, summary: &Summary| {
                real(
                    references[instance]
                        .map(|reference| gap_percent(summary.mean, reference as f64)),
                    PERCENT_PLACES,
                )
            };
            self.solvers()
                .for_each(|solver| self.add_solver_column(&mut table, solver, ending, gap));
        }
        table.rows.retain(|row| row[1..].iter().any(|cell| *cell != Cell::Empty));
        table
    }
}
