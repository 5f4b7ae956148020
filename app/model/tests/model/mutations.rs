//! Valid files with random damage: no panic, and nothing is accepted that a plain reading disputes.

use std::collections::HashSet;

use bookscan_model::breakdown::Breakdown;
use bookscan_model::read::kind::classify;
use bookscan_model::read::{listed_sections, parse_instance, parse_submission};
use bookscan_model::{judge, repair};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{INSTANCE, instance};

const PIECES: [&[u8]; 24] = [
    b"",
    b" ",
    b"\n",
    b"\r",
    b"0",
    b"1",
    b"2",
    b"4",
    b"-",
    b",",
    b".",
    b"\"",
    b"x",
    b"\0",
    b"\xFF\xFE",
    b"4294967296",
    b"[",
    b"]",
    b"[1] ",
    b"{\"",
    b"'",
    b"%n",
    b"\\",
    b"\xC3\xA9(",
];

fn damaged(text: &'static str) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec((0..text.len(), 0..3usize, 0..PIECES.len()), 1..4).prop_map(
        move |splices| {
            let mut bytes = text.as_bytes().to_vec();
            for (at, length, piece) in splices {
                let at = at.min(bytes.len());
                bytes.splice(at..bytes.len().min(at + length), PIECES[piece].iter().copied());
            }
            bytes
        },
    )
}

/// The numbers of a file that is nothing but numbers and white space.
fn plain_numbers(bytes: &[u8]) -> Option<Vec<u64>> {
    str::from_utf8(bytes).ok()?.split_whitespace().map(|word| word.parse().ok()).collect()
}

/// The contest's scoring of a valid submission, straight from its numbers.
fn plain_score(numbers: &[u64]) -> u64 {
    let (instance, mut rest, mut day, mut scanned) = (instance(), &numbers[1..], 0, HashSet::new());
    while let [library, count, tail @ ..] = rest {
        day += instance.signup_days(*library as u32);
        let slots = instance.days().saturating_sub(day) * instance.books_per_day(*library as u32);
        scanned.extend(tail[..*count as usize].iter().take(slots as usize));
        rest = &tail[*count as usize..];
    }
    scanned.into_iter().map(|&book: &u64| u64::from(instance.score(book as u32))).sum()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn an_accepted_instance_is_what_its_numbers_say(bytes in damaged(INSTANCE)) {
        if let (Ok(loaded), Some(numbers)) = (parse_instance(&bytes), plain_numbers(&bytes)) {
            let instance = loaded.instance;
            let mut rest = &numbers[3 + instance.book_count()..];
            prop_assert!(instance.scores().iter().zip(&numbers[3..]).all(|(&a, &b)| u64::from(a) == b));
            for library in instance.libraries() {
                let (books, after) = rest[3..].split_at(rest[0] as usize);
                let held: HashSet<u64> = instance.books(library).iter().map(|&book| book.into()).collect();
                prop_assert_eq!(held, books.iter().copied().collect::<HashSet<_>>());
                prop_assert_eq!([instance.signup_days(library), instance.books_per_day(library)].map(u64::from), [rest[1], rest[2]]);
                rest = after;
            }
            prop_assert!(rest.is_empty());
        }
    }

    #[test]
    fn any_submission_can_be_judged_drawn_and_repaired(bytes in damaged("3\n0 4\n2 4 0 1\n1 3\n4 6 5\n2 1\n7\n")) {
        let instance = instance();
        let report = parse_submission(&instance, &bytes);
        if let (Some(score), Some(numbers)) = (report.score(), plain_numbers(&bytes)) {
            prop_assert_eq!(score, plain_score(&numbers));
        }
        prop_assert_eq!(Breakdown::new(&instance, &report.usable).score, report.usable_score);
        // The quick looks must bear it too, and agree with the judge on a valid file.
        let (_, listed) = (classify(&bytes), listed_sections(&bytes));
        if report.is_valid() && plain_numbers(&bytes).is_some() {
            prop_assert_eq!(&listed, &report.usable);
        }
        let repaired = repair(&instance, &report);
        let verdict = judge(&instance, &repaired.submission);
        prop_assert_eq!((verdict.score(), verdict.findings), (Some(repaired.score), vec![]));
        prop_assert!(repaired.score >= report.usable_score);
    }
}
