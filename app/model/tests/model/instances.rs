use bookscan_model::read::parse_instance;

use crate::{INSTANCE, instance, spellings};

#[test]
fn every_spelling_gives_the_same_instance() {
    for (name, bytes) in spellings(INSTANCE) {
        assert_eq!(parse_instance(&bytes).map(|loaded| loaded.instance), Ok(instance()), "{name}");
    }
}

#[test]
fn oddities_are_read_and_mentioned() {
    for (from, to, warning) in [
        ("8 3 5", "Trial 4\n8 3 5", "line 1: skipped as a title"),
        ("9 1 7", "9\n1 7", "line 2: a list runs over several lines"),
        ("4 5 6", "4\n5\n6", "line 6: a list runs over several lines"),
        ("3 2 2\n4 5 6", "4 2 2\n4 5 6 5", "line 6: library 1 lists book 5 twice; it is held once"),
    ] {
        let loaded = parse_instance(INSTANCE.replace(from, to).as_bytes()).unwrap();
        assert_eq!((loaded.instance, loaded.warnings), (instance(), vec![warning.to_owned()]));
    }
    let with_empty = parse_instance(b"1 2 3\n5\n0 1 1\n\n1 1 1\n0").unwrap().instance;
    assert_eq!((with_empty.books(0), with_empty.books(1)), (&[][..], &[0][..]));
}

#[test]
fn faults_are_reported_at_their_line() {
    for (from, to, line, words) in [
        ("5 1 1", "6 1 1", 4, "library 0 declares 6 books and line 4 lists 5"),
        // Swallowing the next line would make this count right.
        ("5 1 1", "8 1 1", 4, "library 0 declares 8 books and line 4 lists 5"),
        ("5 1 1", "4 1 1", 4, "declares 4 books and line 4 lists 5"),
        ("8 3 5", "11 3 5", 2, "declares 11 books and line 2 lists 8"),
        ("4 5 6", "4 5 8", 6, "book 8 does not exist (ids run 0 to 7)"),
        ("2 4 1\n2 7\n", "", 6, "ends after 2 of 3 libraries"),
        ("2 7\n", "2 7\n1 1 1\n", 9, "more follows"),
        ("6 3 9", "6 3.5 9", 2, "3.5 is not a whole number"),
        ("6 3 9", "6,3 9", 2, "6,3 is not a whole number"),
        ("6 3 9", "6 3.000 9", 2, "thousands separators"),
        ("6 3 9", "6 -3 9", 2, "cannot be negative"),
        ("6 3 9", "6 99999999999999999999999 9", 2, "over the limit"),
        ("8 3 5", "8 3 five", 1, "five is not a whole number"),
        ("8 3 5", "4000000000 3 5", 1, "over the limit of 50,000,000"),
        ("8 3 5", "50000000 5000000 5", 2, "declares 50,000,000 books"),
        ("5 1 1", "1000000000 1 1", 4, "declares 1,000,000,000 books"),
        ("8 3 5", "2", 1, "looks like a submission"),
        ("3 2 2", "3 2", 5, "three numbers"),
        (INSTANCE, "", 1, "no numbers"),
        (INSTANCE, "PK\u{3}\u{4}\0\0", 1, "not a text file"),
    ] {
        let error = parse_instance(INSTANCE.replace(from, to).as_bytes()).unwrap_err();
        assert!(error.line == line && error.cause.contains(words), "{to}: {error}");
    }
}
