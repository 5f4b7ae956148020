//! Makes a clean submission from any file, keeping all that could be followed.

use crate::{Code, Instance, Report, Submission, counted, grouped};

/// A change is told with so many of its lines.
const NAMED_LINES: usize = 5;

/// A repaired submission.
#[derive(Debug, Clone)]
pub struct Repair {
    /// Valid, and free of warnings.
    pub submission: Submission,
    /// At least the usable score of the original.
    pub score: u64,
    /// What changed, a sentence for each kind of change.
    pub changes: Vec<String>,
}

/// Drops what is invalid, late or repeated. Later libraries and books move up into the room.
pub fn repair(instance: &Instance, report: &Report) -> Repair {
    let mut submission = Submission::default();
    let mut scanned = vec![false; instance.book_count()];
    let mut day = 0;
    for (library, books) in report.usable.sections() {
        let ready_day = day + u64::from(instance.signup_days(library));
        let fresh = books.iter().copied().filter(|&book| !scanned[book as usize]);
        let kept: Vec<_> = fresh.take(instance.usable_slots(library, ready_day)).collect();
        if !kept.is_empty() {
            kept.iter().for_each(|&book| scanned[book as usize] = true);
            submission.push(library, kept);
            day = ready_day;
        }
    }
    let mut changes: Vec<String> = report
        .groups()
        .filter_map(|group| {
            let mut lines: Vec<usize> = group.iter().map(|one| one.line).collect();
            lines.dedup();
            let named: Vec<String> = lines.iter().take(NAMED_LINES).map(usize::to_string).collect();
            let unlisted = report.count_of(group[0].code) - group.len();
            let place = match (named.join(", "), lines.len() - named.len() + unlisted) {
                (line, 0) if named.len() == 1 => format!("line {line}"),
                (lines, 0) => format!("lines {lines}"),
                (lines, more) => format!("lines {lines} and {} more", grouped(more)),
            };
            Some(format!("{} ({place}).", change_for(group[0].code)?))
        })
        .collect();
    if let dropped @ 1.. = report.usable.order().len() - submission.order().len() {
        changes.push(format!("Removed {} left with nothing to ship.", counted(dropped, "library")));
    }
    Repair { score: instance.total(submission.all_books()), submission, changes }
}

fn change_for(code: Code) -> Option<&'static str> {
    Some(match code {
        Code::NotASubmission | Code::IsInstance | Code::OtherInstance | Code::NoBooks => {
            return None;
        }
        Code::BookPositions => "Turned positions in a library into ids of books",
        Code::CountsFromOne => "Made the ids count from 0",
        Code::PrintedLineEnd => "Turned spelled-out line ends into real ones",
        Code::PrintedList => "Took the numbers out of their brackets",
        Code::Header => "Wrote the count of libraries",
        Code::LibraryCount => "Corrected the count of libraries",
        Code::NotANumber => "Dropped words that are not whole numbers",
        Code::SectionHeader => "Dropped lines that belong to no library",
        Code::TitleSkipped => "Dropped the title",
        Code::BookCount => "Set counts of books to match their lists",
        Code::UnknownLibrary => "Removed libraries that do not exist",
        Code::LibraryTwice => "Removed second entries of a library",
        Code::UnknownBook => "Removed books that do not exist",
        Code::BookNotHeld => "Removed books that their library does not hold",
        Code::BookTwice => "Removed second mentions of a book",
        Code::LateLibrary => "Gave late libraries only the books that they have time for",
        Code::OverCapacity => "Cut lists to the books that ship in time",
        Code::RepeatedBook => "Removed books that an earlier library ships",
        Code::WrappedList => "Joined wrapped lists",
    })
}
