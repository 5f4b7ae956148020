//! What can be drawn over a schedule.

use bookscan_figure::Colour;
use bookscan_model::comparison::ChangeKind;
use bookscan_model::{Finding, LibraryId};

use super::tracks::Tracks;
use crate::tasks::judged::Comparison;

#[derive(Default)]
pub struct Overlay<'a> {
    pub selected: Option<LibraryId>,
    /// Changes with each selection, so that the library is brought into sight once.
    pub selections: u64,
    /// What comes after this day is veiled.
    pub day: Option<f64>,
    pub comparison: Option<&'a Comparison>,
    pub findings: &'a [Finding],
    pub can_reorder: bool,
}

/// A row that a comparison or a finding points at.
pub struct Mark {
    /// In rows. A library that would be added lies between two.
    pub row: f64,
    pub colour: Colour,
    pub name: &'static str,
    pub is_finding: bool,
    /// The days of the signup that it would have instead.
    pub new_signup: Option<[f64; 2]>,
    /// Where its signup begins now.
    pub old_signup: Option<f64>,
}

impl Overlay<'_> {
    /// The most important come last, so that they are drawn on top.
    pub fn marks(&self, tracks: &Tracks) -> Vec<Mark> {
        let breakdown = &tracks.judged.breakdown;
        let findings = self.findings.iter().rev().filter_map(|finding| {
            let (colour, name) = (Colour::Lost, "has a finding");
            let row = breakdown.position(finding.library?)? as f64 + 0.5;
            Some(Mark { row, colour, name, is_finding: true, new_signup: None, old_signup: None })
        });
        let changes = self.comparison.into_iter().flat_map(|comparison| {
            comparison.changes.iter().rev().filter_map(move |change| {
                let colour = match change.kind {
                    ChangeKind::Added => Colour::Gained,
                    ChangeKind::Dropped => Colour::Lost,
                    ChangeKind::Moved => Colour::Order,
                    ChangeKind::Restocked => Colour::Books,
                    ChangeKind::Shifted => return None,
                };
                let [old, new] = change.signup_days;
                let days = f64::from(tracks.judged.instance.signup_days(change.library));
                let between =
                    || breakdown.rows.partition_point(|row| Some(row.signup_day) < new) as f64;
                Some(Mark {
                    row: breakdown
                        .position(change.library)
                        .map_or_else(between, |at| at as f64 + 0.5),
                    colour,
                    name: change.kind.name(),
                    is_finding: false,
                    new_signup: new
                        .filter(|_| new != old)
                        .map(|day| [day as f64, day as f64 + days]),
                    old_signup: old.map(|day| day as f64),
                })
            })
        });
        findings.chain(changes).collect()
    }
}
