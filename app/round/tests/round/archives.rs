use std::io::{Cursor, Write};

use bookscan_files as files;
use bookscan_history::is_instance_file;
use bookscan_model::read::read_data;
use bookscan_round::{Outputs, ProblemKind};
use flate2::write::GzEncoder;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::desk::{Desk, instance, instance_text, schedule_text, score};

fn zipped(members: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn gzipped(text: &str) -> Vec<u8> {
    let mut gzip = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    gzip.finish().unwrap()
}

#[test]
fn a_zip_is_read_like_a_folder_and_never_written() {
    let (desk, a) = (Desk::new(), instance(1));
    let (input, output) = (instance_text(&a), schedule_text(&a, 3));
    let members = [
        ("input/a.txt", &*input),
        ("output\\a.txt", &output),
        ("__MACOSX/a.txt", &output),
        ("main.c", "int x;"),
    ];
    desk.write("round.zip", zipped(&members));
    let scoreboard = desk.scan(&["round.zip"]);
    assert_eq!(desk.pairs(&scoreboard), ["a.txt: round.zip/output/a.txt"]);
    assert_eq!((scoreboard.total(), scoreboard.problems.len()), (score(&a, 3), 0));
    assert_eq!(desk.pairs(&desk.scan(&["round.zip/input"])), ["a.txt:"]);

    assert_eq!(files::read(&desk.path("round.zip/input/a.txt")).unwrap(), input.as_bytes());
    assert!(files::read(&desk.path("round.zip")).unwrap_err().cause.contains("name one"));
    assert!(files::read(&desk.path("round.zip/b.txt")).unwrap_err().cause.contains("no such file"));
    assert!(is_instance_file(&desk.path("round.zip")));
    let path = Outputs::new(&scoreboard.rows, None).path_for(&scoreboard.rows[0]);
    assert_eq!(path, Some(desk.path("output/a.out")));
}

#[test]
fn gzip_and_a_zip_of_one_data_file_stand_for_their_content() {
    let (desk, a) = (Desk::new(), instance(1));
    desk.write("a.txt.gz", gzipped(&instance_text(&a)));
    desk.write("entry.zip", zipped(&[("a.out", &schedule_text(&a, 2)), ("notes.txt", "Ours")]));
    assert_eq!(read_data(&desk.path("entry.zip")).unwrap(), schedule_text(&a, 2).as_bytes());
    let scoreboard = desk.scan(&[""]);
    assert_eq!((scoreboard.total(), scoreboard.rows[0].instance.stem()), (score(&a, 2), "a"));
}

#[test]
fn archives_that_are_cut_short_are_listed() {
    let (desk, text) = (Desk::new(), instance_text(&instance(1)));
    desk.write("a.txt.gz", &gzipped(&text)[..900]);
    desk.write("b.zip", &zipped(&[("b.txt", &text)])[..900]);
    let expected = ["a.txt.gz", "b.zip"].map(|name| (name.into(), ProblemKind::Unreadable));
    assert_eq!(desk.problems(&desk.scan(&[""])), expected);
}

#[test]
fn one_unreadable_member_does_not_refuse_the_rest() {
    const METHOD_IN_DIRECTORY: usize = 10;
    const DEFLATE_64: u8 = 9;
    let (desk, a) = (Desk::new(), instance(1));
    let (input, output) = (instance_text(&a), schedule_text(&a, 3));
    let mut bytes = zipped(&[
        ("damaged.out", &output),
        ("a.txt", &input),
        ("a.out", &output),
        ("big.out", &output),
    ]);
    bytes[60..70].fill(0xFF);
    let last_entry = bytes.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
    bytes[last_entry + METHOD_IN_DIRECTORY] = DEFLATE_64;
    desk.write("round.zip", bytes);
    let scoreboard = desk.scan(&["round.zip"]);
    assert_eq!(scoreboard.total(), score(&a, 3));
    let expected = ["round.zip/big.out", "round.zip/damaged.out"]
        .map(|name| (name.into(), ProblemKind::Unreadable));
    assert_eq!(desk.problems(&scoreboard), expected);
    assert!(scoreboard.problems[0].message.contains("Deflate64"), "{:?}", scoreboard.problems);
}

#[test]
fn a_tar_is_read_like_a_folder_and_padding_after_gzip_is_ignored() {
    let (desk, a) = (Desk::new(), instance(1));
    let mut tar = tar::Builder::new(GzEncoder::new(Vec::new(), flate2::Compression::fast()));
    for (name, text) in [("./in/a.txt", instance_text(&a)), ("out/a.out", schedule_text(&a, 3))] {
        let mut header = tar::Header::new_gnu();
        header.set_size(text.len() as u64);
        tar.append_data(&mut header, name, text.as_bytes()).unwrap();
    }
    desk.write("round.tar.gz", tar.into_inner().unwrap().finish().unwrap());
    let text = schedule_text(&a, 4);
    desk.write("a.out.gz", [gzipped(&text[..9]), gzipped(&text[9..]), vec![0; 512]].concat());
    let scoreboard = desk.scan(&[""]);
    assert_eq!(desk.pairs(&scoreboard), ["a.txt: a.out.gz round.tar.gz/out/a.out"]);
    assert_eq!((scoreboard.total(), scoreboard.problems.len()), (score(&a, 4), 0));
}
