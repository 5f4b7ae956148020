//! The sentence that ends a run of the user's solver: what has changed, and where most is lost.

use std::sync::Arc;

use bookscan_history::{Kept, Source};
use bookscan_model::read::parse_submission;
use bookscan_model::table::{Cell, Table};
use bookscan_model::{Instance, Report, Submission, counted, grouped, signed};

use super::job::{RoundJob, Step};
use crate::versions::{Comparison, InstanceChange};

/// Where no score is published and no search has been made, a short search is the yardstick. So
/// many instances get one.
const MOST_SEARCHES: usize = 6;

/// Searches briefly for what a schedule lacks, given a better one if that is known. Returns the points
/// that it found, and where most of them lay, as in "the choice of libraries".
pub type Diagnose<'a> =
    &'a dyn Fn(Arc<Instance>, Report, Option<Arc<Submission>>) -> Option<(u64, &'static str)>;

/// A solver's results on a round, beside its last on each instance.
#[derive(Debug)]
pub struct Recap {
    source: Source,
    /// One for each assignment.
    turns: Vec<Turn>,
}

#[derive(Debug, Clone, Copy)]
struct Turn {
    /// That of the solver's last run that did not fail.
    before: Option<u64>,
    /// `None` if it was not run, and `Some(None)` if it failed.
    now: Option<Option<u64>>,
}

impl Recap {
    pub(super) fn before(job: &RoundJob, source: &Source) -> Self {
        let last = last_results(job, source);
        Self {
            source: source.clone(),
            turns: last
                .map(|kept| Turn { before: kept.and_then(|kept| kept.score), now: None })
                .collect(),
        }
    }

    pub(super) fn note(&mut self, index: usize, step: &Step, is_stopped: bool) {
        self.turns[index].now = match step {
            Step::Ended(Ok(finished)) => Some(Some(finished.progress.best.score)),
            Step::Ended(Err(_)) if !is_stopped => Some(None),
            _ => None,
        };
    }

    /// What the total gained on the instances that the solver had been run on before.
    pub fn gain(&self, job: &RoundJob) -> Option<i64> {
        self.comparison(job).gain()
    }

