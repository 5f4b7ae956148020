//! The model, tested through its public surface.

mod analysis;
mod generator;
mod instances;
mod mutations;
mod submissions;
mod tables;

use bookscan_model::Instance;
use bookscan_model::read::parse_instance;

/// Library 0 has four slots if it is first, library 1 six, and library 2 one.
const INSTANCE: &str = "8 3 5\n6 3 9 1 7 2 8 4\n5 1 1\n0 1 2 3 4\n3 2 2\n4 5 6\n2 4 1\n2 7\n";

fn instance() -> Instance {
    parse_instance(INSTANCE.as_bytes()).expect("it is sound").instance
}

/// One text, saved in each way that must make no difference.
fn spellings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let cells =
        |separator: &str, end: &str| text.replace(' ', separator).replace('\n', end).into_bytes();
    vec![
        ("byte-order mark", format!("\u{FEFF}{text}").into()),
        ("UTF-16 LE", utf16(format!("\u{FEFF}{}", text.replace('\n', "\r\n")), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(format!("\u{FEFF}{text}"), u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text.into(), u16::to_le_bytes)),
        (
            "UTF-32",
            format!("\u{FEFF}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        ),
        ("CR", cells(" ", "\r")),
        ("blank lines and tabs", cells("\t", " \n\n")),
        ("no final line end", text.trim_end().into()),
        ("semicolons", cells(";", ";;\r\n;;;\r\n")),
        ("commas", cells(",", ",,\n")),
        ("commas and spaces", cells(", ", "\n")),
        ("quotes", format!("\"{}", text.replace(' ', "\",\"").replace('\n', "\"\n\"")).into()),
        ("no-break spaces", cells("\u{A0}", "\n")),
        ("decimal zeros", cells(".0 ", ".0\n")),
        ("a title in a code page", [&b"Z\xFCrich, run 7\n"[..], text.as_bytes()].concat()),
        ("a separator hint", [b"sep=;\n".to_vec(), cells(";", "\n")].concat()),
        ("comments", cells(" ", "\n# 1 2 3\n")),
    ]
}
