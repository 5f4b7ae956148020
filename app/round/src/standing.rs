//! How far a score is from what can be had, and the table that says so for a round.

use bookscan_model::table::{Cell, Table};

/// What the points left are counted to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// A bound that a run has tightened, or that some score meets.
    Bound,
    /// The best published score.
    Published,
    /// A bound that needs no search, and may be far above the optimum.
    CrudeBound,
}

impl Target {
    /// The target in words.
    pub fn describe(self) -> &'static str {
        match self {
            Self::Bound => "bound",
            Self::Published => "best published",
            Self::CrudeBound => "crude bound",
        }
    }
}

/// One line of the scoreboard.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Standing {
    /// The instance's name.
    pub name: String,
    /// The best valid score.
    pub score: Option<u64>,
    /// The best published score.
    pub best_known: Option<u64>,
    /// No schedule scores more.
    pub bound: u64,
    /// Whether a run has tightened the bound.
    pub is_tightened: bool,
}

impl Standing {
    /// The score to aim for. A crude bound comes last, as it promises points that may not exist.
    pub fn target(&self) -> (u64, Target) {
        let is_met = self.score.max(self.best_known).is_some_and(|score| score >= self.bound);
        match self.best_known {
            _ if self.is_tightened || is_met => (self.bound, Target::Bound),
            Some(record) if self.score.unwrap_or(0) < record => (record, Target::Published),
            _ => (self.bound, Target::CrudeBound),
        }
    }

    /// How far the score is below its target.
    pub fn points_left(&self) -> u64 {
        self.target().0.saturating_sub(self.score.unwrap_or(0))
    }

    /// Whether the score meets the bound.
    pub fn is_optimal(&self) -> bool {
        self.score.is_some_and(|score| score >= self.bound)
    }
}

/// The standings and their total, for text, CSV and Markdown.
pub fn standings_table(standings: &[Standing]) -> Table {
    // The distance to a crude bound would promise points that may not exist.
    let honest = |standing: &Standing| {
        (standing.target().1 != Target::CrudeBound).then(|| standing.points_left())
    };
    let row = |standing: &Standing| {
        let target = if standing.is_optimal() { "optimal" } else { standing.target().1.describe() };
        vec![
            Cell::text(&standing.name),
            standing.score.into(),
            standing.best_known.into(),
            standing.bound.into(),
            honest(standing).into(),
            Cell::text(target),
        ]
    };
    // A sum of only some records would look like a total to beat.
    let records: Option<u64> = standings.iter().map(|standing| standing.best_known).sum();
    let total = vec![
        Cell::text("Total"),
        standings.iter().filter_map(|standing| standing.score).sum::<u64>().into(),
        records.into(),
        standings.iter().map(|standing| standing.bound).sum::<u64>().into(),
        standings.iter().filter_map(honest).sum::<u64>().into(),
        Cell::Empty,
    ];
    let headers = ["instance", "score", "best_published", "bound", "points_left", "counted_to"];
    Table::new(&headers, standings.iter().map(row).chain([total]))
}