    /// Such as "greedy scores 26,154,454: +41,200 since the last version; e fell by 3,100; most is lost
    /// on f, in the choice of libraries." `None` if no run came to an end. It takes about a second.
    pub fn sentence(&self, job: &RoundJob, diagnose: Diagnose) -> Option<String> {
        let scores = self.turns.iter().filter_map(|turn| turn.now);
        let total = scores.clone().flatten().reduce(|sum, score| sum + score)?;
        let comparison = self.comparison(job);
        let compared = comparison.changes.iter().filter(|change| change.gain.is_some()).count();
        let scope = match compared < scores.clone().count() {
            true => format!(", on the {} that both have", counted(compared, "instance")),
            false => String::new(),
        };
        let failures = scores.filter(Option::is_none).count();
        let parts = [
            Some(match comparison.gain() {
                None => "its first version".into(),
                Some(0) => format!("the same as the last version{scope}"),
                Some(gain) => format!("{} since the last version{scope}", signed(gain)),
            }),
            (failures > 0).then(|| format!("{} failed", counted(failures, "run"))),
            comparison
                .worst_fall()
                .filter(|_| self.turns.len() > 1)
                .map(|(name, loss)| format!("{name} fell by {}", grouped(loss))),
            self.greatest_loss(job, diagnose),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        Some(format!("{} scores {}: {}.", self.source.name, grouped(total), parts.join("; ")))
    }

    /// Each result beside the last, and beside the best score that is published or in the history.
    pub fn table(&self, job: &RoundJob) -> Table {
        let known = job.history.best_known(&fingerprints(job));
        let rows = self.comparison(job).changes.into_iter().enumerate().map(|(index, change)| {
            let best = job.assignments[index].instance.summary.best_known.max(known[index].score());
            let score = if self.turns[index].now == Some(None) {
                Cell::text("failed")
            } else {
                change.to.into()
            };
            let behind = best.zip(change.to).map(|(best, score)| best.saturating_sub(score));
            vec![
                Cell::Text(change.instance),
                score,
                change.gain.map_or(Cell::Empty, Cell::Change),
                best.into(),
                behind.into(),
            ]
        });
        Table::new(&["instance", "score", "change", "best_seen", "behind"], rows)
    }

    fn comparison(&self, job: &RoundJob) -> Comparison {
        let changes = self.turns.iter().zip(&job.assignments).map(|(turn, assignment)| {
            let summary = &assignment.instance.summary;
            InstanceChange {
                fingerprint: summary.fingerprint.clone(),
                instance: summary.name.clone(),
                from: turn.before,
                to: turn.now.flatten(),
                gain: turn
                    .now
                    .flatten()
                    .zip(turn.before)
                    .map(|(now, before)| now as i64 - before as i64),
            }
        });
        Comparison { titles: Default::default(), changes: changes.collect() }
    }

    /// Losses are counted to scores that some schedule is known to reach, never to a bound.
    fn greatest_loss(&self, job: &RoundJob, diagnose: Diagnose) -> Option<String> {
        let kept: Vec<_> = last_results(job, &self.source).collect();
        let look_into = |index: usize| {
            let source = &job.assignments[index].instance;
            let instance = source.load().ok()?;
            let report =
                parse_submission(&instance, &job.history.content(kept[index].as_ref()?.copy).ok()?);
            let better = job.history.recall(&source.summary.fingerprint, &instance);
            diagnose(instance, report, better.map(|better| better.submission))
        };
        let (mut losses, mut unmeasured) = (Vec::new(), Vec::new());
        for (index, known) in job.history.best_known(&fingerprints(job)).into_iter().enumerate() {
            let Some(score) = self.turns[index].now.flatten() else { continue };
            let summary = &job.assignments[index].instance.summary;
            let headroom = known.bound.unwrap_or(summary.crude_bound).saturating_sub(score);
            let better = summary.best_known.max(known.score()).filter(|&best| best > score);
            losses.extend(better.map(|best| (best - score, index, None)));
            // A better score in the history may be only the solver's own earlier one.
            let is_searched = better.is_some() && known.bound.is_some();
            if headroom > 0 && summary.best_known.is_none() && !is_searched {
                unmeasured.push((headroom, index));
            }
        }
        unmeasured.sort_unstable();
        let mut searches = 0..MOST_SEARCHES;
        // One that cannot lose as much as another does needs no look.
        let could_lead =
            |losses: &[(u64, usize, _)], headroom: u64| losses.iter().all(|loss| loss.0 < headroom);
        while let Some(&(headroom, index)) = unmeasured.last()
            && could_lead(&losses, headroom)
            && searches.next().is_some()
        {
            unmeasured.pop();
            losses.extend(look_into(index).map(|(points, cause)| (points, index, Some(cause))));
        }
        let amount =
            if unmeasured.last().is_some_and(|&(headroom, _)| could_lead(&losses, headroom)) {
                "much"
            } else {
                "most"
            };
        let (_, index, cause) = losses.into_iter().max()?;
        let cause = cause.or_else(|| Some(look_into(index)?.1)).map(|cause| format!("in {cause}"));
        let place = (self.turns.len() > 1)
            .then(|| format!("on {}", job.assignments[index].instance.summary.name));
        let whereabouts: Vec<String> = place.into_iter().chain(cause).collect();
        (!whereabouts.is_empty()).then(|| format!("{amount} is lost {}", whereabouts.join(", ")))
    }
}

fn fingerprints(job: &RoundJob) -> Vec<&str> {
    job.assignments
        .iter()
        .map(|assignment| assignment.instance.summary.fingerprint.as_str())
        .collect()
}

/// What the history has of a solver, for each assignment.
fn last_results<'a>(
    job: &'a RoundJob,
    source: &Source,
) -> impl Iterator<Item = Option<Kept>> + use<'a> {
    let fingerprints = fingerprints(job);
    let own =
        job.history.solver_scores(&fingerprints).into_iter().find(|one| one.source == *source);
    fingerprints.into_iter().map(move |fingerprint| own.as_ref()?.results.get(fingerprint).cloned())
}
