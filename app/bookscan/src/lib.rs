//! Read, solve and judge instances of the Book Scanning problem (Google Hash Code 2020).
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use bookscan::{Instance, Limit, judge, solve};
//!
//! // Two books, one library, and three days.
//! let instance: Instance = "2 1 3\n4 9\n2 2 1\n0 1\n".parse()?;
//! let result = solve(&instance, Limit::seconds(1.0), |_| ControlFlow::Continue(()))?;
//! assert!(result.is_optimal());
//! assert_eq!(judge(&instance, result.submission.to_string()).score, Some(9));
//! # Ok::<(), bookscan::Error>(())
//! ```
//!
//! These items keep working in every later release; the `bookscan-*` crates behind them are internal.
//! With `default-features = false`, the window is not built. Nothing here reads or writes the history.

use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use bookscan_engine::run::{Job, Run, StopReason};
use bookscan_engine::settings::Settings;
use bookscan_model::read;

/// How often [`solve`] calls back.
const CALL_BACK_EVERY: Duration = Duration::from_millis(50);

/// What went wrong, in words that name the file, the line and the cause where there are such.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

fn error(cause: impl ToString) -> Error {
    Error(cause.to_string())
}

/// Books, libraries and a deadline. It is cheap to clone, and can also be parsed from text.
#[derive(Debug, Clone)]
pub struct Instance(Arc<bookscan_model::Instance>);

impl Instance {
    /// Reads a file in the contest's format, which may be gzipped.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self(Arc::new(read::read_instance(path.as_ref()).map_err(error)?.instance)))
    }
}

impl FromStr for Instance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self(Arc::new(read::parse_instance(text.as_bytes()).map_err(error)?.instance)))
    }
}

/// The libraries to sign up, and the books that each ships. It prints in the contest's format.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Submission(bookscan_model::Submission);

impl Submission {
    /// Writes it in the contest's format. A file that is there is replaced in one step.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        bookscan_files::write_atomically(path.as_ref(), |out| self.0.write(out)).map_err(error)
    }
}

impl fmt::Display for Submission {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&String::from_utf8_lossy(&self.0.to_bytes()))
    }
}

/// What the contest's judge would say of a submission.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// `None` if it is invalid.
    pub score: Option<u64>,
    /// The first of the rules that it breaks, each as `line N: cause`.
    pub errors: Vec<String>,
}

/// Judges the content of a submission's file.
pub fn judge(instance: &Instance, submission: impl AsRef<[u8]>) -> Verdict {
    let report = read::parse_submission(&instance.0, submission.as_ref());
    let errors = report.errors().map(|error| format!("line {}: {}", error.line, error.message));
    Verdict { score: report.score(), errors: errors.collect() }
}

/// When a run of [`solve`] ends, with its seed and threads.
#[derive(Debug, Clone)]
pub struct Limit(Settings);

impl Limit {
    /// After this long. With 0, only the callback or a proof ends the run.
    pub fn seconds(seconds: f64) -> Self {
        let mut settings = Settings::default();
        settings.limit(Some(seconds), None);
        Self(settings)
    }

    /// With this seed, in place of 1.
    pub fn with_seed(self, seed: u64) -> Self {
        Self(Settings { seed, ..self.0 })
    }

    /// On so many threads, in place of one for each core.
    pub fn with_threads(self, threads: usize) -> Self {
        Self(Settings { threads: threads as u64, ..self.0 })
    }
}

/// Where a run stands.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The best score so far.
    pub score: u64,
    /// No submission scores more.
    pub upper_bound: u64,
    /// The time since the run began.
    pub seconds: f64,
}

/// The best that a run found.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// It is valid.
    pub submission: Submission,
    /// Its score.
    pub score: u64,
    /// No submission scores more.
    pub upper_bound: u64,
}

impl Solution {
    /// Whether the score meets the bound.
    pub fn is_optimal(&self) -> bool {
        self.score >= self.upper_bound
    }
}

/// Solves with `auto` until the limit, a proof that the score is optimal, or a `Break` from `callback`,
/// which is called on this thread about twenty times a second, and once more at the end.
pub fn solve(
    instance: &Instance,
    limit: Limit,
    mut callback: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Solution, Error> {
    let run = Run::start(Job::new(Arc::clone(&instance.0), limit.0)).map_err(error)?;
    loop {
        run.wait_for(CALL_BACK_EVERY);
        let progress = run.progress();
        let (score, upper_bound) = (progress.best.score, progress.bound.unwrap_or(u64::MAX));
        if callback(Progress { score, upper_bound, seconds: progress.seconds }).is_break() {
            run.stop();
        }
        match progress.stopped_by {
            None => {}
            Some(StopReason::Failure) if score == 0 => {
                return Err(error(progress.notices.join("; ")));
            }
            Some(_) => {
                return Ok(Solution {
                    submission: Submission(progress.best.submission.clone()),
                    score,
                    upper_bound,
                });
            }
        }
    }
}
