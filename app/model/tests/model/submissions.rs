use std::collections::HashSet;

use bookscan_model::read::kind::{Kind, classify};
use bookscan_model::read::{parse_instance, parse_submission};
use bookscan_model::{Code, LISTED_FINDINGS, Report, Severity, judge, repair};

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

#[test]
fn a_misprint_is_named_once_and_repair_recovers_the_whole_score() {
    let lists = [
        ["[2, 0, 1]", "[6, 4]"],
        ["(2, 0, 1,)", "(6, 4)"],
        ["{2 0 1}", "{6 4}"],
        ["['2', '0', '1']", "['6', '4']"],
        ["array([2, 0, 1], dtype=int32)", "array([6., 4.])"],
        ["[np.int64(2), np.int64(0), np.int64(1)]", "[np.int64(6), np.int64(4)]"],
        ["List(2L, 0L, 1L)", "Int64[6, 4]"],
        ["[1] 2 0\n[3] 1", "[1] 6 4"],
        ["[\n  2, 0,\n  1\n]", "[6\n 4]"],
    ];
    let listed = lists
        .map(|[first, second]| (format!("2\n0 3\n{first}\n1 2\n{second}\n"), Code::PrintedList, 3));
    let ended = ["%n", "\\n", "\\r\\n", "/n", "`n", "<br>"]
        .map(|end| ("2|0 3|2 0 1 |1 2|6 4|".replace('|', end), Code::PrintedLineEnd, 1));
    for (text, code, line) in listed.into_iter().chain(ended) {
        let report = check(&text);
        assert_eq!((report.score(), found(&report)), (None, vec![(code, line)]), "{text}");
        assert_eq!(repair(&instance(), &report).score, 33, "{text}");
        assert_eq!(classify(text.as_bytes()), Kind::Submission, "{text}");
    }
}

#[test]
fn other_faults_keep_their_lines_behind_a_misprint() {
    let report = check("2%n0 3%n2 0 1 / 1 2 / [6, 99]");
    assert_eq!(
        found(&report),
        [(Code::PrintedLineEnd, 1), (Code::PrintedList, 3), (Code::UnknownBook, 3)]
    );
}

#[test]
fn another_kind_of_file_gets_one_message() {
    for (text, words) in [
        ("{\n  \"libraries\": [\n 1,\n 2\n ]\n}".into(), "this is JSON"),
        ("[[1, [3, 4]], [0, [1]]]".into(), "this is JSON"),
        ("<html>\n404\n</html>".into(), "HTML or XML"),
        ("\x7FELF\0\0".into(), "not a text file"),
        ("many words\n".repeat(300), "text in words"),
        (format!("7\n{}", "step 1 done\n".repeat(300)), "text in words"),
        ("1 1 1 1\n".repeat(300), "table of numbers"),
    ] {
        let report = check(&text);
        assert!(report.findings.len() == 1 && report.is_no_submission(), "{text}");
        assert!(report.findings[0].message.contains(words), "{report:?}");
        assert!(parse_instance(text.as_bytes()).unwrap_err().cause.contains(words), "{text}");
    }
    assert_eq!(check("{\"run\": 7} / 1 / 0 1 / 2").score(), Some(9), "a title is not the file");
}

#[test]
fn findings_are_counted_in_full_and_listed_up_to_a_cap() {
    let report = check(&format!("1\n0 1\n2\n{}", "1 1 1 1\n".repeat(LISTED_FINDINGS + 7)));
    assert_eq!(
        (report.findings.len(), report.count(Severity::Error)),
        (LISTED_FINDINGS, LISTED_FINDINGS + 7)
    );
    let endless = check(&format!("1\n0 1\n{}", "1 ".repeat(1_200_000)));
    assert!(endless.findings[0].message.contains("holds more than"));
}

#[test]
fn messages_agree_with_their_numbers_and_repair_says_each_thing_once() {
    let message = |text| check(text).findings[0].message.clone();
    assert!(message("1 / 0 3 / 0 8 9").starts_with("there are no books 8 and 9"));
    assert!(message("1 / 0 2 / 0 8").starts_with("there is no book 8"));
    assert_eq!(message("15000 / 0 1 / 2"), "the file declares 15,000 libraries and lists 1");
    let changes =
        repair(&instance(), &check("title / 2 / 0 5 / 0 1 2 3 4 / 7 7 7 / 2 1 / 7")).changes;
    let deeds: HashSet<_> = changes.iter().map(|change| change.split(" (").next()).collect();
    assert_eq!((changes.len(), deeds.len()), (5, 5), "{changes:?}");
}

#[test]
fn a_quoted_file_is_recovered_and_a_shortened_list_is_called_so() {
    for (open, close) in [("\"", "\""), ("'", "'"), ("b'", "'")] {
        let report = check(&format!(r"{open}2\n0 3\n2 0 1\n1 2\n6 4\n{close}"));
        assert!(report.has(Code::PrintedLineEnd), "{report:?}");
        assert_eq!(repair(&instance(), &report).score, 33, "{open}");
    }
    let report = check("1 / 0 4 / [2 ... 1]");
    assert!(report.findings[1].message.contains("shortened"), "{report:?}");
}

#[test]
fn a_slip_in_every_id_is_named_and_repaired() {
    let instance = instance();
    let meant = parse_submission(&instance, b"2\n1 3\n6 4 5\n0 2\n2 0\n");
    for (text, code) in [
        ("2\n1 3\n2 0 1\n0 2\n2 0\n", Code::BookPositions),
        ("2\n2 3\n3 1 2\n1 2\n3 1\n", Code::BookPositions),
        ("2\n2 3\n7 5 6\n1 2\n3 1\n", Code::CountsFromOne),
        ("2\n2 3\n6 4 5\n1 2\n2 0\n", Code::CountsFromOne),
    ] {
        let report = parse_submission(&instance, text.as_bytes());
        assert_eq!(report.errors().map(|error| error.code).collect::<Vec<_>>(), [code], "{text}");
        assert_eq!(repair(&instance, &report).submission, meant.usable, "{text}");
    }
    let one_typing_error = parse_submission(&instance, b"1\n0 4\n1 2 3 5\n");
    assert!(one_typing_error.has(Code::BookNotHeld) && !one_typing_error.has(Code::CountsFromOne));
}
