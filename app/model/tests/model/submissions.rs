use bookscan_model::read::parse_submission;
use bookscan_model::{Code, Report, judge, repair};

use crate::{INSTANCE, instance, spellings};

fn check(text: &str) -> Report {
    parse_submission(&instance(), text.replace(" / ", "\n").as_bytes())
}

fn found(report: &Report) -> Vec<(Code, usize)> {
    report.findings.iter().map(|finding| (finding.code, finding.line)).collect()
}

#[test]
fn every_spelling_gives_the_same_score() {
    for (name, bytes) in spellings("2\n0 3\n2 0 1\n1 2\n6 4\n") {
        assert_eq!(parse_submission(&instance(), &bytes).score(), Some(33), "{name}");
    }
}

#[test]
fn waste_is_valid_and_warned_of() {
    for (text, score, findings) in [
        ("0", 0, vec![]),
        ("2 / 0 1 / 2 / 2 1 / 7", 9, vec![(Code::LateLibrary, 4)]),
        ("1 / 2 2 / 7 2", 4, vec![(Code::OverCapacity, 3)]),
        ("2 / 1 1 / 4 / 0 3 / 4 0 2", 13, vec![(Code::OverCapacity, 5), (Code::RepeatedBook, 5)]),
        ("1 / 0 3 / 0 1 / 2", 18, vec![(Code::WrappedList, 3)]),
    ] {
        let report = check(text);
        assert_eq!((report.score(), found(&report)), (Some(score), findings), "{text}");
    }
}

#[test]
fn every_fault_is_reported_at_once_at_its_line() {
    for (text, findings) in [
        ("2 / 2 0 /  / 1 1 / 4", vec![(Code::NoBooks, 2), (Code::LateLibrary, 4)]),
        ("1 / -1 1 / 4", vec![(Code::UnknownLibrary, 2)]),
        ("2 / 1 2 / 4 5 6 / 0 1 / 1", vec![(Code::BookCount, 3)]),
        ("3 / 1 1 / 4", vec![(Code::LibraryCount, 1)]),
        ("1 / 1 2", vec![(Code::BookCount, 2)]),
        ("1 / 1 2 / 4 x", vec![(Code::NotANumber, 3)]),
        ("1 / 1 1 / 4 / 7 7 7", vec![(Code::SectionHeader, 4)]),
        ("1 2 / 4 5", vec![(Code::Header, 1)]),
        ("", vec![(Code::Header, 1)]),
        (INSTANCE, vec![(Code::IsInstance, 1)]),
        (
            "3 / 0 3 / 1 1 9 / 1 1 / 0 / 0 1 / 2",
            vec![
                (Code::LibraryTwice, 6),
                (Code::UnknownBook, 3),
                (Code::BookNotHeld, 5),
                (Code::BookTwice, 3),
            ],
        ),
        (
            "1 / 0 9 / 10 11 12 13 14 15 16 17 1",
            vec![(Code::OtherInstance, 1), (Code::UnknownBook, 3)],
        ),
    ] {
        let report = check(text);
        assert_eq!((report.score(), found(&report)), (None, findings), "{text}");
    }
}

#[test]
fn repair_keeps_what_can_be_followed_and_says_what_went() {
    let repaired = repair(&instance(), &check("4 / 0 3 / 2 2 9 / 2 0 / 9 1 / 1 / 1 2 / 6 5"));
    assert_eq!(
        repaired.submission.sections().collect::<Vec<_>>(),
        [(0, &[2][..]), (1, &[6, 5][..])]
    );
    assert_eq!((repaired.score, judge(&instance(), &repaired.submission).findings), (19, vec![]));
    assert!(repaired.changes.contains(&"Removed libraries that do not exist (line 5).".to_owned()));
}
