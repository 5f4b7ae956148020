//! How far a score is from what can be had, and the table that says so for a round.

use bookscan_history::{InstanceSummary, UpperBound};
use bookscan_model::table::{Cell, Table};
use bookscan_model::{gap_percent, written_gap};

/// What the points left are counted to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// A bound that a run has tightened, or that some score comes close to.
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

/// How a score stands against the bound and the record. Every page and command takes these facts from here.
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
    /// Whether the distance to the bound says something about the score, rather than about the bound.
    pub is_tightened: bool,
}

impl Standing {
    /// Of a score, which need not be the instance's best.
    pub fn new(instance: &InstanceSummary, score: Option<u64>, bound: UpperBound) -> Self {
        let bound = bound.reaching(score.unwrap_or(0));
        Self {
            name: instance.name.clone(),
            score,
            best_known: instance.best_known,
            bound: bound.value(),
            is_tightened: instance.is_tight(bound.value(), bound.reached()),
        }
    }

    /// The gap in words. There is none to a crude bound.
    pub fn describe_gap(&self) -> String {
        match self.score.unwrap_or(0) {
            _ if self.is_optimal() => "optimal".into(),
            score if self.is_tightened => {
                format!("gap {}", written_gap(gap_percent(score as f64, self.bound as f64)))
            }
            _ => "crude, so the gap is not known".into(),
        }
    }

    /// [`Standing::points_left`], unless it is counted to a crude bound and so promises points that may
    /// not exist.
    pub fn known_points_left(&self) -> Option<u64> {
        (self.target().1 != Target::CrudeBound).then(|| self.points_left())
    }

    /// The score to aim for. A crude bound comes last, as it promises points that may not exist.
    pub fn target(&self) -> (u64, Target) {
        match self.best_known {
            _ if self.is_tightened => (self.bound, Target::Bound),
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
    let row = |standing: &Standing| {
        let target = if standing.is_optimal() { "optimal" } else { standing.target().1.describe() };
        vec![
            Cell::text(&standing.name),
            standing.score.into(),
            standing.best_known.into(),
            standing.bound.into(),
            standing.known_points_left().into(),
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
        standings.iter().filter_map(Standing::known_points_left).sum::<u64>().into(),
        Cell::Empty,
    ];
    let headers = ["instance", "score", "best_published", "bound", "points_left", "counted_to"];
    Table::new(&headers, standings.iter().map(row).chain([total]))
}
