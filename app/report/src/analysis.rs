//! Ranks the solvers and tests their differences.
//!
//! The unit is the instance: a solver's runs on one are no evidence about others, so each instance
//! gives one mean. Where there are too few instances for a test across them, each gets its own, on
//! its runs.

use bookscan_model::lead_percent;
use bookscan_statistics::{LEVEL, Test, friedman, holm, mann_whitney, ranks, wilcoxon};

use crate::scores::Scores;
use crate::summary::Summary;

/// With fewer instances, no test across them can reach the level.
pub const FEWEST_INSTANCES: usize = 6;

/// One solver against another, across the instances or on one.
#[derive(Debug, Clone, PartialEq)]
pub struct Pair {
    /// The two, as indices of the solvers. The first has the better mean rank.
    pub solvers: [usize; 2],
    /// The instance, if it speaks of one alone.
    pub instance: Option<usize>,
    /// On how many instances the first has the higher mean, the same, and the lower.
    pub wins_ties_losses: [usize; 3],
    /// The first's lead in percent of the higher mean, averaged over the instances.
    pub lead_percent: f64,
    /// The rank-biserial correlation, from −1 to 1. It is positive where the first is ahead.
    pub effect: f64,
    /// `None` if no test applies.
    pub test: Option<Test>,
    /// Its p after Holm's correction.
    pub p_holm: Option<f64>,
    /// The solver that is better, if the evidence says so.
    pub better: Option<usize>,
}

/// What the scores show.
#[derive(Debug, Clone)]
pub struct Analysis {
    /// By instance and solver.
    pub summaries: Vec<Vec<Option<Summary>>>,
    /// Each solver that has any score, with its mean rank, the best first. Rank 1 is the best.
    pub ranking: Vec<(usize, f64)>,
    /// The instances on which all of those have a score. Only these are ranked and tested.
    pub compared: Vec<usize>,
    /// The p of Friedman's test, where that applies.
    pub friedman_p: Option<f64>,
    /// Each pair of solvers, in the order of the ranking.
    pub pairs: Vec<Pair>,
    /// With few instances: each pair on each of them.
    pub pairs_by_instance: Vec<Pair>,
}

impl Analysis {
    /// Ranks and tests.
    pub fn new(scores: &Scores) -> Self {
        let (instances, solvers) = (0..scores.instances.len(), 0..scores.solvers.len());
        let summaries: Vec<Vec<_>> = instances
            .clone()
            .map(|instance| {
                solvers.clone().map(|solver| scores.summary(instance, solver)).collect()
            })
            .collect();
        let solvers: Vec<usize> =
            solvers.filter(|&solver| summaries.iter().any(|row| row[solver].is_some())).collect();
        let means_on = |instance: usize| {
            solvers
                .iter()
                .map(|&solver| Some(summaries[instance][solver].as_ref()?.mean))
                .collect::<Option<Vec<f64>>>()
        };
        let (compared, means): (Vec<usize>, Vec<Vec<f64>>) = instances
            .filter(|_| !solvers.is_empty())
            .filter_map(|instance| Some((instance, means_on(instance)?)))
            .unzip();

        let mut ranking: Vec<(usize, f64)> =
            solvers.iter().filter(|_| !means.is_empty()).map(|&solver| (solver, 0.0)).collect();
        for means in &means {
            let ranks = ranks(&means.iter().map(|mean| -mean).collect::<Vec<_>>());
            ranking.iter_mut().zip(ranks).for_each(|((_, sum), rank)| *sum += rank);
        }
        ranking.iter_mut().for_each(|(_, sum)| *sum /= means.len() as f64);
        ranking.sort_by(|a, b| a.1.total_cmp(&b.1));

        let mut analysis = Self {
            summaries,
            ranking,
            compared,
            friedman_p: friedman(&means),
            pairs: Vec::new(),
            pairs_by_instance: Vec::new(),
        };
        analysis.test_pairs();
        analysis
    }

    /// Whether the verdict comes from tests across the instances.
    pub fn is_across_instances(&self) -> bool {
        self.compared.len() >= FEWEST_INSTANCES
    }

    /// A solver's mean on an instance; 0 if it has none.
    pub fn mean(&self, instance: usize, solver: usize) -> f64 {
        self.summaries[instance][solver].as_ref().map_or(0.0, |summary| summary.mean)
    }

