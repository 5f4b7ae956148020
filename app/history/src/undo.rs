//! Takes an operation back. That is an operation too, so Redo is only the undoing of an undo.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::PathBuf;

use bookscan_files::{self as files, FileError};
use rusqlite::Connection;

use crate::changes::{self, Change, State, changes_of};
use crate::copies::{self, Checksum};
use crate::database::{HistoryError, Result, all, run};
use crate::handle::History;

/// Which way to go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// Takes back the latest operation that still stands.
    Undo,
    /// Takes back the latest undo.
    Redo,
}

/// The operation that would be taken back next.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PendingUndo {
    id: i64,
    direction: Direction,
    /// The command, or what was done in the window.
    pub label: String,
    /// When it began, in the user's zone.
    pub local_time: String,
    /// The files that would get their earlier content back.
    pub to_restore: Vec<PathBuf>,
    /// The files that would go.
    pub to_remove: Vec<PathBuf>,
}

/// What taking an operation back has done.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Undone {
    /// That of the operation.
    pub label: String,
    /// Files that have their earlier content again.
    pub restored: Vec<PathBuf>,
    /// Files that are gone.
    pub removed: Vec<PathBuf>,
    /// What was left as it is, and why: it has changed since, or its copy is gone.
    pub kept: Vec<FileError>,
    /// What could not be written. The operation then stays, to be tried again.
    pub failed: Vec<FileError>,
}

/// All that an operation did to one path.
struct Span {
    first: Change,
    /// Every state that it gave the path. After a crash, any of them may be there.
    states: Vec<State>,
}

/// The latest first, so that a folder comes after what is in it.
fn spans_of(connection: &Connection, operation: i64) -> Result<Vec<Span>> {
    let (mut spans, mut positions) = (Vec::<Span>::new(), HashMap::new());
    for change in changes_of(connection, operation)? {
        let position = *positions.entry(change.path.clone()).or_insert(spans.len());
        match spans.get_mut(position) {
            Some(span) => span.states.push(change.new),
            None => spans.push(Span { states: vec![change.new], first: change }),
        }
    }
    spans.reverse();
    Ok(spans)
}

impl History {
    /// What Undo or Redo would take back. An operation that has left everything as it was is skipped.
    pub fn pending(&self, direction: Direction) -> Result<Option<PendingUndo>> {
        // A command that is still writing counts by its latest change.
        const STANDING: &str =
            "SELECT id, label, strftime('%Y-%m-%d %H:%M', time / 1000, 'unixepoch', 'localtime')
            FROM operations WHERE is_undo = ? AND NOT is_reversed
            ORDER BY (SELECT max(id) FROM changes WHERE operation = operations.id) DESC";
        self.read(|connection| {
            let operation = |row: &rusqlite::Row| Ok((row.get(0)?, row.get(1)?, row.get(2)?));
            for (id, label, local_time) in
                all(connection, STANDING, [direction == Direction::Redo], operation)?
            {
                let mut spans = spans_of(connection, id)?;
                spans.retain(|span| span.states.last() != Some(&span.first.old));
                let files_where = |test: fn(&Span) -> bool| {
                    spans
                        .iter()
                        .rev()
                        .filter(|span| test(span))
                        .map(|span| span.first.path.clone())
                        .collect()
                };
                let to_restore = files_where(|span| matches!(span.first.old, State::File(_)));
                let to_remove = files_where(|span| {
                    span.first.old == State::Nothing && span.first.new != State::Folder
                });
                if !spans.is_empty() {
                    return Ok(Some(PendingUndo {
                        id,
                        direction,
                        label,
                        local_time,
                        to_restore,
                        to_remove,
                    }));
                }
            }
            Ok(None)
        })
    }

