//! The user's history, and the one operation that this command's writes make.

use std::sync::LazyLock;

use bookscan_history::{History, Operation};

use crate::terminal;

/// Undo names a command by this much of its line.
const LONGEST_LABEL: usize = 120;

pub static HISTORY: LazyLock<History> = LazyLock::new(|| {
    History::new(bookscan_files::home().as_deref(), |warning| {
        terminal::note(format!("warning: {warning}"))
    })
});

pub static OPERATION: LazyLock<Operation> = LazyLock::new(|| {
    let words: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.display().to_string()).collect();
    let mut line = bookscan_files::printable(&words.join(" "));
    if let Some((cut, _)) = line.char_indices().nth(LONGEST_LABEL) {
        line.replace_range(cut.., "…");
    }
    Operation::new(&HISTORY, format!("`bookscan {line}`"))
});