    /// The highest score of any run on an instance.
    pub fn best_score(&self, instance: usize) -> f64 {
        self.summaries[instance].iter().flatten().map(Summary::best).fold(0.0, f64::max)
    }

    /// The longest stretches of the ranking within which no solver is shown to be better than another.
    pub fn groups(&self) -> Vec<std::ops::Range<usize>> {
        let mut place = vec![0; self.summaries.first().map_or(0, Vec::len)];
        self.ranking.iter().enumerate().for_each(|(at, &(solver, _))| place[solver] = at);
        // A stretch that starts at a place must end before the first that differs from any in it.
        let mut ends = vec![self.ranking.len(); self.ranking.len()];
        for pair in self.pairs.iter().filter(|pair| pair.better.is_some()) {
            let [first, second] = pair.solvers.map(|solver| place[solver]);
            ends[..=first].iter_mut().for_each(|end| *end = second.min(*end));
        }
        let is_longest = |&start: &usize| start == 0 || ends[start - 1] < ends[start];
        (0..ends.len())
            .filter(is_longest)
            .map(|start| start..ends[start])
            .filter(|group| group.len() > 1)
            .collect()
    }

    fn test_pairs(&mut self) {
        let ranked: Vec<usize> = self.ranking.iter().map(|&(solver, _)| solver).collect();
        let couples: Vec<[usize; 2]> = (0..ranked.len())
            .flat_map(|at| (at + 1..ranked.len()).map(move |later| [at, later]))
            .map(|places| places.map(|at| ranked[at]))
            .collect();
        let mut pairs: Vec<Pair> =
            couples.iter().map(|&solvers| self.across(solvers, &self.compared)).collect();
        if self.is_across_instances() {
            // Pairs are looked at only if Friedman's test finds that the solvers differ at all.
            decide(&mut pairs, self.friedman_p.is_none_or(|p| p < LEVEL));
        } else {
            let on_each = self
                .compared
                .iter()
                .flat_map(|&instance| couples.iter().map(move |&solvers| (solvers, instance)));
            self.pairs_by_instance =
                on_each.map(|(solvers, instance)| self.on(solvers, instance)).collect();
            decide(&mut self.pairs_by_instance, true);
            match self.compared.len() {
                1 => pairs.clone_from(&self.pairs_by_instance),
                _ => pairs.iter_mut().for_each(|pair| pair.test = None),
            }
        }
        self.pairs = pairs;
    }

    fn across(&self, solvers: [usize; 2], instances: &[usize]) -> Pair {
        let means =
            instances.iter().map(|&instance| solvers.map(|solver| self.mean(instance, solver)));
        let differences: Vec<f64> = means.clone().map(|[first, second]| first - second).collect();
        let leads = means.map(|[first, second]| lead_percent(first, second));
        let count = |test: fn(f64) -> bool| {
            differences.iter().filter(|&&difference| test(difference)).count()
        };
        let test = wilcoxon(&differences);
        Pair {
            solvers,
            instance: None,
            wins_ties_losses: [
                count(|one| one > 0.0),
                count(|one| one == 0.0),
                count(|one| one < 0.0),
            ],
            lead_percent: leads.sum::<f64>() / instances.len() as f64,
            effect: test.map_or(0.0, |test| test.effect),
            test,
            p_holm: None,
            better: None,
        }
    }

    fn on(&self, solvers: [usize; 2], instance: usize) -> Pair {
        let [first, second] = solvers.map(|solver| {
            self.summaries[instance][solver].as_ref().map_or(&[][..], |summary| &summary.scores)
        });
        let test = mann_whitney(first, second);
        let effect = test.map_or(0.0, |test| test.effect);
        // One score each has no spread to be tested against.
        let test = test.filter(|_| first.len() + second.len() > 2);
        Pair { instance: Some(instance), effect, test, ..self.across(solvers, &[instance]) }
    }
}

/// Corrects a family of tests together, and says who is better where that holds up.
fn decide(pairs: &mut [Pair], may_claim: bool) {
    let corrected = holm(&pairs.iter().map(|pair| Some(pair.test?.p)).collect::<Vec<_>>());
    for (pair, p_holm) in pairs.iter_mut().zip(corrected) {
        let is_shown = may_claim
            && p_holm.is_some_and(|p| p < LEVEL)
            && pair.test.is_some_and(|test| test.has_enough_data);
        (pair.p_holm, pair.better) =
            (p_holm, is_shown.then_some(pair.solvers[usize::from(pair.effect < 0.0)]));
    }
}
