use bookscan_round::{Outputs, Row};

use crate::desk::{Desk, instance, schedule_text, summary, twin};

fn paths(desk: &Desk, folder: Option<&str>) -> Vec<String> {
    let rows = desk.scan(&[""]).rows;
    let mut outputs = Outputs::new(&rows, folder.map(|name| desk.path(name)).as_deref());
    rows.iter().map(|row| desk.name(&outputs.path_for(row).unwrap())).collect()
}

#[test]
fn new_names_follow_those_that_are_there() {
    for (existing, for_c, for_e) in [
        ("E.sol", "C.sol", "E.sol"),
        ("partEResult.txt", "partCResult.txt", "partEResult.txt"),
        ("e.txt", "c.txt", "e.txt"),
        ("e_so_many_books.txt.out", "c_incunabula.txt.out", "e_so_many_books.txt.out"),
        ("e.txt.old", "c.txt", "e.txt"),
        ("e_5240428.txt", "c_incunabula.out", "e_so_many_books.out"),
        ("e_28.out", "c_incunabula.out", "e_so_many_books.out"),
        ("e_v2.txt", "c_incunabula.out", "e_so_many_books.out"),
        ("e-2020-02-20.txt", "c_incunabula.out", "e_so_many_books.out"),
        ("e_so_many_books_final.txt", "c_incunabula.out", "e_so_many_books.out"),
        ("e_greedy.txt", "c_incunabula.out", "e_so_many_books.out"),
        ("e (1).txt", "c_incunabula.out", "e_so_many_books.out"),
        ("attempt", "c_incunabula.out", "e_so_many_books.out"),
    ] {
        let desk = Desk::new();
        desk.instance("in/c_incunabula.txt", 1);
        let e = desk.instance("in/e_so_many_books.txt", 2);
        desk.write(&format!("mine/{existing}"), schedule_text(&e, 2));
        assert_eq!(paths(&desk, None), [for_c, for_e].map(|name| format!("mine/{name}")));
        assert_eq!(paths(&desk, Some("new")), ["new/c_incunabula.out", "new/e_so_many_books.out"]);
    }
}

#[test]
fn a_name_that_another_file_has_is_not_used() {
    let desk = Desk::new();
    let a = desk.instance("a.txt", 1);
    desk.instance("b.txt", 2);
    desk.write("out/a.txt", schedule_text(&a, 2));
    desk.write("out/b.txt", schedule_text(&a, 3));
    desk.write("out/b.out", b"\x7FELF\0\0\0");
    assert_eq!(paths(&desk, None), ["out/a.txt", "out/b.sol"]);
}

#[test]
fn twins_of_one_name_find_their_files_again() {
    let (desk, base) = (Desk::new(), instance(1));
    desk.write("spring/a.txt", twin(&base, 90));
    desk.write("autumn/a.txt", twin(&base, 91));
    let first = paths(&desk, Some("out"));
    first.iter().for_each(|name| desk.write(name, schedule_text(&base, 2)));
    assert_eq!((paths(&desk, Some("out")), desk.scan(&[""]).problems), (first, vec![]));
}

#[test]
fn without_submissions_the_folder_is_beside_or_inside_that_of_the_instances() {
    for (instance, expected) in
        [("Input/a.txt", "output/a.out"), ("round/a.txt", "round/output/a.out")]
    {
        let desk = Desk::new();
        desk.instance(instance, 1);
        assert_eq!(paths(&desk, None), [expected]);
    }
    let rows = [Row::new(summary(&instance(1)), vec![])];
    assert_eq!(Outputs::new(&rows, None).path_for(&rows[0]), None);
}

#[test]
fn earlier_versions_and_other_variants_are_not_written_over() {
    for (instance_name, existing, expected) in [
        ("a.txt", "output/v1/a.out", "output/a.out"),
        ("a.txt", "output/old/a.out", "output/a.out"),
        ("days4.txt", "output/days9.out", "output/days4.out"),
        ("f_060x.txt", "output/f.out", "output/f_060x.out"),
    ] {
        let desk = Desk::new();
        let a = desk.instance(&format!("input/{instance_name}"), 1);
        desk.write(existing, schedule_text(&a, 2));
        assert_eq!([paths(&desk, Some("output")), paths(&desk, None)], [[expected], [expected]]);
    }
}

#[cfg(unix)]
#[test]
fn a_link_to_a_record_is_not_written_through() {
    let desk = Desk::new();
    let a = desk.instance("input/a.txt", 1);
    desk.write("output/a_28.out", schedule_text(&a, 2));
    std::os::unix::fs::symlink("a_28.out", desk.path("output/a.out")).unwrap();
    assert_eq!(paths(&desk, Some("output")), ["output/a.sol"]);
}
