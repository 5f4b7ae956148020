//! What is stored of one run.

use bookscan_engine::run::{Progress, StopReason, Tally};
use bookscan_engine::settings::Settings;
use bookscan_model::Submission;
use serde::{Deserialize, Serialize};

use crate::stored::VERSION;

const BOOKSCAN: &str = env!("CARGO_PKG_VERSION");
/// The most points kept of a run's curve.
const CURVE_POINTS: usize = 120;

/// `runs/*.json`: one finished run. Its submission is beside it, as `.txt`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RunRecord {
    /// The format's version.
    pub version: u32,
    /// The version of bookscan that made the run.
    pub bookscan: String,
    /// Its settings, with its own seed.
    pub settings: Settings,
    /// Its score.
    pub score: u64,
    /// Its upper bound.
    pub upper_bound: u64,
    /// Its length.
    pub seconds: f64,
    /// When it found its score.
    pub seconds_to_best: f64,
    /// Moves tried.
    pub tried: u64,
    /// Why it ended.
    pub stopped_by: StopReason,
    /// What it had to say, such as that a plugin's operator was disabled.
    pub notices: Vec<String>,
    /// Seconds and best score, wherever that rose.
    pub curve: Vec<(f64, u64)>,
    /// What each operator did. Version 1 has none.
    #[serde(default)]
    pub operators: Vec<OperatorFigures>,
    /// Ties the main figures to the submission. Version 1 has none.
    #[serde(default)]
    pub checksum: Option<String>,
}

/// What one operator, or one of `auto`'s methods, did in a run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct OperatorFigures {
    /// Its name.
    pub name: String,
    /// Its kind, such as `move`.
    pub kind: String,
    /// The plugin that it came from.
    pub plugin: Option<String>,
    /// Its figures.
    #[serde(flatten)]
    pub tally: Tally,
    /// Why it was disabled, if it was.
    pub failure: Option<String>,
}

/// `runs/*.failed.json`: a run in which a plugin or a program failed. It has no score and no submission.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FailedRun {
    /// The format's version.
    pub version: u32,
    /// The version of bookscan that tried the run.
    pub bookscan: String,
    /// Its settings, with its own seed.
    pub settings: Settings,
    /// What happened.
    pub cause: String,
}

impl FailedRun {
    pub(crate) fn new(settings: Settings, cause: String) -> Self {
        Self { version: VERSION, bookscan: BOOKSCAN.into(), settings, cause }
    }
}

impl RunRecord {
    pub(crate) fn new(settings: Settings, progress: &Progress, stopped_by: StopReason) -> Self {
        let mut rises: Vec<(f64, u64)> =
            progress.history.iter().map(|sample| (sample.seconds, sample.best)).collect();
        rises.dedup_by_key(|point| point.1);
        let every = rises.len() / CURVE_POINTS + 1;
        let mut curve: Vec<(f64, u64)> = rises.into_iter().rev().step_by(every).collect();
        curve.reverse();
        let operators = progress.rows().map(|row| OperatorFigures {
            name: row.name.clone(),
            kind: row.kind_name().into(),
            plugin: row.plugin.clone(),
            tally: row.tally.clone(),
            failure: row.failure.clone(),
        });
        let record = Self {
            version: VERSION,
            bookscan: BOOKSCAN.into(),
            settings,
            score: progress.best.score,
            upper_bound: progress.bound.unwrap_or(u64::MAX),
            seconds: progress.seconds,
            seconds_to_best: progress.seconds_to_best,
            tried: progress.tried(),
            stopped_by,
            notices: progress.notices.clone(),
            curve,
            operators: operators.collect(),
            checksum: None,
        };
        Self { checksum: Some(record.checksum_with(&progress.best.submission)), ..record }
    }

    /// Changes if the submission does, or a figure that the tables show. It is stored, so it must
    /// stay the same between releases.
    pub(crate) fn checksum_with(&self, submission: &Submission) -> String {
        const FNV_PRIME: u64 = 0x0100_0000_01B3;
        let times = [self.seconds, self.seconds_to_best].map(f64::to_bits);
        let figures = [self.score, self.upper_bound, self.tried].into_iter().chain(times);
        let mix = |hash: u64, figure: u64| (hash ^ figure).wrapping_mul(FNV_PRIME);
        format!("{:016x}", figures.fold(submission.digest(), mix))
    }

    /// Which operators were disabled and why, if any was.
    pub(crate) fn disablements(&self) -> Option<String> {
        let describe = |operator: &OperatorFigures| {
            let (OperatorFigures { kind, name, .. }, cause) =
                (operator, operator.failure.as_ref()?);
            let plugin = operator.plugin.as_deref().unwrap_or("bookscan");
            Some(format!("{kind} {name} of plugin {plugin} was disabled: it {cause}"))
        };
        let all: Vec<String> = match self.version {
            // That version tells of them only among its notices.
            1 => {
                self.notices.iter().filter(|one| one.contains(" was disabled: ")).cloned().collect()
            }
            _ => self.operators.iter().filter_map(describe).collect(),
        };
        (!all.is_empty()).then(|| all.join("; "))
    }
}
