//! Numbers as people read them.

/// Writes a whole number with thousands separators: `5,240,777`.
pub fn grouped(number: impl ToString) -> String {
    let plain = number.to_string();
    let digits = plain.trim_start_matches('-');
    let mut text = plain[..plain.len() - digits.len()].to_owned();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Writes a count with its noun: `1 library`, `1,200 libraries`.
pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = grouped(count);
    match noun.strip_suffix('y').filter(|stem| !stem.ends_with('a')) {
        _ if count == "1" || count == "-1" => format!("{count} {noun}"),
        Some(stem) => format!("{count} {stem}ies"),
        None => format!("{count} {noun}s"),
    }
}

/// Writes a change with its sign: `+1,200`, `-5` or `0`.
pub fn signed(change: i64) -> String {
    format!("{}{}", if change > 0 { "+" } else { "" }, grouped(change))
}

/// A time to wait, rounded up: `40 s`, `12 min` or `16 h 40 min`.
pub fn duration(seconds: f64) -> String {
    let seconds = seconds.ceil() as u64;
    match seconds.div_ceil(60) {
        _ if seconds < 120 => format!("{seconds} s"),
        minutes @ ..120 => format!("{minutes} min"),
        minutes => format!("{} h {} min", grouped(minutes / 60), minutes % 60),
    }
}
