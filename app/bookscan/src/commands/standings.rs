//! Reads a round and prints its scoreboard, for `score` and for `solve` on a folder.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use bookscan_files::{self as files, Printable, printable};
use bookscan_model::table::{Cell, Table};
use bookscan_model::{counted, grouped};
use bookscan_round::{
    Column, Hint, Problem, ProblemKind, Row, Scanner, Scoreboard, SubmissionFile,
    add_source_columns, describe_passed_over, standings_table,
};
use serde_json::{Value, json};

use crate::terminal;

/// With more sources than this, a terminal gets a line for each instead of a column.
const MOST_COLUMNS: usize = 8;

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

/// Fails if one of the named paths cannot be read.
pub fn ensure_readable(scoreboard: &Scoreboard, named: &[PathBuf]) -> Result<()> {
    let is_fatal = |problem: &&Problem| {
        problem.kind == ProblemKind::Unreadable && named.contains(&problem.file)
    };
    if let Some(problem) = scoreboard.problems.iter().find(is_fatal) {
        bail!("{}: {}", problem.file.printable(), problem.message);
    }
    Ok(())
}

/// [`ensure_readable`], and fails too if there is no instance.
pub fn ensure_usable(scoreboard: &Scoreboard, named: &[PathBuf]) -> Result<()> {
    ensure_readable(scoreboard, named)?;
    if scoreboard.rows.is_empty() {
        note_problems(scoreboard);
        let named: Vec<String> = named.iter().map(|path| path.printable()).collect();
        bail!("no instance was found in {}", named.join(", "));
    }
    Ok(())
}

fn fingerprints(scoreboard: &Scoreboard) -> impl Iterator<Item = &str> + Clone {
    scoreboard.rows.iter().map(|row| row.instance.fingerprint.as_str())
}

fn best_table(scoreboard: &Scoreboard) -> Table {
    standings_table(&scoreboard.rows.iter().map(Row::standing).collect::<Vec<_>>())
}

/// The best of all files, and then each source.
pub fn table(scoreboard: &Scoreboard) -> Table {
    let mut table = best_table(scoreboard);
    add_source_columns(&mut table, &scoreboard.columns, fingerprints(scoreboard));
    table
}

/// A row for every submission.
pub fn files_table(scoreboard: &Scoreboard) -> Table {
    let rows = scoreboard.rows.iter().flat_map(|row| {
        let mut files: Vec<&SubmissionFile> = row.submissions.iter().collect();
        files.sort_by_key(|file| (!file.is_valid, std::cmp::Reverse(file.score)));
        files.into_iter().map(|file| {
            let (score, verdict) =
                if file.is_valid { (file.score.into(), "valid") } else { (Cell::Empty, "invalid") };
            vec![
                Cell::text(&row.instance.name),
                score,
                Cell::text(verdict),
                Cell::Text(text(&file.path)),
            ]
        })
    });
    Table::new(&["instance", "score", "verdict", "submission"], rows)
}

/// For a terminal: each row's best file, and above that the sources side by side if there are several.
pub fn as_text(scoreboard: &Scoreboard) -> String {
    let mut best = best_table(scoreboard);
    let best_files =
        scoreboard.rows.iter().map(|row| row.best().map_or("none".into(), |file| text(&file.path)));
    best.add_column("submission", best_files.map(Cell::Text));
    let mut parts = Vec::new();
    if scoreboard.columns.len() > 1
        || scoreboard.columns.iter().any(|one| !one.source.kind.has_files())
    {
        parts.push(sources_table(scoreboard).to_text());
        best.headers[1] = "best_file".into();
    }
    parts.push(best.to_text());
    let files = scoreboard.rows.iter().flat_map(|row| &row.submissions);
    let shown: std::collections::HashSet<_> = (scoreboard.rows.iter().enumerate())
        .flat_map(|(index, row)| {
            row.submissions.iter().map(move |file| (index, files::folder_of(&file.path)))
        })
        .collect();
    if files.clone().count() > shown.len() || scoreboard.columns.len() > MOST_COLUMNS {
        parts.push(format!(
            "`score --all` lists each of the {}.",
            counted(files.count(), "submission")
        ));
    }
    parts.join("\n")
}

fn sources_table(scoreboard: &Scoreboard) -> Table {
    let (columns, instances) = (&scoreboard.columns, fingerprints(scoreboard));
    if columns.len() > MOST_COLUMNS {
        let row = |column: &Column| {
            let scored = instances.clone().filter_map(|one| column.score(one)).count() as u64;
            vec![Cell::text(&column.name), scored.into(), column.total(instances.clone()).into()]
        };
        return Table::new(&["source", "instances", "total"], columns.iter().map(row));
    }
    let names = scoreboard.rows.iter().map(|row| row.instance.name.as_str()).chain(["Total"]);
    let mut table = Table::new(&["instance"], names.map(|name| vec![Cell::text(name)]));
    add_source_columns(&mut table, columns, instances);
    table
}

pub fn as_json(scoreboard: &Scoreboard) -> Value {
    let submission = |file: &SubmissionFile| json!({ "file": text(&file.path), "score": file.is_valid.then_some(file.score) });
    let source = |column: &Column| {
        json!({
            "name": column.name,
            "total": column.total(fingerprints(scoreboard)),
            "scores": fingerprints(scoreboard).map(|one| column.score(one)).collect::<Vec<_>>(),
            "kind": column.source.kind.name(),
            "version": column.version,
        })
    };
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
            "submissions": row.submissions.iter().map(submission).collect::<Vec<_>>(),
        })
    };
    let problem =
        |problem: &Problem| json!({ "file": text(&problem.file), "message": problem.message });
    json!({
        "total": scoreboard.total(),
        "instances": scoreboard.rows.iter().map(instance).collect::<Vec<_>>(),
        "problems": scoreboard.problems.iter().map(problem).collect::<Vec<_>>(),
        "sources": scoreboard.columns.iter().map(source).collect::<Vec<_>>(),
        "passed_over": scoreboard.passed_over.iter().map(|path| text(path)).collect::<Vec<_>>(),
    })
}

pub fn note_problems(scoreboard: &Scoreboard) {
    for Problem { file, kind, message } in &scoreboard.problems {
        let verdict = if *kind == ProblemKind::InvalidSubmission { "invalid" } else { "warning" };
        terminal::note(format!("{verdict}: {}: {}", file.printable(), printable(message)));
    }
    let namesakes = scoreboard.rows.iter().filter_map(|row| row.instance.namesake_note());
    for line in namesakes.chain(describe_passed_over(&scoreboard.passed_over)) {
        terminal::note(format!("note: {}", printable(&line)));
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
            printable(&row.instance.name),
            grouped(remembered.score),
            printable(&remembered.label)
        ));
    }
}

fn text(path: &Path) -> String {
    path.to_string_lossy().into()
}