    /// Puts back what an operation replaced, and removes what it made. What has changed since is kept.
    pub fn take_back(&self, pending: &PendingUndo) -> Result<Undone> {
        let mut undone = Undone { label: pending.label.clone(), ..Undone::default() };
        let (mut steps, mut kept_beside) = (Vec::new(), Vec::new());
        for Span { first, states } in self.read(|connection| spans_of(connection, pending.id))? {
            kept_beside.extend(first.kept_beside.clone().map(|copy| (copy, first.path.clone())));
            match State::at(&first.path) {
                Ok(state) if state == first.old => {}
                Ok(state) if states.contains(&state) => {
                    steps.push((Change::new(first.path.clone(), state, first.old), first))
                }
                Ok(State::Nothing) => undone.kept.push(FileError::new(
                    &first.path,
                    "it has been removed since, and is not put back",
                )),
                Ok(_) => undone.kept.push(FileError::new(
                    &first.path,
                    "it has changed since, and is kept as it is",
                )),
                Err(error) => undone.kept.push(FileError::io(&first.path, "read", &error)),
            }
        }
        // The cap is applied only at the end, so that these copies push out none that is still needed.
        let reversal = self.write(|connection| {
            let id = changes::operation(
                connection,
                None,
                &pending.label,
                pending.direction == Direction::Undo,
            )?;
            for (step, _) in &steps {
                if let State::File(_) = step.old {
                    // What goes is bookscan's own writing, so one too large to copy goes all the same.
                    match copies::keep_file(connection, &step.path) {
                        Ok(_) | Err(HistoryError::Full) => {}
                        Err(error) => return Err(error),
                    }
                }
                step.put(connection, id)?;
            }
            Ok(id)
        })?;
        for (step, original) in &steps {
            // A file that was kept beside another is the only copy of it, until that one is back.
            let is_needed = |(copy, of): &(PathBuf, PathBuf)| {
                *copy == step.path && !undone.restored.contains(of)
            };
            if !kept_beside.iter().any(is_needed) {
                self.carry_out(step, original, &mut undone);
            }
        }
        self.write(|connection| {
            let is_done = undone.failed.is_empty();
            run(
                connection,
                "UPDATE operations SET is_reversed = ? WHERE id = ?",
                (is_done, pending.id),
            )?;
            copies::make_room(connection, self.cap_bytes(), Some(reversal))
        })?;
        undone.restored.reverse();
        undone.removed.reverse();
        Ok(undone)
    }

    fn carry_out(&self, step: &Change, original: &Change, undone: &mut Undone) {
        let path = &step.path;
        let outcome = match (step.old, step.new) {
            (_, State::File(sum)) => match self.earlier_content(original, &sum) {
                Ok(content) => {
                    restore(original, content).map(|()| undone.restored.push(path.clone()))
                }
                Err(cause) => {
                    return undone
                        .kept
                        .push(FileError::new(path, format!("{cause}, so it is kept as it is")));
                }
            },
            (_, State::Folder) => files::create_folder(path),
            (State::Folder, State::Nothing) => match fs::remove_dir(path) {
                Err(error) if error.kind() == ErrorKind::DirectoryNotEmpty => {
                    return undone
                        .kept
                        .push(FileError::new(path, "it holds other files now, and is kept"));
                }
                removed => removed.map_err(|error| FileError::io(path, "remove", &error)),
            },
            (_, State::Nothing) => {
                let removed =
                    fs::remove_file(path).map_err(|error| FileError::io(path, "remove", &error));
                removed.map(|()| undone.removed.push(path.clone()))
            }
        };
        undone.failed.extend(outcome.err());
    }

    fn earlier_content(&self, original: &Change, sum: &Checksum) -> Result<Box<dyn io::Read>> {
        let beside = original
            .kept_beside
            .as_deref()
            .filter(|path| State::at(path).is_ok_and(|state| state == original.old));
        if let Some(file) = beside.and_then(|path| File::open(path).ok()) {
            return Ok(Box::new(file));
        }
        let copy = self.read(|connection| copies::find(connection, sum))?;
        Ok(Box::new(io::Cursor::new(self.content(copy)?)))
    }
}

fn restore(original: &Change, mut content: impl io::Read) -> std::result::Result<(), FileError> {
    let path = &original.path;
    files::create_folder(files::folder_of(path))?;
    files::write_atomically(path, |out| io::copy(&mut content, out).map(drop))?;
    if let Some(time) = original.old_modified {
        // The content is what matters, and not every file system lets a time be set.
        File::options().write(true).open(path).and_then(|file| file.set_modified(time)).ok();
    }
    Ok(())
}
