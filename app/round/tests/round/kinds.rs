use bookscan_model::read::kind::{Kind, TELLING_BYTES, classify};
use bookscan_model::read::listed_sections;
use bookscan_round::ProblemKind;

use crate::desk::{Desk, instance, instance_text, schedule, schedule_text};

#[test]
fn every_spelling_that_the_readers_accept_is_recognised() {
    let spellings: [fn(&str) -> Vec<u8>; 8] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| format!("Run 7\nof the\nspring\nterm\n{text}").into(),
        |text| text.replace('\n', "\r\n# a remark, 1 2 3\r\n\r\n").into(),
        |text| text.replace(' ', ";").replace('\n', ";;\n").into(),
        |text| text.replace(' ', ",").into(),
        |text| text.replace(' ', ".0\t").into(),
        |text| format!("\"{}", text.replace(' ', "\",\"").replace('\n', "\"\n\"")).into(),
    ];
    let instance = instance(1);
    for (index, spell) in spellings.iter().enumerate() {
        let submission = spell(&schedule_text(&instance, 3));
        assert_eq!(classify(&spell(&instance_text(&instance))), Kind::Instance, "{index}");
        assert_eq!(classify(&submission), Kind::Submission, "{index}");
        assert_eq!(
            listed_sections(&submission).digest(),
            schedule(&instance, 3).digest(),
            "{index}"
        );
    }
}

#[test]
fn shapes_that_resemble_other_files_are_still_ours() {
    let long = format!("90000 1 5\n{}\n1 1 1\n0\n", "7 ".repeat(90_000));
    assert_eq!(classify(&long.as_bytes()[..=TELLING_BYTES]), Kind::Instance);
    assert_eq!(classify(b"3 1 5\n1 2 3\n3 1 1\n0 1 2\n"), Kind::Instance);
    assert_eq!(classify(b"0\n"), Kind::Submission);
}

#[test]
fn other_files_are_passed_over_unless_they_are_named() {
    let desk = Desk::new();
    let a = desk.instance("a.txt", 1);
    desk.write("solve.py", "import sys\nprint(sys.argv)\n");
    desk.write(
        "README.md",
        "# Ours\nThe format\nis as\nfollows:\n2 1 5\n1 2\n1 1 1\n0\nThat is all.\n",
    );
    desk.write("run.log", "12\nreading the input\nscore 5240428\n");
    desk.write("two.csv", "run,score\n1,5\n2,9\n3,11\n");
    desk.write("three.csv", "1,5,7\n2,9,7\n3,11,7\n");
    desk.write("long.csv", "1,5,700\n".repeat(TELLING_BYTES));
    desk.write("total.txt", "5240428\n");
    desk.write("scores.txt", "21\n5822900\n5690888\n");
    desk.write("solver", b"\x7FELF\x02\x01\0\0\0\n1\n0 1\n");
    desk.write("empty.txt", "");
    for folder in [".git", "target", "node_modules", "venv", "__MACOSX", "home/best"] {
        desk.write(&format!("{folder}/a.out"), schedule_text(&a, 2));
    }
    let scoreboard = desk.scan(&[""]);
    assert_eq!(
        (desk.pairs(&scoreboard), desk.problems(&scoreboard)),
        (vec!["a.txt:".into()], vec![])
    );

    let named = desk.scan(&["a.txt", "solve.py", "absent.txt"]);
    let expected =
        [("absent.txt".into(), ProblemKind::Unreadable), ("solve.py".into(), ProblemKind::NotOurs)];
    assert_eq!(desk.problems(&named), expected);
}

#[test]
fn faulty_files_are_listed_with_their_line() {
    let desk = Desk::new();
    let (a, b) = (desk.instance("a.txt", 1), desk.instance("b.txt", 2));
    let (text, books) = (schedule_text(&b, 2), b.books(0));
    desk.write("lists", format!("1\n0 {}\n{books:?}\n", books.len()));
    desk.write("no_count", text.split_once('\n').unwrap().1);
    desk.write("percent", text.replace('\n', "%n"));
    desk.write("short", &instance_text(&a)[..7000]);
    let scoreboard = desk.scan(&[""]);
    assert_eq!(desk.pairs(&scoreboard), ["a.txt:", "b.txt: lists no_count percent"]);
    let kinds: Vec<_> = scoreboard.problems.iter().map(|problem| problem.kind).collect();
    assert_eq!(kinds[..3], [ProblemKind::InvalidSubmission; 3]);
    assert_eq!(kinds[3..], [ProblemKind::InvalidInstance]);
    assert!(scoreboard.problems.iter().all(|problem| problem.message.starts_with("line ")));
    assert_eq!(scoreboard.total(), 0);
}
