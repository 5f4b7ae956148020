//! What can be seen of a run from outside.

use std::sync::Arc;

use bookscan_plugin_api::host::OperatorKind;
use serde::{Deserialize, Serialize, Serializer};

use crate::schedule::Solution;

/// Why a run ended. The names, in snake case, are the `stopped_by` of `solve --json`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum StopReason {
    /// The score met the bound.
    Optimal,
    /// The score reached the target.
    Target,
    /// The time limit.
    Time,
    /// The iteration limit.
    Iterations,
    /// Too many iterations, or seconds, without a better score.
    Stagnation,
    /// The user's program, or a plugin's algorithm, came to its own end.
    Finished,
    /// Stop or Ctrl-C.
    User,
    /// The solver could not go on; [`Progress::notices`] says why.
    Failure,
}

impl StopReason {
    /// The reason in words.
    pub fn describe(self) -> &'static str {
        match self {
            Self::Optimal => "proved optimal",
            Self::Target => "target reached",
            Self::Time => "time limit reached",
            Self::Iterations => "iteration limit reached",
            Self::Stagnation => "no further progress",
            Self::Finished => "finished",
            Self::User => "stopped",
            Self::Failure => "failed",
        }
    }
}

/// What an operator, or one of `auto`'s methods, has done.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tally {
    /// Valid proposals that would change something; for an acceptance, the questions put to it.
    pub tried: u64,
    /// Those that were kept.
    pub accepted: u64,
    /// Those that raised the score.
    pub improved: u64,
    /// By how much, in all.
    pub gain: u64,
    /// Proposals and evaluations with an invalid edit.
    pub rejected: u64,
    /// Thread time spent.
    pub seconds: f64,
    /// The best score that one of its proposals led to.
    pub best_score: u64,
}

impl Tally {
    pub(crate) fn absorb(&mut self, other: Self) {
        self.tried += other.tried;
        self.accepted += other.accepted;
        self.improved += other.improved;
        self.gain += other.gain;
        self.rejected += other.rejected;
        self.seconds += other.seconds;
        self.best_score = self.best_score.max(other.best_score);
    }
}

/// A row of the table of operators.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct OperatorReport {
    /// The operator or method.
    pub name: String,
    /// Its figures.
    #[serde(flatten)]
    pub tally: Tally,
    /// Its kind; `None`, written as "method", for one of `auto`'s methods.
    #[serde(serialize_with = "write_kind")]
    pub kind: Option<OperatorKind>,
    /// The plugin that it came from.
    pub plugin: Option<String>,
    /// Why it was disabled, if it was.
    pub failure: Option<String>,
    /// Its first invalid edit, with the index and the reason.
    pub invalid_edit: Option<String>,
}

fn write_kind<S: Serializer>(kind: &Option<OperatorKind>, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(kind.map_or(METHOD, OperatorKind::name))
}

const METHOD: &str = "method";

/// Why an operator other than a move may have had few calls, and what to do about it.
pub const RARELY_CALLED: &str = "a perturbation or a crossover comes only after a whole climb, so give the run more time or lower `patience`";

impl OperatorReport {
    /// Its kind in a word.
    pub fn kind_name(&self) -> &'static str {
        self.kind.map_or(METHOD, OperatorKind::name)
    }

    /// A warning, if it is a plugin's and was never called.
    pub fn idle_warning(&self) -> Option<String> {
        let is_idle =
            self.plugin.is_some() && self.failure.is_none() && self.tally == Tally::default();
        is_idle.then(|| format!("{} was never called; {RARELY_CALLED}", self.title()))
    }

    /// Its kind, name and plugin, as the subject of a sentence.
    pub fn title(&self) -> String {
        let plugin = self.plugin.as_deref().unwrap_or("bookscan");
        format!("{} {} of plugin {plugin}", self.kind_name(), self.name)
    }
}

/// One point of a run's curves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    /// Run time.
    pub seconds: f64,
    /// The best score so far.
    pub best: u64,
    /// The upper bound.
    pub bound: u64,
    /// The score being worked on; for the GA, the population's best.
    pub current: Option<u64>,
    /// The population's mean.
    pub mean: Option<u64>,
}

/// A snapshot of a run.
#[derive(Debug, Clone, Default)]
pub struct Progress {
    /// The best solution so far.
    pub best: Arc<Solution>,
    /// No solution scores more; `None` for the first moments.
    pub bound: Option<u64>,
    /// The bound that an outside solver has stated. Unlike `bound`, it may be wrong.
    pub claimed_bound: Option<u64>,
    /// Run time, without pauses.
    pub seconds: f64,
    /// When the best score was found.
    pub seconds_to_best: f64,
    /// Iterations on all threads.
    pub iterations: u64,
    /// What the solver is doing.
    pub phase: String,
    /// The figures of the moves, and of `auto`'s methods.
    pub moves: Vec<OperatorReport>,
    /// The figures of the other kinds of operator.
    pub operators: Vec<OperatorReport>,
    /// The curves, thinned to a bounded number of points.
    pub history: Vec<Sample>,
    /// What the user should be told.
    pub notices: Vec<String>,
    /// The end of what the user's program has printed, apart from its submission.
    pub printed: Arc<str>,
    /// Whether it is paused.
    pub paused: bool,
    /// Why it ended, once it has. Nothing changes after that.
    pub stopped_by: Option<StopReason>,
}

impl Progress {
    /// Whether the run failed before it had anything to show.
    pub fn has_no_result(&self) -> bool {
        self.stopped_by == Some(StopReason::Failure) && self.best.score == 0
    }

    /// Whether the score meets the bound.
    pub fn is_optimal(&self) -> bool {
        self.bound == Some(self.best.score)
    }

    /// The figures of every operator and method.
    pub fn rows(&self) -> impl Iterator<Item = &OperatorReport> {
        self.moves.iter().chain(&self.operators)
    }

    /// Tries of all moves.
    pub fn tried(&self) -> u64 {
        self.moves.iter().map(|row| row.tally.tried).sum()
    }
}
