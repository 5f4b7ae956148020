use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use bookscan_model::Instance;
use bookscan_round::{Hint, Opened, Scoreboard, Update, Watcher};

use crate::desk::{Desk, instance, schedule_text, score, twin};

/// It only keeps a failure from hanging.
const LONGEST_WAIT: Duration = Duration::from_secs(60);

struct Watched {
    desk: Desk,
    a: Instance,
    watcher: Watcher,
    updates: Receiver<Update>,
}

impl Watched {
    /// With `in/a.txt`, and `out/a.out` of three libraries.
    fn open(names: &[&str]) -> Self {
        let desk = Desk::new();
        let a = desk.instance("in/a.txt", 1);
        desk.write("out/a.out", schedule_text(&a, 3));
        let (sender, updates) = mpsc::channel();
        let watcher = Watcher::start(desk.history(), move |update| drop(sender.send(update)));
        watcher.open(names.iter().map(|name| desk.path(name)).collect(), Hint::None);
        let watched = Self { desk, a, watcher, updates };
        let opened = watched.next().1.unwrap();
        assert_eq!(
            (opened.instances, opened.submissions),
            ([watched.a.fingerprint()].into(), [watched.desk.path("out/a.out")].into())
        );
        watched
    }

    fn next(&self) -> (Scoreboard, Option<Opened>) {
        loop {
            if let Update::Scanned { scoreboard, opened, .. } =
                self.updates.recv_timeout(LONGEST_WAIT).unwrap()
            {
                return (scoreboard, opened);
            }
        }
    }

    /// Waits for a total, and sees no problem on the way.
    fn expect_total(&self, total: u64) -> Scoreboard {
        loop {
            let (scoreboard, _) = self.next();
            assert_eq!(scoreboard.problems, []);
            if scoreboard.total() == total {
                return scoreboard;
            }
        }
    }
}

#[test]
fn rewritten_and_added_files_show_and_an_overwritten_best_is_remembered() {
    let watched @ Watched { desk, a, .. } = &Watched::open(&[""]);
    desk.write("out/a.out", schedule_text(a, 2));
    let remembered = watched.expect_total(score(a, 2)).rows.remove(0).remembered.unwrap();
    assert_eq!((remembered.score, &*remembered.label), (score(a, 3), "a.out"));
    desk.write("out/new/deep/other.txt", schedule_text(a, 5));
    assert_eq!(watched.expect_total(score(a, 5)).rows[0].remembered, None);
}

#[test]
fn a_single_file_is_followed_through_renames_and_a_new_folder() {
    let watched @ Watched { desk, a, .. } = &Watched::open(&["in/a.txt", "out/a.out"]);
    for libraries in [4, 5] {
        desk.write("out/part", schedule_text(a, libraries));
        fs::rename(desk.path("out/part"), desk.path("out/a.out")).unwrap();
        watched.expect_total(score(a, libraries));
    }
    for libraries in [6, 7] {
        fs::remove_dir_all(desk.path("out")).unwrap();
        desk.write("out/a.out", schedule_text(a, libraries));
        watched.expect_total(score(a, libraries));
    }
}

#[test]
fn a_half_written_file_keeps_its_verdict_until_it_has_settled() {
    let watched @ Watched { desk, a, watcher, .. } = &Watched::open(&[""]);
    let whole = schedule_text(a, 5);
    for part in [None, Some(""), Some(&whole[..whole.len() / 2])] {
        match part {
            None => fs::remove_file(desk.path("out/a.out")).unwrap(),
            Some(part) => desk.write("out/a.out", part),
        }
        // Any request brings a scan, which meets the file as it is now.
        watcher.note_saved(Vec::new());
        let (scoreboard, opened) = watched.next();
        assert_eq!((scoreboard.total(), scoreboard.problems, opened), (score(a, 3), vec![], None));
    }
    let (settled, _) = watched.next();
    assert_eq!((settled.total(), settled.problems.len()), (0, 1));
    desk.write("out/a.out", whole);
    watched.expect_total(score(a, 5));
}

#[test]
fn a_writer_that_never_rests_does_not_starve_the_others() {
    let watched @ Watched { desk, a, .. } = &Watched::open(&[""]);
    let (is_done, busy) = (AtomicBool::new(false), schedule_text(a, 3));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let began = std::time::Instant::now();
            while !is_done.load(Ordering::Relaxed) && began.elapsed() < 2 * LONGEST_WAIT {
                desk.write("out/a.out", &busy);
                std::thread::sleep(Duration::from_millis(2));
            }
        });
        desk.write("out/other.out", schedule_text(a, 6));
        watched.expect_total(score(a, 6));
        is_done.store(true, Ordering::Relaxed);
    });
}

#[test]
fn what_is_forgotten_stays_out_until_it_is_opened_again() {
    let watched @ Watched { desk, a, watcher, .. } = &Watched::open(&[""]);
    watcher.forget_instance(a.fingerprint());
    assert_eq!(watched.next().0, Scoreboard::default());
    watcher.open(vec![desk.path("in/a.txt")], Hint::None);
    assert_eq!(watched.next().0.total(), score(a, 3));
    watcher.forget_file(desk.path("out/a.out"));
    watcher.reload();
    assert_eq!([watched.next().0.total(), watched.next().0.total()], [0, 0]);
    watcher.open(vec![desk.path("out")], Hint::None);
    assert_eq!(watched.next().0.total(), score(a, 3));
    watcher.forget_all();
    assert_eq!(watched.next().0, Scoreboard::default());
}

#[test]
fn a_saved_file_stays_with_the_generated_instance_that_it_was_written_for() {
    let watched @ Watched { desk, a, watcher, .. } = &Watched::open(&["in", "out"]);
    let generated =
        bookscan_model::read::parse_instance(twin(&instance(1), 90).as_bytes()).unwrap().instance;
    let fingerprint = generated.fingerprint();
    watcher.add_generated("Generated".into(), Arc::new(generated));
    assert_eq!(watched.next().1.unwrap().instances, [fingerprint.clone()].into());
    desk.write("elsewhere/a.txt", schedule_text(a, 2));
    watcher.note_saved(vec![(desk.path("elsewhere/a.txt"), fingerprint)]);
    assert_eq!(desk.pairs(&watched.next().0), ["a.txt: out/a.out", "Generated: elsewhere/a.txt"]);
}

#[test]
fn a_replaced_parent_folder_is_followed() {
    let watched = Watched::open(&["in", "out"]);
    let (desk, a) = (&watched.desk, &watched.a);
    desk.write("project/deep/out/a.out", schedule_text(a, 4));
    watched.watcher.open(vec![desk.path("project/deep/out")], Hint::None);
    watched.expect_total(score(a, 4));
    for (libraries, is_moved) in [(5, true), (7, false)] {
        match is_moved {
            true => fs::rename(desk.path("project"), desk.path("elsewhere")).unwrap(),
            false => fs::remove_dir_all(desk.path("project")).unwrap(),
        }
        for libraries in [libraries, libraries + 1] {
            desk.write("project/deep/out/a.out", schedule_text(a, libraries));
            // The folder may be reported missing in between.
            while watched.next().0.total() != score(a, libraries) {}
        }
    }
}
