//! What a point of the timeline means, in words.

use bookscan_model::comparison::ChangeKind;
use bookscan_model::{BookId, counted, grouped, signed};

use super::overlay::Overlay;
use super::tracks::{Track, Tracks};

/// The tooltip names this many findings.
const NAMED_FINDINGS: usize = 3;

/// The book of a row at a place along the days.
pub fn book_at(tracks: &Tracks, track: &Track, x: f64) -> Option<(usize, BookId)> {
    let index = (x >= track.ready).then_some(((x - track.ready) * track.per_day) as usize)?;
    Some((index, *tracks.judged.submission().books(track.position).get(index)?))
}

/// `x` is `None` beside the picture, where only the row counts.
pub fn describe(tracks: &Tracks, overlay: &Overlay, position: usize, x: Option<f64>) -> String {
    let (row, track) = (&tracks.judged.breakdown.rows[position], tracks.track(position));
    let mut lines = vec![format!("Library {}, place {}", row.library, grouped(position + 1))];
    lines.extend(x.and_then(|x| describe_cell(tracks, &track, x)));
    lines.push(format!(
        "It signs up from day {} for {}, then ships {} in {} for {}.",
        grouped(row.signup_day),
        counted(row.signup_days(), "day"),
        counted(row.shipped, "book"),
        counted(row.slots, "slot"),
        counted(row.score, "point"),
    ));
    let changes = overlay
        .comparison
        .iter()
        .flat_map(|one| one.changes.iter().map(|change| (&one.label, change)));
    lines.extend(changes.filter(|(_, change)| change.library == row.library).map(
        |(label, change)| {
            let what = match (change.kind, change.signup_days[1]) {
                (ChangeKind::Restocked, _) => "ships other books".into(),
                (_, Some(day)) => format!("signs up from day {}", grouped(day)),
                (_, None) => "is dropped".into(),
            };
            format!("In {label} it {what} ({}).", signed(change.score))
        },
    ));
    let findings = overlay.findings.iter().filter(|finding| finding.library == Some(row.library));
    lines.extend(
        findings
            .take(NAMED_FINDINGS)
            .map(|finding| format!("Line {}: {}.", finding.line, finding.message)),
    );
    lines.join("\n")
}

fn describe_cell(tracks: &Tracks, track: &Track, x: f64) -> Option<String> {
    let (judged, day) = (tracks.judged, grouped((x + track.origin).max(0.0) as u64));
    let Some((index, book)) = book_at(tracks, track, x) else {
        return Some(match x {
            _ if x < track.signup => {
                format!("Day {day}: it waits for earlier libraries to sign up.")
            }
            _ if x < track.ready && track.ready >= track.deadline => {
                format!("Day {day}: it is signing up, too late to ship.")
            }
            _ if x < track.ready => format!("Day {day}: it is signing up."),
            _ if x < track.deadline => {
                format!("Day {day}: its slots are empty, because its list has run out.")
            }
            _ => return None,
        });
    };
    let described = format!("book {book} (score {})", grouped(judged.instance.score(book)));
    if index >= track.shipped {
        return Some(format!(
            "Day {day}: {described} would ship after the deadline, and is ignored."
        ));
    }
    let per_day = track.per_day as usize;
    let that_day = index / per_day * per_day..track.shipped.min((index / per_day + 1) * per_day);
    let points = counted(judged.shipping.earned(track.position, that_day.clone()), "point");
    let fate = match judged
        .breakdown
        .shipper(book)
        .filter(|_| judged.shipping.repeats(track.position, index..index + 1) > 0)
    {
        Some(first) => format!(", which adds nothing: library {first} ships it too"),
        None => String::new(),
    };
    Some(format!(
        "Day {day}: {} for {points}. Here: {described}{fate}.",
        counted(that_day.len(), "book")
    ))
}
