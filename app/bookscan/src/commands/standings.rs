//! Reads a round and prints its scoreboard, for `score` and for `solve` on a folder.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use bookscan_experiment::table::{Cell, Table};
use bookscan_model::grouped;
use bookscan_round::{Hint, Problem, ProblemKind, Row, Scanner, Scoreboard, standings_table};
use serde_json::{Value, json};

use crate::terminal;

/// Opens paths and scores all that is open, with a progress bar.
pub fn scan(scanner: &mut Scanner, paths: &[PathBuf]) -> Scoreboard {
    let bar = terminal::progress_bar(0).with_message("reading");
    scanner.open(paths, &Hint::None);
    let scoreboard = scanner.scan(&mut |done, total| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    });
    bar.finish_and_clear();
    scoreboard
}

/// Fails if one of the named paths cannot be read, or there is no instance.
pub fn ensure_usable(scoreboard: &Scoreboard, named: &[PathBuf]) -> Result<()> {
    let is_fatal = |problem: &&Problem| {
        problem.kind == ProblemKind::Unreadable && named.contains(&problem.file)
    };
    if let Some(problem) = scoreboard.problems.iter().find(is_fatal) {
        bail!("{}: {}", problem.file.display(), problem.message);
    }
    if scoreboard.rows.is_empty() {
        note_problems(scoreboard);
        let named: Vec<String> = named.iter().map(|path| path.display().to_string()).collect();
        bail!("no instance was found in {}", named.join(", "));
    }
    Ok(())
}

pub fn table(scoreboard: &Scoreboard) -> Table {
    standings_table(&scoreboard.rows.iter().map(Row::standing).collect::<Vec<_>>())
}

/// The table for a terminal, with each row's best file.
pub fn as_text(scoreboard: &Scoreboard) -> String {
    let mut table = table(scoreboard);
    table.headers.push("submission".into());
    let files =
        scoreboard.rows.iter().map(|row| row.best().map_or("none".into(), |file| text(&file.path)));
    for (cells, file) in table.rows.iter_mut().zip(files.chain([String::new()])) {
        cells.push(Cell::Text(file));
    }
    table.to_text().lines().map(|line| format!("{}\n", line.trim_end())).collect()
}

pub fn as_json(scoreboard: &Scoreboard) -> Value {
    let instance = |row: &Row| {
        let standing = row.standing();
        json!({
            "instance": row.instance.path.as_deref().map(text),
            "submission": row.best().map(|file| text(&file.path)),
            "score": standing.score,
            "upper_bound": standing.bound,
            "best_known": standing.best_known,
            "optimal": standing.is_optimal(),
            "points_left": standing.points_left(),
            "remembered": row.remembered.as_ref().map(|remembered| remembered.score),
            "fingerprint": row.instance.fingerprint,
        })
    };
    let problem =
        |problem: &Problem| json!({ "file": text(&problem.file), "message": problem.message });
    json!({
        "total": scoreboard.total(),
        "instances": scoreboard.rows.iter().map(instance).collect::<Vec<_>>(),
        "problems": scoreboard.problems.iter().map(problem).collect::<Vec<_>>(),
    })
}

pub fn note_problems(scoreboard: &Scoreboard) {
    for Problem { file, kind, message } in &scoreboard.problems {
        let verdict = if *kind == ProblemKind::InvalidSubmission { "invalid" } else { "warning" };
        terminal::note(format!("{verdict}: {}: {message}", file.display()));
    }
}

pub fn note_remembered(scoreboard: &Scoreboard) {
    let mut better =
        scoreboard.rows.iter().filter_map(|row| Some((row, row.remembered.as_ref()?))).peekable();
    if better.peek().is_some() {
        terminal::note(
            "note: bookscan remembers better schedules, which `solve FOLDER -o FOLDER` writes:",
        );
    }
    for (row, remembered) in better {
        terminal::note(format!(
            "  {}: {} ({})",
            row.instance.name,
            grouped(remembered.score),
            remembered.label
        ));
    }
}

fn text(path: &Path) -> String {
    path.display().to_string()
}
