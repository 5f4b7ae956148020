//! What programs print by mistake: lists in their language's own way, and line ends spelled out.

/// What a program prints when it was meant to end the line. A longer one precedes its own ending.
const LINE_ENDS: [&str; 6] = ["%n", "\\r\\n", "\\n", "/n", "`n", "<br>"];
const OPENERS: [char; 3] = ['[', '(', '{'];
const CLOSERS: [char; 3] = [']', ')', '}'];

/// Stands for the middle of a list that was too long to print.
pub const ELLIPSIS: &str = "...";

/// A line cut at its first spelled-out line end.
pub struct Cut<'a> {
    pub before: &'a str,
    pub line_end: &'static str,
    pub after: &'a str,
}

/// Cuts a line that starts as data does. In words or source code, the same marks are no mistake.
pub fn cut_at_line_end(line: &str) -> Option<Cut<'_>> {
    let is_mark = |character| LINE_ENDS.iter().any(|end| end.starts_with(character));
    let is_data =
        |first: char| first.is_ascii_digit() || OPENERS.contains(&first) || is_mark(first);
    let at =
        without_quote(line.trim_start()).starts_with(is_data).then(|| line.find(is_mark))??;
    let (before, rest) = line.split_at(at);
    let line_end = LINE_ENDS.into_iter().find(|end| rest.starts_with(end))?;
    Some(Cut { before, line_end, after: &rest[line_end.len()..] })
}

/// The items of a printed list, or of one line of it, separated by spaces. It knows `[3, 4]`, `(3,)`,
/// `{3 4}`, `['3', '4']`, `List(3L, 4L)`, `array([3, 4], dtype=int32)`, `[np.int64(3)]` and R's
/// `[1] 3 4`. `None` if the line is no such list.
pub fn items_of_list(line: &str) -> Option<String> {
    if !line.contains(OPENERS) && !line.contains(CLOSERS) && !line.contains('\'') {
        return None;
    }
    let line = without_index(without_quote(line));
    let is_punctuation = |character: char| {
        OPENERS.contains(&character)
            || CLOSERS.contains(&character)
            || ",'\" \t".contains(character)
    };
    let mut items = String::new();
    for piece in line.split_inclusive(is_punctuation) {
        let word = piece.trim_end_matches(is_punctuation);
        let names_type = word.starts_with(char::is_alphabetic)
            && (piece.ends_with(OPENERS) || word.starts_with("dtype="));
        if word.starts_with(|first: char| first.is_ascii_digit() || first == '-')
            || word == ELLIPSIS
        {
            items.extend([word.trim_end_matches('L'), " "]);
        } else if !word.is_empty() && !names_type {
            return None;
        }
    }
    Some(items)
}

/// A whole file may have been printed as a string, or as bytes.
fn without_quote(line: &str) -> &str {
    ["\"", "'", "b'"].iter().find_map(|quote| line.strip_prefix(quote)).unwrap_or(line)
}

/// R starts each line of a list with the index of its first item.
fn without_index(line: &str) -> &str {
    let parts = line.trim_start().strip_prefix('[').and_then(|rest| rest.split_once("] "));
    match parts {
        Some((index, items)) if index.parse::<u32>().is_ok() && !items.trim().is_empty() => items,
        _ => line,
    }
}

/// A quick test that spares a long file a second reading.
pub fn may_be_in(text: &str) -> bool {
    let line_ends = LINE_ENDS.iter().filter_map(|end| end.chars().next());
    line_ends.chain(OPENERS).chain(['\'']).any(|mark| text.contains(mark))
}
