use bookscan_history::{Operation, WhenWorse};
use bookscan_round::versions::{self, Comparison, plan_restoring};
use bookscan_round::{Hint, Scanner, Scoreboard};

use crate::desk::{Desk, schedule, schedule_text, score, summary};

fn totals(scoreboard: &Scoreboard) -> Vec<(String, u64)> {
    let fingerprints = || scoreboard.rows.iter().map(|row| row.instance.fingerprint.as_str());
    scoreboard
        .columns
        .iter()
        .map(|column| (column.name.clone(), column.total(fingerprints())))
        .collect()
}

fn versions(desk: &Desk) -> Vec<(String, u64)> {
    let all = versions::list(&desk.history(), None).unwrap();
    all.iter().map(|version| (version.title(), version.total())).collect()
}

#[test]
fn each_folder_has_a_column_that_tells_it_from_the_others() {
    let desk = Desk::new();
    let a = desk.instance("in/a.txt", 1);
    for (name, libraries) in [
        ("ann/out/a.out", 2),
        ("bob/out/a.out", 3),
        ("bob/out/a_2.out", 4),
        ("bob/out/v1/a.out", 1),
    ] {
        desk.write(name, schedule_text(&a, libraries));
    }
    let expected = [("ann/out", 2), ("bob/out", 4), ("out/v1", 1)];
    assert_eq!(
        totals(&desk.scan(&[""])),
        expected.map(|(name, libraries)| (name.into(), score(&a, libraries)))
    );
}

#[test]
fn a_change_makes_a_version_and_a_partial_view_does_not() {
    let desk = Desk::new();
    let (a, b) = (desk.instance("in/a.txt", 1), desk.instance("in/b.txt", 2));
    desk.write("out/a.out", schedule_text(&a, 3));
    desk.write("out/a_worse.out", schedule_text(&a, 1));
    desk.write("out/b.out", schedule_text(&b, 3));
    for view in
        [&["in/a.txt", "out"][..], &[""], &["in/b.txt", "out/b.out"], &["in", "out/a_worse.out"]]
    {
        desk.scan(view);
    }
    let first = ("out v1".to_owned(), score(&a, 3) + score(&b, 3));
    assert_eq!(versions(&desk), std::slice::from_ref(&first));

    desk.write("out/a.out", schedule_text(&a, 5));
    desk.write("out/b.out", schedule_text(&b, 2));
    desk.scan(&[""]);
    std::fs::remove_file(desk.path("out/b.out")).unwrap();
    desk.scan(&[""]);
    assert_eq!(
        versions(&desk),
        [first, ("out v2".into(), score(&a, 5) + score(&b, 2)), ("out v3".into(), score(&a, 5))]
    );

    let history = desk.history();
    let all = versions::list(&history, None).unwrap();
    let comparison = Comparison::new(&all[0], &all[1]);
    assert_eq!(comparison.worst_fall(), Some(("b.txt", score(&b, 3) - score(&b, 2))));
    assert_eq!(comparison.gain(), Some(all[1].total() as i64 - all[0].total() as i64));
    let operation = Operation::new(&history, "restore");
    plan_restoring(&all[0], None)
        .unwrap()
        .iter()
        .for_each(|one| one.carry_out(&history, &operation).unwrap());
    assert_eq!(
        [desk.read("out/a.out"), desk.read("out/b.out")],
        [schedule_text(&a, 3), schedule_text(&b, 3)]
    );
    assert_eq!(totals(&desk.scan(&[""])), [("out".into(), all[0].total())]);
}

#[test]
fn a_burst_of_changes_is_one_version_until_a_file_is_written_again() {
    let desk = Desk::new();
    let (a, b) = (desk.instance("in/a.txt", 1), desk.instance("in/b.txt", 2));
    desk.write("out/a.out", schedule_text(&a, 1));
    desk.write("out/b.out", schedule_text(&b, 1));
    let mut scanner = Scanner::new(desk.history());
    scanner.open(&[desk.path("")], &Hint::None);
    scanner.scan(&mut |_, _| ());
    for (name, text) in
        [("a", schedule_text(&a, 4)), ("b", schedule_text(&b, 4)), ("a", schedule_text(&a, 2))]
    {
        desk.write(&format!("out/{name}.out"), text);
        scanner.scan(&mut |_, _| ());
    }
    let expected = [(1, 1), (4, 4), (2, 4)].map(|(of_a, of_b)| score(&a, of_a) + score(&b, of_b));
    assert_eq!(versions(&desk).iter().map(|(_, total)| *total).collect::<Vec<_>>(), expected);
}

