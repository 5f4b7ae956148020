//! What the scoreboard shows: a line for each instance, and the sources that have results for them.

use bookscan_figure::Colour;
use bookscan_round::{Column, Standing};

use crate::state::{Document, State};

pub struct Line<'a> {
    pub document: &'a Document,
    /// Of its best schedule.
    pub standing: Standing,
    pub change: Option<i64>,
}

/// A folder, an archive or a solver.
pub struct Source<'a> {
    pub name: String,
    pub colour: Colour,
    /// With its index among the workspace's. `None` for a solver whose first result is yet to come.
    pub column: Option<(usize, &'a Column)>,
}

impl<'a> Line<'a> {
    pub fn all(state: &'a State) -> Vec<Self> {
        let line = |document: &'a Document| Self {
            document,
            standing: document.standing(),
            change: document.latest_change(),
        };
        state.workspace.round().map(line).collect()
    }
}

impl<'a> Source<'a> {
    /// A solver that is running has, from its start, the place that its results will give it. So no
    /// column moves in mid-run.
    pub fn all(state: &'a State, lines: &[Line]) -> Vec<Self> {
        let workspace = &state.workspace;
        let source =
            |name: String, column| Self { colour: workspace.colour_of(&name), name, column };
        // A source that has results only for a sample has nothing to show.
        let has_results = |column: &Column| {
            lines.iter().any(|line| column.results.contains_key(line.document.fingerprint()))
        };
        let columns =
            workspace.columns.iter().enumerate().filter(|(_, column)| has_results(column));
        let mut sources: Vec<Self> = columns
            .map(|(index, column)| source(column.name.clone(), Some((index, column))))
            .collect();
        if let Some(name) = state.solving.as_ref().map(|solving| solving.solver.name()) {
            let listed = sources.iter().position(|other| !other.has_files() && other.name == name);
            let running = listed.map_or_else(|| source(name, None), |index| sources.remove(index));
            sources.insert(sources.iter().take_while(|other| other.has_files()).count(), running);
        }
        sources
    }

    pub fn has_files(&self) -> bool {
        self.column.is_some_and(|(_, column)| column.source.kind.has_files())
    }

    /// A first version goes without saying.
    pub fn title(&self) -> String {
        match self.column.and_then(|(_, column)| column.version.as_deref()) {
            None | Some("v1") => self.name.clone(),
            Some(version) => format!("{} {version}", self.name),
        }
    }

    pub fn description(&self) -> &str {
        self.column.map_or("It is running.", |(_, column)| &column.description)
    }

    pub fn score(&self, line: &Line) -> Option<u64> {
        self.column?.1.score(line.document.fingerprint())
    }

    pub fn total(&self, lines: &[Line]) -> u64 {
        lines.iter().filter_map(|line| self.score(line)).sum()
    }
}
