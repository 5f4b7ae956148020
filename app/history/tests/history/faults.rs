//! A history that cannot be used stops no save, and loses nothing.

use bookscan_history::{Direction, History, Operation, WhenWorse};

use crate::desk::{Desk, instance, schedule};

const FILE: &str = "home/history/history.sqlite";

/// Saves over notes and over a worse submission. Only the notes need a copy beside them.
fn save_over_both(desk: &Desk, history: &History, cause: &str) {
    desk.write("notes.out", "my notes");
    desk.write("worse.out", schedule(1).to_bytes());
    let operation = Operation::new(history, "a test");
    for name in ["notes.out", "worse.out"] {
        operation.save(&instance(), &schedule(4), &desk.path(name), WhenWorse::KeepBeside).unwrap();
        assert_eq!(desk.read(name), Some(schedule(4).to_bytes()));
    }
    assert_eq!(
        (desk.read("notes.out.replaced"), desk.read("worse.out.replaced")),
        (Some("my notes".into()), None)
    );
    let warnings = desk.warnings();
    assert!(warnings.contains("notes.out.replaced") && warnings.contains(cause), "{warnings}");
}

#[test]
fn locked() {
    let desk = Desk::new();
    desk.offer(2);
    let other = rusqlite::Connection::open(desk.path(FILE)).unwrap();
    other.execute_batch("BEGIN EXCLUSIVE").unwrap();
    save_over_both(&desk, &desk.history(), "locked");
    drop(other);
    assert_eq!(desk.recalled(), Some(20));
}

#[test]
fn unwritable() {
    let desk = Desk::new();
    desk.write("home", "a file, which even root cannot make a folder in");
    save_over_both(&desk, &desk.history(), "cannot create");
}

#[test]
fn newer() {
    let desk = Desk::new();
    desk.offer(2);
    rusqlite::Connection::open(desk.path(FILE))
        .unwrap()
        .pragma_update(None, "user_version", 99)
        .unwrap();
    let before = desk.read(FILE);
    save_over_both(&desk, &desk.history(), "newer");
    assert_eq!(desk.read(FILE), before);
}

#[test]
fn full_and_undo_then_uses_the_copy_beside_the_file() {
    let desk = Desk::new();
    save_over_both(&desk, &desk.history().with_cap(1), "no room");
    desk.take_back(Direction::Undo).unwrap();
    assert_eq!(
        (desk.read("notes.out"), desk.read("notes.out.replaced")),
        (Some("my notes".into()), None)
    );
}

#[test]
fn damaged_and_a_new_one_takes_the_copy() {
    for damaged_from in [0, 8192] {
        let desk = Desk::new();
        desk.offer(2);
        let mut bytes = desk.read(FILE).unwrap();
        bytes[damaged_from..].fill(0xAB);
        desk.write(FILE, &bytes);
        desk.write("a", "old");
        desk.operation().write_bytes(&desk.path("a"), "new").unwrap();
        assert_eq!(desk.read(&format!("{FILE}.damaged")), Some(bytes));
        desk.take_back(Direction::Undo).unwrap();
        assert_eq!(desk.read("a").unwrap(), b"old");
    }
}
