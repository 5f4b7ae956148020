//! Takes a schedule apart for the views, and compares it with another.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use bookscan_files::FileError;
use bookscan_model::breakdown::Breakdown;
use bookscan_model::comparison::{LibraryChange, compare};
use bookscan_model::read::{parse_submission, read_data, text};
use bookscan_model::shipping::Shipping;
use bookscan_model::{BookId, Instance, Report, Submission, judge};
use bookscan_round::ScheduleSource;

use super::loading::Contents;

/// A file's lines are kept up to this many characters, to show beside a finding.
const LONGEST_LINE: usize = 400;
/// Lines that are kept to show a finding in its place: five times those of the longest contest file.
const MOST_LINES: usize = 1_000_000;
/// A file that differs from what was scanned is probably being written. It is read this many
/// times more, after a wait, before it is shown as it is.
const REREADS: usize = 5;
const REREAD_AFTER: Duration = Duration::from_millis(150);

/// One revision of a schedule, with its verdict and its figures.
pub struct JudgedSchedule {
    pub schedule: u64,
    pub revision: u64,
    pub instance: Arc<Instance>,
    pub report: Arc<Report>,
    /// Empty unless it is a file.
    pub lines: Vec<String>,
    pub breakdown: Breakdown,
    pub shipping: Shipping,
    /// In the bars of the instance's scores.
    pub scanned_by_score: Vec<u64>,
}

/// Which schedule to take apart.
pub struct JudgingRequest {
    pub schedule: u64,
    pub revision: u64,
    pub source: ScheduleSource,
    pub digest: u64,
}

impl JudgedSchedule {
    pub fn new(contents: &Contents, request: &JudgingRequest) -> Result<Self, FileError> {
        let (report, lines) = match &request.source {
            ScheduleSource::Held(submission) => (judge(&contents.instance, submission), Vec::new()),
            ScheduleSource::File(path) => read_settled(&contents.instance, path, request.digest)?,
        };
        Ok(Self {
            schedule: request.schedule,
            lines,
            ..Self::of_report(contents, report, request.revision)
        })
    }

    /// Of a schedule that is in no instance's list.
    pub fn unlisted(contents: &Contents, submission: &Submission, revision: u64) -> Self {
        Self::of_report(contents, judge(&contents.instance, submission), revision)
    }

    fn of_report(contents: &Contents, report: Report, revision: u64) -> Self {
        let instance = Arc::clone(&contents.instance);
        let breakdown = Breakdown::new(&instance, &report.usable);
        let books = 0..instance.book_count() as BookId;
        let scanned = books.filter(|&book| breakdown.shipper(book).is_some());
        Self {
            schedule: 0,
            revision,
            scanned_by_score: contents
                .statistics
                .scores
                .count(scanned.map(|book| instance.score(book))),
            shipping: Shipping::new(&instance, &report.usable, &breakdown),
            report: Arc::new(report),
            instance,
            lines: Vec::new(),
            breakdown,
        }
    }

    /// All of a valid schedule, or what can be followed of an invalid one.
    pub fn submission(&self) -> &Submission {
        &self.report.usable
    }
}

fn read_settled(
    instance: &Instance,
    path: &Path,
    digest: u64,
) -> Result<(Report, Vec<String>), FileError> {
    let read = || {
        let bytes = read_data(path)?;
        let shorten = |line: &str| line.chars().take(LONGEST_LINE).collect();
        let lines = text::lines(&text::decode(&bytes)).take(MOST_LINES).map(shorten).collect();
        Ok((parse_submission(instance, &bytes), lines))
    };
    for _ in 0..REREADS {
        match read() {
            Ok((report, lines)) if report.usable.digest() == digest => return Ok((report, lines)),
            _ => std::thread::sleep(REREAD_AFTER),
        }
    }
    read()
}

/// A schedule to set beside the selected one.
#[derive(Debug, Clone)]
pub struct Rival {
    pub label: String,
    /// Changes with its content.
    pub revision: u64,
    pub source: ScheduleSource,
}

/// What would change in going from a judged schedule's schedule to a rival.
pub struct Comparison {
    /// Of the judged schedule and of the rival.
    pub revisions: [u64; 2],
    pub label: String,
    pub breakdown: Breakdown,
    pub changes: Vec<LibraryChange>,
}

impl Comparison {
    pub fn new(judged: &JudgedSchedule, rival: Rival) -> Result<Self, FileError> {
        let submission = rival.source.load(&judged.instance)?;
        let breakdown = Breakdown::new(&judged.instance, &submission);
        Ok(Self {
            revisions: [judged.revision, rival.revision],
            label: rival.label,
            changes: compare(&judged.instance, &judged.breakdown, &breakdown),
            breakdown,
        })
    }
}
