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

#[test]
fn files_of_other_problems_are_passed_over() {
    let desk = Desk::new();
    let a = desk.instance("2020/in/a_example.txt", 1);
    desk.write("2020/out/a_example.out", schedule_text(&a, 2));
    let others = [
        ("2017/videos.out", "3\n0 2\n1 3 1\n2 0 1\n"),
        ("2018/rides.out", "1 0\n2 2 1\n"),
        ("2019/in/a_example.txt", "4\nH 3 cat beach sun\nV 2 selfie smile\n"),
        ("2019/out/a_example.txt", "3\n0\n3\n1 2\n"),
        ("2019/out/e_shiny_selfies.txt", "4\n10 31\n7 25\n14 9\n40 12\n"),
        (
            "2021/traffic.out",
            "2\n1\n2\nrue-d-athenes 2\nrue-d-amsterdam 1\n0\n1\nrue-de-londres 2\n",
        ),
        ("practice/a_example.in", "17 4\n2 5 6 8\n"),
        ("practice/a_example.out", "3\n0 2 3\n"),
    ];
    others.iter().for_each(|(name, text)| desk.write(name, text));
    let scoreboard = desk.scan(&[""]);
    assert_eq!(desk.problems(&scoreboard), []);
    let passed_over: Vec<String> =
        scoreboard.passed_over.iter().map(|path| desk.name(path)).collect();
    assert_eq!(passed_over, others.map(|(name, _)| name));
}

#[test]
fn a_file_with_an_outputs_very_name_is_invalid_whatever_text_it_holds() {
    for text in ["", "Traceback (most recent call last):\n", "3\n0 2 3\n"] {
        let desk = Desk::new();
        desk.instance("in/a.txt", 1);
        for name in ["out/a.out", "out/a.log", "out/notes.txt", "a.py"] {
            desk.write(name, text);
        }
        assert_eq!(
            desk.problems(&desk.scan(&[""])),
            [("out/a.out".into(), ProblemKind::InvalidSubmission)]
        );
    }
}

#[test]
fn a_slip_in_every_id_does_not_hide_the_instance() {
    let desk = Desk::new();
    let (a, _) = (desk.instance("a.txt", 1), desk.instance("b.txt", 2));
    let books: Vec<String> = a.books(0).iter().map(|book| (book + 1).to_string()).collect();
    desk.write("attempt", format!("1\n1 {}\n{}\n", books.len(), books.join(" ")));
    let scoreboard = desk.scan(&[""]);
    assert_eq!(desk.pairs(&scoreboard), ["a.txt: attempt", "b.txt:"]);
    assert!(scoreboard.problems[0].message.contains("count from 1"));
}
