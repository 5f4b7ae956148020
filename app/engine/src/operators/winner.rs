//! Which of the paper's constructions a run would start from.

use std::cmp::Reverse;
use std::sync::Arc;

use bookscan_model::Instance;

use super::line_up;
use super::search::Search;
use crate::schedule::Tables;
use crate::task::settings::Settings;
use crate::task::{Board, Choice, Task};

/// The name of the construction that builds the best start under these settings. Of equals it is the
/// first, as in a run.
pub fn winning_construction(instance: Arc<Instance>, settings: Settings) -> Option<String> {
    let lineup = line_up(&Settings { use_plugins: false, ..settings.clone() }, &[]).ok()?;
    let board = Arc::new(Board::new(&lineup.operators));
    let task = Task { tables: Tables::new(instance), settings, start: None, lineup, board };
    let mut search = Search::new(&task, 0);
    let built = |&index: &usize| {
        (search.construct(Choice { chosen: index, fallback: index }).solution.score, Reverse(index))
    };
    let (_, Reverse(winner)) = task.lineup.paper_constructions.iter().map(built).max()?;
    Some(task.lineup.operators[winner].source.name.clone())
}
