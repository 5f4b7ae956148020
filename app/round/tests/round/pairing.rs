use bookscan_round::{Hint, ProblemKind, Standing, Target, standings_table};

use crate::desk::{Desk, instance, instance_text, schedule_text, score, twin};

#[test]
fn content_pairs_a_file_whatever_it_is_called() {
    let desk = Desk::new();
    let (e, f) = (desk.instance("input/e.txt", 1), desk.instance("input/f.txt", 2));
    desk.write("output/f.txt", schedule_text(&e, 5));
    desk.write("output/e.txt", schedule_text(&e, 4));
    desk.write("attempt", schedule_text(&f, 3));
    desk.write("spare/copy.in", instance_text(&e).replace('\n', "\r\n"));
    let scoreboard = desk.scan(&[""]);
    assert_eq!(desk.pairs(&scoreboard), ["e.txt: output/e.txt output/f.txt", "f.txt: attempt"]);
    assert_eq!((scoreboard.total(), scoreboard.problems.len()), (score(&e, 5) + score(&f, 3), 0));
}

#[test]
fn names_decide_between_twins() {
    let (desk, base) = (Desk::new(), instance(1));
    for (name, days) in
        [("c_incunabula", 90), ("e_so_many_books", 91), ("set_1", 92), ("set_12", 93)]
    {
        desk.write(&format!("input/{name}.txt"), twin(&base, days));
    }
    for name in [
        "E.sol",
        "e.txt",
        "e.txt.old",
        "partEResult.txt",
        "c/out.txt",
        "output12",
        "set_1.out",
        "x",
    ] {
        desk.write(&format!("out/{name}"), schedule_text(&base, 3));
    }
    let scoreboard = desk.scan(&[""]);
    let expected = [
        "c_incunabula.txt: out/c/out.txt",
        "e_so_many_books.txt: out/E.sol out/e.txt out/e.txt.old out/partEResult.txt",
        "set_1.txt: out/set_1.out",
        "set_12.txt: out/output12",
    ];
    assert_eq!(desk.pairs(&scoreboard), expected);
    assert_eq!(desk.problems(&scoreboard), [("out/x".into(), ProblemKind::FitsSeveral)]);

    let first = scoreboard.rows[0].instance.fingerprint.clone();
    let hinted = desk.scan_with(&["input", "out/x", "out/E.sol"], &Hint::Fallback(first.clone()));
    assert_eq!(
        desk.pairs(&hinted)[..2],
        ["c_incunabula.txt: out/x", "e_so_many_books.txt: out/E.sol"]
    );
    let pinned = desk.scan_with(&["input", "out/E.sol"], &Hint::Pinned(first));
    assert_eq!(desk.pairs(&pinned)[0], "c_incunabula.txt: out/E.sol");
}

#[test]
fn folders_decide_between_twins_of_one_name() {
    let (desk, base) = (Desk::new(), instance(1));
    for (folder, days) in [("spring", 90), ("autumn", 91)] {
        desk.write(&format!("{folder}/a.txt"), twin(&base, days));
        desk.write(&format!("{folder}/out/a.txt"), schedule_text(&base, 2));
    }
    assert_eq!(
        desk.pairs(&desk.scan(&[""])),
        ["autumn/a.txt: autumn/out/a.txt", "spring/a.txt: spring/out/a.txt"]
    );
}

#[test]
fn a_foreign_submission_is_invalid_only_for_its_namesake() {
    let desk = Desk::new();
    let a = desk.instance("a.txt", 1);
    desk.instance("b.txt", 2);
    desk.write("b.out", schedule_text(&instance(3), 4));
    desk.write("z.out", schedule_text(&instance(3), 4));
    let scoreboard = desk.scan(&[""]);
    let expected =
        [("b.out".into(), ProblemKind::InvalidSubmission), ("z.out".into(), ProblemKind::FitsNone)];
    assert_eq!(desk.problems(&scoreboard), expected);
    let shown = desk.scan_with(&["a.txt", "z.out"], &Hint::Fallback(a.fingerprint()));
    assert_eq!(desk.pairs(&shown), ["a.txt: z.out"]);
}

#[test]
fn many_misnamed_submissions_each_find_their_instance() {
    let desk = Desk::new();
    for seed in 0..60 {
        let instance = desk.instance(&format!("in/set_{seed}.txt"), seed);
        desk.write(&format!("out/set_{}.txt", 59 - seed), schedule_text(&instance, 2));
    }
    let expected: Vec<String> =
        (0..60).map(|seed| format!("set_{seed}.txt: out/set_{}.txt", 59 - seed)).collect();
    assert_eq!(desk.pairs(&desk.scan(&[""])), expected);
}

#[test]
fn points_left_are_counted_to_the_most_telling_target() {
    let standing = |score, best_known, is_tightened| Standing {
        name: "a".into(),
        score,
        best_known,
        bound: 100,
        is_tightened,
    };
    assert_eq!(standing(Some(70), Some(80), true).target(), (100, Target::Bound));
    assert_eq!(standing(Some(70), Some(100), true).target(), (100, Target::Bound));
    assert_eq!(standing(Some(70), Some(80), false).target(), (80, Target::Published));
    assert_eq!(standing(Some(80), Some(80), false).target(), (100, Target::CrudeBound));
    let table =
        standings_table(&[standing(Some(100), None, true), standing(None, Some(80), false)]);
    let csv = table.to_csv();
    assert_eq!(
        csv.lines().skip(1).collect::<Vec<_>>(),
        ["a,100,,100,0,optimal", "a,,80,100,80,best published", "Total,100,,200,80,"]
    );
}
