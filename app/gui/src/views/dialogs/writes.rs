//! Dialogs that show which files are about to change. Enter never replaces or removes one.

use std::path::{Path, PathBuf};

use bookscan_history::{Direction, Existing, PendingUndo};
use bookscan_model::counted;
use bookscan_model::table::Cell;
use egui::{Label, Ui};

use super::questions::answers_ui;
use crate::state::{Answer, Deed, FileAction, PlannedWrite, Purpose, Writes};
use crate::theme::ROW_HEIGHT;
use crate::views::scene::Scene;
use crate::widgets::table::{Heading, Rows, table_ui};

const WRITE_HEADINGS: [Heading; 4] = [
    Heading::text("File", 300.0),
    Heading::text("Will be", 90.0),
    Heading::number("Scores now", 100.0),
    Heading::number("Will score", 100.0),
];
const UNDO_HEADINGS: [Heading; 2] = [Heading::text("File", 420.0), Heading::text("Will be", 170.0)];
/// A longer list scrolls.
const VISIBLE_FILES: usize = 10;

pub fn writes_ui(ui: &mut Ui, scene: Scene, Writes { files, deed }: &Writes) -> Option<Answer> {
    let (verb, elsewhere) = match deed {
        Deed::SaveAll(_) => ("Save", Purpose::SaveAllInto),
        Deed::Restore { version, .. } => ("Restore", Purpose::RestoreInto(*version)),
    };
    let folder = common_folder(files.iter().map(|file| &file.path));
    let replaced = files.iter().filter(|file| file.existing != Existing::Nothing).count();
    ui.add(
        Label::new(format!(
            "{} will be written in {}.",
            counted(files.len(), "file"),
            folder.display()
        ))
        .wrap(),
    );
    ui.weak(match replaced {
        0 => "Nothing is replaced.".into(),
        _ => format!(
            "{} replaced. The history keeps a copy, and Undo puts it back.",
            counted(replaced, "file") + if replaced == 1 { " is" } else { " are" }
        ),
    });
    list_ui(ui, &WRITE_HEADINGS, files.len(), |row| {
        let PlannedWrite { path, existing, score } = &files[row];
        let (fate, before) = match *existing {
            Existing::Nothing => ("new", Cell::Empty),
            Existing::Submission { score } => ("replaced", score.into()),
            Existing::InvalidSubmission => ("replaced", Cell::text("invalid")),
            Existing::Instance | Existing::Other => ("replaced", Cell::Empty),
        };
        vec![within(&folder, path), Cell::text(fate), before, (*score).into()]
    });
    scene.on_click(ui.link("Choose another folder…"), FileAction::Choose(elsewhere));
    match replaced {
        0 => answers_ui(ui, [(verb, Answer::Yes), ("Cancel", Answer::Cancel)]),
        _ => answers_ui(
            ui,
            [("Cancel", Answer::Cancel), (&format!("{verb} and replace"), Answer::Yes)],
        ),
    }
}

pub fn undo_ui(ui: &mut Ui, direction: Direction, pending: &PendingUndo) -> Option<Answer> {
    let PendingUndo { label, local_time, to_restore, to_remove, .. } = pending;
    let files: Vec<&PathBuf> = to_restore.iter().chain(to_remove).collect();
    let folder = common_folder(files.iter().copied());
    let (verb, deed) =
        if direction == Direction::Undo { ("Undo", "takes back") } else { ("Redo", "repeats") };
    let place = if files.is_empty() { String::new() } else { format!(", in {}", folder.display()) };
    ui.add(Label::new(format!("This {deed} {label}, of {local_time}{place}.")).wrap());
    ui.weak("A file that you have changed since is kept as it is.");
    list_ui(ui, &UNDO_HEADINGS, files.len(), |row| {
        vec![
            within(&folder, files[row]),
            Cell::text(if row < to_restore.len() { "put back as it was" } else { "removed" }),
        ]
    });
    answers_ui(ui, [("Cancel", Answer::Cancel), (verb, Answer::Yes)])
}

fn list_ui(ui: &mut Ui, headings: &[Heading], count: usize, cells: impl Fn(usize) -> Vec<Cell>) {
    ui.add_space(6.0);
    let size =
        egui::vec2(ui.available_width(), ROW_HEIGHT * (count.min(VISIBLE_FILES) as f32 + 1.5));
    ui.allocate_ui(size, |ui| {
        table_ui(ui, "files", headings, Rows { count, ..Rows::default() }, cells)
    });
}

fn common_folder<'a>(files: impl Iterator<Item = &'a PathBuf>) -> PathBuf {
    let folders = files.filter_map(|file| file.parent());
    let shared = |common: &'a Path, folder: &'a Path| {
        common.ancestors().find(|part| folder.starts_with(part)).unwrap_or(Path::new(""))
    };
    folders.reduce(shared).map(Path::to_owned).unwrap_or_default()
}

fn within(folder: &Path, file: &Path) -> Cell {
    Cell::text(&file.strip_prefix(folder).unwrap_or(file).display())
}
