//! The user's history, and the one operation that this command's writes make.

use std::sync::LazyLock;

use bookscan_engine::command::shell_line;
use bookscan_history::{History, InstanceSummary, Operation, UpperBound};

use crate::terminal;

pub static HISTORY: LazyLock<History> = LazyLock::new(|| {
    History::new(bookscan_files::home().as_deref(), |warning| {
        terminal::note(format!("warning: {warning}"))
    })
});

pub static OPERATION: LazyLock<Operation> = LazyLock::new(|| {
    let words: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.display().to_string()).collect();
    Operation::new(
        &HISTORY,
        format!("`bookscan {}`", bookscan_files::printable(&shell_line(&words))),
    )
});

/// What the history knows to limit an instance's score, given that some schedule reaches `reached`.
pub fn known_bound(instance: &InstanceSummary, reached: u64) -> UpperBound {
    let known = HISTORY.best_known(&[&instance.fingerprint]).pop().unwrap_or_default();
    UpperBound::crude(instance.crude_bound)
        .reaching(reached.max(known.score().unwrap_or(0)))
        .tightened(known.bound)
}
