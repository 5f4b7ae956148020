//! The foot of the scoreboard: files that do not count, and instances that are not what their names say.

use bookscan_model::counted;
use bookscan_model::table::Cell;
use bookscan_round::{Problem, ProblemKind, describe_passed_over};
use egui::{Label, Panel, RichText, Ui};

use crate::state::FileAction;
use crate::theme::ROW_HEIGHT;
use crate::views::scene::Scene;
use crate::widgets::table::{Heading, Rows, table_ui};

/// The list of problems scrolls beyond this many.
const VISIBLE_PROBLEMS: usize = 4;

pub fn notes_ui(ui: &mut Ui, scene: Scene) {
    let workspace = &scene.state.workspace;
    let namesakes: Vec<String> =
        workspace.round().filter_map(|document| document.summary.namesake_note()).collect();
    let passed_over =
        describe_passed_over(&workspace.passed_over).map(|line| format!("bookscan {line}"));
    let notes: Vec<String> = (!namesakes.is_empty())
        .then(|| namesakes.join(". "))
        .into_iter()
        .chain(passed_over)
        .collect();
    let problems = &workspace.problems[..];
    let rows =
        notes.len() + problems.len().min(VISIBLE_PROBLEMS) + usize::from(!problems.is_empty());
    if rows == 0 {
        return;
    }
    let frame = egui::Frame::NONE.inner_margin(egui::Margin { top: 6, ..egui::Margin::ZERO });
    Panel::bottom("problems")
        .frame(frame)
        .resizable(false)
        .exact_size(12.0 + ROW_HEIGHT * rows as f32)
        .show(ui, |ui| {
            notes.into_iter().for_each(|note| {
                drop(ui.add(Label::new(RichText::new(note + ".").weak()).truncate()))
            });
            if !problems.is_empty() {
                problems_ui(ui, scene, problems);
            }
        });
}

fn problems_ui(ui: &mut Ui, scene: Scene, problems: &[Problem]) {
    let title = format!("Not counted: {}", counted(problems.len(), "file"));
    let headings = [
        Heading::text(&title, 150.0),
        Heading::text(
            "Why; click an invalid submission for all its findings",
            ui.available_width() - 182.0,
        ),
    ];
    let cells =
        |row: usize| vec![Cell::Text(bookscan_files::name_of(&problems[row].file)), Cell::Empty];
    let custom = |ui: &mut Ui, row: usize, column: usize| {
        let Problem { file, message, .. } = &problems[row];
        let text = Label::new(RichText::new(message).color(ui.visuals().warn_fg_color)).truncate();
        (column == 1).then(|| ui.add(text).on_hover_text(file.display().to_string())).is_some()
    };
    let rows =
        Rows { count: problems.len(), selectable: true, custom: Some(&custom), ..Rows::default() };
    let clicked =
        table_ui(ui, "files that do not count", &headings, rows, cells).map(|row| &problems[row]);
    if let Some(problem) = clicked.filter(|problem| problem.kind == ProblemKind::InvalidSubmission)
    {
        scene.send(FileAction::Open(vec![problem.file.clone()]));
    }
}
