use crate::desk::{Desk, schedule, summary};

#[test]
fn a_bound_only_tightens_and_falls_to_a_schedule_that_beats_it() {
    let desk = Desk::new();
    desk.offer(3);
    [u64::MAX, 60, 50, 70, 20]
        .into_iter()
        .for_each(|bound| desk.history().tighten(&summary(), bound));
    let stored = desk.history().stored().unwrap().remove(0);
    assert_eq!(
        (stored.bound, stored.proved_by.as_deref()),
        (Some(50), Some(env!("CARGO_PKG_VERSION")))
    );
    desk.offer(6);
    assert_eq!(desk.history().stored().unwrap()[0].bound, None);
}

#[test]
fn no_stored_score_is_trusted() {
    let desk = Desk::new();
    desk.history().offer(&summary(), &schedule(3), 9_999, "a boast");
    assert_eq!((desk.recalled(), desk.history().stored().unwrap()[0].score), (Some(30), 30));
}

#[test]
fn several_writers_only_ever_improve_it() {
    let desk = Desk::new();
    std::thread::scope(|scope| {
        for first in 1..=3 {
            let desk = &desk;
            scope.spawn(move || {
                for libraries in (first..=20).step_by(3) {
                    desk.offer(libraries);
                    assert!(
                        desk.recalled() >= Some(u64::from(10 * libraries)),
                        "{}",
                        desk.warnings()
                    );
                }
            });
        }
    });
    assert_eq!((desk.recalled(), desk.warnings()), (Some(200), String::new()));
}

#[test]
fn the_old_store_is_imported_also_where_its_record_is_lost_and_again_when_it_changes() {
    let (desk, fingerprint) = (Desk::new(), summary().fingerprint);
    let schedule_file = format!("home/best/{fingerprint}.txt");
    desk.write(&schedule_file, schedule(5).to_bytes());
    desk.write(&format!("home/best/{fingerprint}.ron"), "(vers");
    desk.offer(2);
    assert_eq!(desk.recalled(), Some(50));
    desk.write(&schedule_file, schedule(7).to_bytes());
    assert_eq!(desk.recalled(), Some(70));

    desk.write("home/best/notes.txt", "mine");
    desk.write("home/history/notes.txt", "mine");
    desk.write("home/best/0123456789abcdef.ron", "(version: 2, shape: Unknown([1]))");
    desk.history().forget_bests().unwrap();
    assert_eq!((desk.recalled(), desk.read(&schedule_file)), (None, None));
    for kept in ["best/notes.txt", "history/notes.txt", "best/0123456789abcdef.ron"] {
        assert!(desk.read(&format!("home/{kept}")).is_some(), "{kept}");
    }
}
