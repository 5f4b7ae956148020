use bookscan_history::{Direction, Operation, WhenWorse};

use crate::desk::{Desk, instance, schedule};

#[test]
fn undo_and_redo_walk_through_operations_and_restore_times() {
    let desk = Desk::new();
    desk.write("a", b"\0\xFFanything");
    let modified = || desk.path("a").metadata().unwrap().modified().unwrap();
    let at_first = modified();
    let first = desk.operation();
    first.write_bytes(&desk.path("a"), "one").unwrap();
    first.create_folder(&desk.path("new/deep")).unwrap();
    ["draft", "final"]
        .iter()
        .for_each(|text| first.write_bytes(&desk.path("new/deep/b"), text).unwrap());
    desk.operation().write_bytes(&desk.path("a"), "two").unwrap();

    desk.take_back(Direction::Undo).unwrap();
    assert_eq!(desk.read("a").unwrap(), b"one");
    desk.take_back(Direction::Undo).unwrap();
    assert_eq!((desk.read("a").unwrap(), modified()), (b"\0\xFFanything".into(), at_first));
    assert!(!desk.path("new").exists() && desk.take_back(Direction::Undo).is_none());
    while desk.take_back(Direction::Redo).is_some() {}
    assert_eq!(
        [desk.read("a").unwrap(), desk.read("new/deep/b").unwrap()],
        [&b"two"[..], b"final"]
    );
}

#[test]
fn what_the_user_has_changed_since_is_kept_and_its_old_content_stays_reachable() {
    let desk = Desk::new();
    desk.write("a", "old");
    let operation = desk.operation();
    operation.create_folder(&desk.path("new")).unwrap();
    ["a", "new/b", "new/c"]
        .iter()
        .for_each(|name| operation.write_bytes(&desk.path(name), "ours").unwrap());
    ["a", "new/b"].iter().for_each(|name| desk.write(name, "edited"));
    let undone = desk.take_back(Direction::Undo).unwrap();
    assert_eq!((undone.kept.len(), undone.removed.len()), (3, 1));
    assert_eq!(["a", "new/b"].map(|name| desk.read(name).unwrap()), [b"edited"; 2]);
    let replaced = desk.history().replaced_files().unwrap().remove(0);
    assert_eq!(desk.history().content(Some(replaced.copy)).unwrap(), b"old");
}

#[test]
fn a_save_judges_both_sides() {
    let desk = Desk::new();
    let save = |libraries, when_worse| {
        desk.operation().save(&instance(), &schedule(libraries), &desk.path("a.out"), when_worse)
    };
    let is_written =
        [3, 2, 3, 4].map(|libraries| save(libraries, WhenWorse::LeaveAlone).unwrap().is_written);
    assert_eq!(is_written, [true, false, false, true]);
    assert_eq!(
        save(1, WhenWorse::KeepBeside).unwrap().better_copy,
        Some((desk.path("a.out.best"), 40))
    );
    assert!(save(21, WhenWorse::KeepBeside).unwrap_err().cause.contains("invalid"));
    desk.write("a.out", "2 1 5\n1 2\n2 1 1\n0 1\n");
    assert!(save(3, WhenWorse::KeepBeside).unwrap_err().cause.contains("holds an instance"));
}

#[test]
fn the_cap_drops_the_oldest_copies_and_never_a_best_result() {
    const CAP: u64 = 1_000_000;
    let desk = Desk::new();
    desk.offer(5);
    let history = desk.history().with_cap(CAP);
    let content = |generation: u8| vec![generation; 300_000];
    for generation in 0..8 {
        Operation::new(&history, "a test")
            .write_bytes(&desk.path("a"), content(generation))
            .unwrap();
        assert!(history.bytes() <= CAP);
    }
    let kept = history.replaced_files().unwrap();
    assert_eq!(
        kept.iter().map(|file| history.content(Some(file.copy)).unwrap()[0]).collect::<Vec<_>>(),
        [5, 6]
    );
    assert_eq!((desk.recalled(), desk.warnings()), (Some(50), String::new()));
    let outcomes = [(); 3].map(|()| desk.take_back(Direction::Undo).unwrap().kept.len());
    assert_eq!((outcomes, desk.read("a").unwrap()), ([0, 0, 1], content(5)));
}
