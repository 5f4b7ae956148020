use std::fs::File;
use std::time::{Duration, SystemTime};

use bookscan_model::Instance;
use bookscan_round::Store;

use crate::desk::{Desk, instance, schedule, schedule_text, score, summary};

fn offer(store: &Store, instance: &Instance, libraries: u32) {
    let (submission, score) = (schedule(instance, libraries), score(instance, libraries));
    store.offer(&summary(instance), &submission, score, &format!("run {libraries}")).unwrap();
}

fn recalled(store: &Store, instance: &Instance) -> Option<u64> {
    store.recall(&summary(instance), instance).map(|remembered| remembered.score)
}

fn file(instance: &Instance, extension: &str) -> String {
    format!("home/best/{}.{extension}", instance.fingerprint())
}

#[test]
fn a_row_shows_the_stored_schedule_only_while_it_beats_the_files() {
    let desk = Desk::new();
    let a = desk.instance("a.txt", 1);
    [3, 5, 4].into_iter().for_each(|libraries| offer(&desk.store(), &a, libraries));
    let remembered = desk.scan(&[""]).rows.remove(0).remembered.unwrap();
    assert_eq!((remembered.score, &*remembered.label), (score(&a, 5), "run 5"));
    desk.write("a.out", schedule_text(&a, 5));
    assert_eq!(desk.scan(&[""]).rows[0].remembered, None);
    desk.store().clear().unwrap();
    assert_eq!((desk.store().list(), desk.store().bytes()), (vec![], 0));
}

#[test]
fn a_bound_only_tightens_and_falls_to_a_schedule_that_beats_it() {
    let desk = Desk::new();
    let (a, store) = (desk.instance("a.txt", 1), desk.store());
    offer(&store, &a, 3);
    for bound in [u64::MAX, score(&a, 6), score(&a, 5), score(&a, 7), score(&a, 2)] {
        store.tighten(&summary(&a), bound).unwrap();
    }
    assert_eq!(desk.scan(&[""]).rows[0].bound, Some(score(&a, 5)));
    desk.write("a.out", schedule_text(&a, 6));
    assert_eq!(desk.scan(&[""]).rows[0].bound, None);
    offer(&store, &a, 6);
    assert_eq!(store.list()[0].bound, None);
}

#[test]
fn the_least_recently_used_go_at_the_cap() {
    let (desk, instances) = (Desk::new(), [1, 2, 3].map(instance));
    for (age, instance) in [200, 100].into_iter().zip(&instances) {
        offer(&desk.store(), instance, 10);
        for extension in ["txt", "ron"] {
            let file = File::options().write(true).open(desk.path(&file(instance, extension)));
            file.unwrap().set_modified(SystemTime::now() - Duration::from_secs(age)).unwrap();
        }
    }
    let cap = desk.store().bytes() * 5 / 4;
    let store = Store::with_cap(&desk.path("home"), cap);
    recalled(&store, &instances[0]);
    offer(&store, &instances[2], 10);
    assert_eq!(
        instances.map(|instance| recalled(&store, &instance).is_some()),
        [true, false, true]
    );
    assert!(store.bytes() <= cap);
}

#[test]
fn a_newer_version_is_left_alone() {
    let (desk, a) = (Desk::new(), instance(1));
    desk.write(&file(&a, "ron"), "(version: 2, shape: Unknown([1]))");
    desk.write(&file(&a, "txt"), "another format");
    assert!(desk.store().offer(&summary(&a), &schedule(&a, 2), score(&a, 2), "").is_err());
    offer(&Store::with_cap(&desk.path("home"), 1), &instance(2), 2);
    assert_eq!(
        (recalled(&desk.store(), &a), desk.read(&file(&a, "txt"))),
        (None, "another format".into())
    );
}

#[test]
fn damage_is_set_aside_and_no_stored_score_is_trusted() {
    let (desk, a) = (Desk::new(), instance(1));
    let store = desk.store();
    store.offer(&summary(&a), &schedule(&a, 3), 9_999_999, "boast").unwrap();
    assert_eq!((recalled(&store, &a), store.list()[0].score), (Some(score(&a, 3)), score(&a, 3)));
    desk.write(&file(&a, "ron"), "(vers");
    assert_eq!(recalled(&store, &a), Some(score(&a, 3)));
    desk.write(&file(&a, "txt"), "2\n0 5\n1");
    assert_eq!(recalled(&store, &a), None);
    assert_eq!(
        [desk.read(&file(&a, "ron.damaged")), desk.read(&file(&a, "txt.damaged"))],
        ["(vers", "2\n0 5\n1"]
    );
    offer(&store, &a, 1);
    assert_eq!(recalled(&store, &a), Some(score(&a, 1)));
}

#[test]
fn a_crash_between_the_record_and_the_schedule_keeps_the_earlier_best() {
    let (desk, a) = (Desk::new(), instance(1));
    offer(&desk.store(), &a, 3);
    offer(&desk.store(), &a, 6);
    desk.write(&file(&a, "txt"), schedule_text(&a, 3));
    for (offered, best) in [(2, 3), (4, 4)] {
        offer(&desk.store(), &a, offered);
        assert_eq!(recalled(&desk.store(), &a), Some(score(&a, best)));
    }
}

#[test]
fn two_writers_only_ever_improve_it() {
    let (desk, a) = (Desk::new(), instance(1));
    std::thread::scope(|scope| {
        for first in [1, 2] {
            let (store, a) = (desk.store(), &a);
            scope.spawn(move || {
                for libraries in (first..=20).step_by(2) {
                    offer(&store, a, libraries);
                    assert!(recalled(&store, a) >= Some(score(a, libraries)));
                }
            });
        }
    });
    assert_eq!(recalled(&desk.store(), &a), Some(score(&a, 20)));
}
