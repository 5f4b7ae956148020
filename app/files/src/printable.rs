//! Text that a terminal shows and does not obey. A file's name can hold any control character.

use std::path::Path;

/// Spells out every control character. The spelling is JSON's, so JSON keeps its meaning.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character.is_control() {
            true => shown += &format!("\\u{:04x}", u32::from(character)),
            false => shown.push(character),
        }
    }
    shown
}

/// [`printable`] for a text of several lines. Its tabs stay too.
pub fn printable_lines(text: &str) -> String {
    let line = |line: &str| line.split('\t').map(printable).collect::<Vec<_>>().join("\t");
    text.split('\n').map(line).collect::<Vec<_>>().join("\n")
}

/// A path in a message.
pub trait Printable {
    /// The path on one line, without control characters.
    fn printable(&self) -> String;
}

impl Printable for Path {
    fn printable(&self) -> String {
        printable(&self.to_string_lossy())
    }
}
