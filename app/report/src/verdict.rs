//! A report in plain words.

use std::collections::BTreeMap;

use bookscan_model::{counted, grouped};
use bookscan_statistics::LEVEL;

use crate::analysis::Pair;
use crate::report::Report;

/// A sentence lists no more names than this.
const MOST_NAMES: usize = 12;
/// Beyond this many, the pairs are left to their table.
const MOST_SENTENCES: usize = 15;

/// Such as `p = 0.031`.
pub fn describe_p(p: f64) -> String {
    if p < 0.001 { "p < 0.001".into() } else { format!("p = {p:.3}") }
}

/// A share in percent, with two digits that are not zero.
pub fn percent(percent: f64) -> String {
    let places =
        if percent == 0.0 { 0.0 } else { (1.0 - percent.abs().log10().floor()).clamp(0.0, 8.0) };
    format!("{percent:.*}%", places as usize)
}

fn listed(names: &[&str]) -> String {
    match names {
        [] => String::new(),
        [only] => (*only).into(),
        _ if names.len() > MOST_NAMES => format!(
            "{} and {} more",
            names[..MOST_NAMES].join(", "),
            grouped(names.len() - MOST_NAMES)
        ),
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}

impl Report {
    /// The one sentence that a report leads with: who is better, by how much, and how sure that is.
    pub fn headline(&self) -> String {
        let analysis = &self.analysis;
        let scoreless: Vec<&str> = self.solvers().filter(|&solver| matches!(self.scores.run_counts(solver), (runs, failed) if runs > 0 && runs == failed)).map(|solver| self.solver_name(solver)).collect();
        match (&analysis.ranking[..], &analysis.pairs[..]) {
            ([] | [_], _) if !scoreless.is_empty() => format!(
                "There is no verdict, since every run of {} went wrong.",
                listed(&scoreless)
            ),
            ([], _) if self.left_out().is_empty() => "There are no runs to compare yet.".into(),
            ([], _) => {
                "There is no verdict, since no instance has a score from every solver.".into()
            }
            ([(only, _)], _) => format!(
                "Only {} has scores, so there is nothing to compare.",
                self.solver_name(*only)
            ),
            (_, [only]) if analysis.compared.len() == 1 || analysis.is_across_instances() => {
                self.sentence(only)
            }
            ([(leader, _), ..], _)
                if analysis.compared.len() == 1 || analysis.is_across_instances() =>
            {
                self.about_leader(*leader)
            }
            ([(leader, _), ..], _) => self.about_few_instances(*leader),
        }
    }

    /// What stands behind the headline: Friedman's test, and a sentence for each pair.
    pub fn findings(&self) -> Vec<String> {
        let analysis = &self.analysis;
        let overall = analysis.friedman_p.filter(|_| analysis.is_across_instances()).map(|p| {
            let outcome = if p < LEVEL {
                "finds that the solvers differ"
            } else {
                "finds no difference among the solvers, so none is claimed for a pair"
            };
            format!("Friedman's test {outcome} ({}).", describe_p(p))
        });
        let pairs = if analysis.is_across_instances() {
            &analysis.pairs
        } else {
            &analysis.pairs_by_instance
        };
        let is_of_leader = |pair: &&Pair| pair.solvers[0] == analysis.ranking[0].0;
        let told = pairs.iter().filter(|pair| {
            pairs.len() > 1 && (pairs.len() <= MOST_SENTENCES || is_of_leader(pair))
        });
        overall
            .into_iter()
            .chain(told.take(MOST_SENTENCES).map(|pair| self.sentence(pair)))
            .collect()
    }

    /// What failed, what was left out, and what makes the comparison less than fair.
    pub fn caveats(&self) -> Vec<String> {
        let mut caveats = self.scores.warnings.clone();
        if self.solvers().any(|solver| self.scores.run_counts(solver).1 > 0)
            && self.analysis.ranking.len() > 1
        {
            caveats.push("Runs that failed or lost an operator are left out of the means and the tests, which may flatter their solver.".into());
        }
        let mut by_solvers = BTreeMap::<Vec<&str>, Vec<&str>>::new();
        self.left_out()
            .into_iter()
            .for_each(|(instance, solvers)| by_solvers.entry(solvers).or_default().push(instance));
        caveats.extend(by_solvers.iter().take(MOST_SENTENCES).map(|(solvers, instances)| {
            format!(
                "Left out of the ranks and tests, for lack of a score from {}: {}.",
                listed(solvers),
                listed(instances)
            )
        }));
        let limits: Vec<(&String, &String)> = self
            .scores
            .solvers
            .iter()
            .filter_map(|one| Some((&one.name, one.limit.as_ref()?)))
            .collect();
        if let Some((name, limit)) = limits.iter().find(|(_, limit)| *limit != limits[0].1) {
            caveats.push(format!(
                "The solvers had different limits: {} had {}, and {name} had {limit}.",
                limits[0].0, limits[0].1
            ));
        }
        let imported: Vec<&str> = self
            .scores
            .solvers
            .iter()
            .filter(|one| one.is_imported)
            .map(|one| one.name.as_str())
            .collect();
        if let Some((name, limit)) = limits.first().filter(|_| !imported.is_empty()) {
            caveats.push(format!(
                "The limits and the machine of {} are not known; {name} had {limit}.",
                listed(&imported)
            ));
        }
        for solver in self.solvers() {
            let is_beaten = |&instance: &usize| {
                let both = self.scores.instances[instance]
                    .bound
                    .zip(self.analysis.summaries[instance][solver].as_ref());
                both.is_some_and(|(bound, summary)| summary.best() > bound as f64)
            };
            let beaten: Vec<&str> = self
                .instances()
                .filter(is_beaten)
                .map(|instance| self.instance_name(instance))
                .collect();
            if !beaten.is_empty() {
                caveats.insert(0, format!("{} scores above the upper bound on {}, so that figure is wrong, or of another instance with that name. It still counts; mend it.", self.solver_name(solver), listed(&beaten)));
            }
        }
        caveats
    }

    fn sentence(&self, pair: &Pair) -> String {
        // The sentence is about whichever is ahead.
        let is_turned =
            pair.better.map_or(pair.instance.is_some() && pair.lead_percent < 0.0, |better| {
                better != pair.solvers[0]
            });
        let ([mut ahead, mut behind], [mut wins, ties, mut losses]) =
            (pair.solvers, pair.wins_ties_losses);
        if is_turned {
            (ahead, behind, wins, losses) = (behind, ahead, losses, wins);
        }
        let lead = if is_turned { -pair.lead_percent } else { pair.lead_percent };
        let amount =
            format!("{} {}", percent(lead.abs()), if lead < 0.0 { "lower" } else { "higher" });
        let runs = |instance: usize| {
            [ahead, behind].map(|solver| {
                self.analysis.summaries[instance][solver].as_ref().map_or(0, |one| one.scores.len())
            })
        };
        let (scope, evidence, more) = match pair.instance {
            Some(instance) => {
                let [ours, theirs] = runs(instance);
                (
                    format!("On {} alone, ", self.instance_name(instance)),
                    format!(
                        "its mean is {amount}, over {} against {}",
                        counted(ours, "run"),
                        grouped(theirs)
                    ),
                    "runs",
                )
            }
            None => {
                let [wins, ties, losses] = [wins, ties, losses].map(grouped);
                let instances = counted(self.analysis.compared.len(), "instance");
                (
                    String::new(),
                    format!(
                        "it scores {amount} on average, and wins {wins}, ties {ties} and loses {losses} of {instances}"
                    ),
                    "instances that differ",
                )
            }
        };
        let (ahead, behind, sureness) =
            (self.solver_name(ahead), self.solver_name(behind), self.sureness(pair));
        match (pair.test, pair.instance) {
            (None, Some(_)) if ties > 0 => {
                format!("{scope}{ahead} and {behind} scored the same in every run.")
            }
            (None, None) => format!(
                "{ahead} and {behind} scored the same on each of {}.",
                counted(ties, "instance")
            ),
            _ if pair.better.is_some() => {
                format!("{scope}{ahead} is better than {behind}: {evidence} ({sureness}).")
            }
            (Some(test), _) if test.has_enough_data => format!(
                "{scope}{ahead} is not shown to be better than {behind}: {evidence}, which could be chance ({sureness})."
            ),
            _ => format!(
                "{scope}{ahead} is not shown to be better than {behind}: {evidence}, and a test needs more {more}."
            ),
        }
    }

    fn sureness(&self, pair: &Pair) -> String {
        let (test, family) = match pair.instance {
            Some(_) => ("Mann-Whitney", &self.analysis.pairs_by_instance),
            None => ("Wilcoxon", &self.analysis.pairs),
        };
        format!(
            "{test}{}, {}",
            if family.len() > 1 { " with Holm's correction" } else { "" },
            describe_p(pair.p_holm.unwrap_or(1.0))
        )
    }

    fn lead_in_ranks(&self) -> &'static str {
        match self.analysis.ranking[..] {
            [(_, first), (_, second), ..] if first == second => "shares the first rank",
            _ => "ranks first",
        }
    }

    fn about_leader(&self, leader: usize) -> String {
        let own: Vec<&Pair> =
            self.analysis.pairs.iter().filter(|pair| pair.solvers[0] == leader).collect();
        let (beaten, others): (Vec<&Pair>, Vec<&Pair>) =
            own.iter().partition(|pair| pair.better == Some(leader));
        let names = |pairs: &[&Pair]| {
            listed(&pairs.iter().map(|pair| self.solver_name(pair.solvers[1])).collect::<Vec<_>>())
        };
        let scope = match self.analysis.compared[..] {
            [only] => format!("On {} alone", self.instance_name(only)),
            ref all => format!("Over {}", counted(all.len(), "instance")),
        };
        let leader = self.solver_name(leader);
        let lead = |pair: &Pair| {
            format!(
                "{} {} {}",
                percent(pair.lead_percent.abs()),
                if pair.lead_percent < 0.0 { "below" } else { "above" },
                self.solver_name(pair.solvers[1])
            )
        };
        let least_sure = beaten
            .iter()
            .max_by(|a, b| a.p_holm.unwrap_or(1.0).total_cmp(&b.p_holm.unwrap_or(1.0)));
        match least_sure {
            None if own.iter().all(|pair| pair.test.is_none() && pair.lead_percent == 0.0) => {
                format!("{scope}, all the solvers scored the same.")
            }
            None => format!(
                "{scope}, no solver is shown to be the best: {leader} {}, and is on average {}, which could be chance ({}).",
                self.lead_in_ranks(),
                lead(own[0]),
                self.sureness(own[0])
            ),
            Some(least_sure) => {
                let bar = if beaten.len() > 1 { " at most" } else { "" };
                let rest = if others.is_empty() {
                    String::new()
                } else {
                    format!(", but it is not shown to be better than {}", names(&others))
                };
                format!(
                    "{scope}, {leader} is better than {}, on average {} ({}{bar}){rest}.",
                    names(&beaten),
                    lead(beaten[0]),
                    self.sureness(least_sure)
                )
            }
        }
    }

    fn about_few_instances(&self, leader: usize) -> String {
        let analysis = &self.analysis;
        let beats_all = |solver: usize, instance: usize| {
            let mut pairs = analysis
                .pairs_by_instance
                .iter()
                .filter(|pair| pair.instance == Some(instance) && pair.solvers.contains(&solver));
            pairs.all(|pair| pair.better == Some(solver))
        };
        let won = |&(solver, _): &(usize, f64)| {
            let instances: Vec<&str> = analysis
                .compared
                .iter()
                .filter(|&&instance| beats_all(solver, instance))
                .map(|&instance| self.instance_name(instance))
                .collect();
            (!instances.is_empty()).then(|| {
                format!("{} is the best on {}", self.solver_name(solver), listed(&instances))
            })
        };
        let winners: Vec<String> = analysis.ranking.iter().filter_map(won).collect();
        let each = if winners.is_empty() {
            "no solver is shown to be the best on any".into()
        } else {
            winners.join(", and ") + " (p < 0.05)"
        };
        let pair = &analysis.pairs[0];
        format!(
            "{} {}, on average {} {} {}, but {} are too few for a general verdict; taking each alone, {each}.",
            self.solver_name(leader),
            self.lead_in_ranks(),
            percent(pair.lead_percent.abs()),
            if pair.lead_percent < 0.0 { "below" } else { "above" },
            self.solver_name(pair.solvers[1]),
            counted(analysis.compared.len(), "instance"),
        )
    }
}