#[test]
fn a_first_run_that_is_seen_file_by_file_is_one_version() {
    let desk = Desk::new();
    let (a, b) = (desk.instance("in/a.txt", 1), desk.instance("in/b.txt", 2));
    let mut scanner = Scanner::new(desk.history());
    scanner.open(&[desk.path("")], &Hint::None);
    for (name, instance) in [("out/a.out", &a), ("out/b.out", &b)] {
        desk.write(name, schedule_text(instance, 2));
        scanner.scan(&mut |_, _| ());
    }
    assert_eq!(versions(&desk), [("out v1".into(), score(&a, 2) + score(&b, 2))]);
}

#[test]
fn the_files_of_one_command_are_one_version_whoever_sees_them() {
    let desk = Desk::new();
    let (a, b) = (desk.instance("in/a.txt", 1), desk.instance("in/b.txt", 2));
    std::fs::create_dir(desk.path("out")).unwrap();
    for libraries in [2, 4] {
        let operation = Operation::new(&desk.history(), "solve");
        for (instance, name) in [(&a, "out/a.out"), (&b, "out/b.out")] {
            let (schedule, path) = (schedule(instance, libraries), desk.path(name));
            operation.save(instance, &schedule, &path, WhenWorse::LeaveAlone).unwrap();
            desk.scan(&[""]);
        }
    }
    let totals: Vec<u64> = versions(&desk).iter().map(|(_, total)| *total).collect();
    assert_eq!(totals, [2, 4].map(|libraries| score(&a, libraries) + score(&b, libraries)));
}

#[test]
fn an_experiments_runs_count_as_submissions_but_not_as_a_source() {
    let desk = Desk::new();
    let a = desk.instance("in/a.txt", 1);
    desk.write("study/experiment.json", "{}");
    desk.write("study/runs/1-a-1-ils-seed1.txt", schedule_text(&a, 3));
    let scoreboard = desk.scan(&[""]);
    assert_eq!(scoreboard.rows[0].best().map(|file| file.score), Some(score(&a, 3)));
    assert_eq!((totals(&scoreboard), versions(&desk)), (vec![], vec![]));
}

#[test]
fn the_users_own_total_stays_when_bookscan_writes_into_their_folder() {
    let desk = Desk::new();
    let (a, b) = (desk.instance("in/a.txt", 1), desk.instance("in/b.txt", 2));
    desk.write("out/a.out", schedule_text(&a, 2));
    desk.scan(&[""]);
    let operation = Operation::new(&desk.history(), "solve");
    for (instance, name) in [(&a, "out/a.out"), (&b, "out/b.out")] {
        operation
            .save(instance, &schedule(instance, 9), &desk.path(name), WhenWorse::LeaveAlone)
            .unwrap();
    }
    let ours = score(&a, 9) + score(&b, 9);
    assert_eq!(
        totals(&desk.scan(&[""])),
        [("out (yours)".into(), score(&a, 2)), ("out".into(), ours)]
    );
    desk.write("out/a.out", schedule_text(&a, 3));
    assert_eq!(totals(&desk.scan(&[""]))[0], ("out (yours)".into(), score(&a, 3)));
}

#[test]
fn a_row_shows_the_remembered_schedule_and_bound_only_while_no_file_beats_them() {
    let desk = Desk::new();
    let a = desk.instance("a.txt", 1);
    desk.history().offer(&summary(&a), &schedule(&a, 4), score(&a, 4), "a run");
    desk.history().tighten(&summary(&a), score(&a, 5));
    let row = desk.scan(&[""]).rows.remove(0);
    assert_eq!(
        (row.remembered.unwrap().score, row.bound.proved()),
        (score(&a, 4), Some(score(&a, 5)))
    );
    desk.write("a.out", schedule_text(&a, 6));
    let row = desk.scan(&[""]).rows.remove(0);
    assert_eq!((row.remembered, row.bound.proved()), (None, None));
}
