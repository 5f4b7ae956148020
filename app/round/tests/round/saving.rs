use bookscan_round::{Existing, inspect_target, save_improvement};

use crate::desk::{Desk, instance, schedule, schedule_text, score};

#[test]
fn only_improvements_are_written_and_each_can_be_undone() {
    let (desk, a) = (Desk::new(), instance(1));
    let path = desk.path("new/a.out");
    let save = |libraries| save_improvement(&a, &schedule(&a, libraries), &path).unwrap();
    let first = save(3).unwrap();
    assert_eq!((save(2), save(3)), (None, None));
    let second = save(4).unwrap();
    assert_eq!(inspect_target(&a, &path), Existing::Submission { score: score(&a, 4) });
    assert!(first.undo().is_err());
    second.undo().unwrap();
    assert_eq!(desk.read("new/a.out"), schedule_text(&a, 3));
    first.undo().unwrap();
    assert_eq!(inspect_target(&a, &path), Existing::Nothing);
}

#[test]
fn other_files_are_refused_and_an_invalid_submission_is_set_aside() {
    let desk = Desk::new();
    let a = desk.instance("a.txt", 1);
    desk.write("notes.txt", "my notes");
    let save = |name| save_improvement(&a, &schedule(&a, 2), &desk.path(name));
    assert!(["a.txt", "notes.txt", "a.out.gz"].map(save).iter().all(Result::is_err));
    assert!(save_improvement(&a, &schedule(&instance(2), 2), &desk.path("b.out")).is_err());
    for (invalid, copy) in [("2\n0 1\n", "a.out.invalid"), ("3\n0 1\n", "a.out.invalid-2")] {
        desk.write("a.out", invalid);
        save("a.out").unwrap();
        assert_eq!(desk.read(copy), invalid);
    }
    assert_eq!(desk.scan(&[""]).problems, []);
}
