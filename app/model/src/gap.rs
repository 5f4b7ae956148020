//! The distance from a score to a bound, a record or another score.

/// How far a score is below a reference, in percent of the reference.
pub fn gap_percent(score: f64, reference: f64) -> f64 {
    if reference > 0.0 { 100.0 * (reference - score) / reference } else { 0.0 }
}

/// How far one score is above another, in percent of the higher; negative if it is below.
pub fn lead_percent(score: f64, other: f64) -> f64 {
    if score == other { 0.0 } else { 100.0 * (score - other) / score.max(other) }
}

/// A gap in percent as it is written everywhere, with enough decimals that a small one does not look
/// like none.
pub fn written_gap(percent: f64) -> String {
    match percent {
        10.0.. => format!("{percent:.1}%"),
        0.01.. => format!("{percent:.3}%"),
        0.0001.. => format!("{percent:.4}%"),
        _ if percent > 0.0 => "under 0.0001%".into(),
        _ => "0%".into(),
    }
}
