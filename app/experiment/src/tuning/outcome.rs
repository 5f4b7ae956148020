//! What came of tuning.

use bookscan_engine::settings::Settings;
use bookscan_model::{counted, lead_percent};
use bookscan_report::{FEWEST_INSTANCES, describe_p, percent};
use bookscan_statistics::{LEVEL, wilcoxon};

/// The winner of the races against the starting settings, on runs that played no part in the choice.
#[derive(Debug, Clone, PartialEq)]
pub struct Confirmation {
    /// The mean score of the starting settings.
    pub default_mean: f64,
    /// That of the winner.
    pub tuned_mean: f64,
    /// The winner's lead in percent, averaged over the instances.
    pub lead_percent: f64,
    /// Wilcoxon's; 1 if every score was the same.
    pub p: f64,
    /// Whether the winner is shown to be better.
    pub is_improved: bool,
    /// The runs of each of the two.
    pub runs: usize,
    /// The names of the instances that they were made on.
    pub instances: Vec<String>,
    /// Whether the races saw none of those.
    pub are_instances_new: bool,
}

impl Confirmation {
    /// For each instance: its name, and for each seed the starting settings' score and the winner's.
    pub(super) fn new(scores: Vec<(String, Vec<[f64; 2]>)>, are_instances_new: bool) -> Self {
        let mean = |pairs: &[[f64; 2]]| {
            [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).sum::<f64>() / pairs.len() as f64)
        };
        let means: Vec<[f64; 2]> = scores.iter().map(|(_, pairs)| mean(pairs)).collect();
        let runs: Vec<[f64; 2]> = scores.iter().flat_map(|(_, pairs)| pairs.clone()).collect();
        // With few instances the seeds are the sample, and the verdict speaks of those instances alone.
        let sample = if means.len() >= FEWEST_INSTANCES { &means } else { &runs };
        let test =
            wilcoxon(&sample.iter().map(|[before, after]| after - before).collect::<Vec<_>>());
        let leads = means.iter().map(|&[before, after]| lead_percent(after, before));
        let ([default_mean, tuned_mean], lead_percent) =
            (mean(&means), leads.sum::<f64>() / means.len() as f64);
        Self {
            default_mean,
            tuned_mean,
            lead_percent,
            p: test.map_or(1.0, |test| test.p),
            is_improved: lead_percent > 0.0
                && test.is_some_and(|test| {
                    test.p < LEVEL && test.has_enough_data && test.effect > 0.0
                }),
            runs: runs.len(),
            instances: scores.into_iter().map(|(name, _)| name).collect(),
            are_instances_new,
        }
    }
}

/// The end of a tuning.
#[derive(Debug, Clone, PartialEq)]
pub struct Outcome {
    /// The best that was found, with the limits and the seed of the starting settings. They are those
    /// settings themselves, unless something scored more.
    pub settings: Settings,
    /// How they differ from the starting settings, each as `name=value`.
    pub changes: Vec<String>,
    /// `None` if it was stopped before that.
    pub confirmation: Option<Confirmation>,
    /// Whether the starting settings were the defaults, apart from their limits and their seed.
    pub began_with_defaults: bool,
}

impl Outcome {
    /// The verdict in plain words.
    pub fn sentence(&self) -> String {
        let start = if self.began_with_defaults { "the defaults" } else { "the starting settings" };
        let Some(test) = &self.confirmation else {
            return match self.changes.is_empty() {
                true => format!("It was stopped before anything had beaten {start}."),
                false => format!(
                    "It was stopped, so its best settings so far have not been tested against {start}."
                ),
            };
        };
        let scope = match (&test.instances[..], test.are_instances_new) {
            ([only], false) => format!("on {only} alone, with new seeds"),
            ([only], true) => format!("on {only} alone, which the races never saw"),
            (all, true) => {
                format!("on {} that the races never saw", counted(all.len(), "instance"))
            }
            (all, false) => {
                format!("on these {} alone, with new seeds", counted(all.len(), "instance"))
            }
        };
        let difference = match test.lead_percent {
            0.0 => "the same score".into(),
            lead => {
                format!("{} {}", percent(lead.abs()), if lead > 0.0 { "higher" } else { "lower" })
            }
        };
        let verdict = if test.is_improved { "better" } else { "no better" };
        let doubt = match test.lead_percent {
            lead if lead > 0.0 && !test.is_improved => "; that could be chance",
            lead if lead < 0.0 && test.p < LEVEL => "; they are in fact worse",
            _ => "",
        };
        format!(
            "The tuned settings are {verdict} than {start}: {difference} over {} of each, {scope}{doubt} (Wilcoxon, {}).",
            counted(test.runs, "run"),
            describe_p(test.p)
        )
    }
}
