//! What a point of the timeline means, in words.

use bookscan_model::comparison::ChangeKind;
use bookscan_model::{BookId, counted, grouped, signed};

use super::lanes::{Lane, Lanes};
use super::overlay::Overlay;

/// The tooltip names this many findings.
const NAMED_FINDINGS: usize = 3;

/// The book of a row at a place along the days.
pub fn book_at(lanes: &Lanes, lane: &Lane, x: f64) -> Option<(usize, BookId)> {
    let index = (x >= lane.ready).then_some(((x - lane.ready) * lane.per_day) as usize)?;
    Some((index, *lanes.sheet.submission().books(lane.position).get(index)?))
}

/// `x` is `None` beside the picture, where only the row counts.
pub fn describe(lanes: &Lanes, overlay: &Overlay, position: usize, x: Option<f64>) -> String {
    let (row, lane) = (&lanes.sheet.breakdown.rows[position], lanes.lane(position));
    let mut lines = vec![format!("Library {}, place {}", row.library, grouped(position + 1))];
    lines.extend(x.and_then(|x| describe_cell(lanes, &lane, x)));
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

fn describe_cell(lanes: &Lanes, lane: &Lane, x: f64) -> Option<String> {
    let (sheet, day) = (lanes.sheet, grouped((x + lane.origin).max(0.0) as u64));
    let Some((index, book)) = book_at(lanes, lane, x) else {
        return Some(match x {
            _ if x < lane.signup => {
                format!("Day {day}: it waits for earlier libraries to sign up.")
            }
            _ if x < lane.ready && lane.ready >= lane.deadline => {
                format!("Day {day}: it is signing up, too late to ship.")
            }
            _ if x < lane.ready => format!("Day {day}: it is signing up."),
            _ if x < lane.deadline => {
                format!("Day {day}: its slots are empty, because its list has run out.")
            }
            _ => return None,
        });
    };
    let described = format!("book {book} (score {})", grouped(sheet.instance.score(book)));
    if index >= lane.shipped {
        return Some(format!(
            "Day {day}: {described} would ship after the deadline, and is ignored."
        ));
    }
    let per_day = lane.per_day as usize;
    let that_day = index / per_day * per_day..lane.shipped.min((index / per_day + 1) * per_day);
    let points = counted(sheet.shipping.earned(lane.position, that_day.clone()), "point");
    let fate = match sheet
        .breakdown
        .shipper(book)
        .filter(|_| sheet.shipping.repeats(lane.position, index..index + 1) > 0)
    {
        Some(first) => format!(", which adds nothing: library {first} ships it too"),
        None => String::new(),
    };
    Some(format!(
        "Day {day}: {} for {points}. Here: {described}{fate}.",
        counted(that_day.len(), "book")
    ))
}
