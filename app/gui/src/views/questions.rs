//! The modal dialog for whichever question is being asked.

use bookscan_model::{counted, grouped};
use egui::{Key, Modal, TextEdit, Ui};

use crate::state::{Question, State};
use crate::widgets::primary;

/// Draws a row of buttons, the first as the main one. Returns the index of the one pressed.
fn answers_ui(ui: &mut Ui, answers: &[&str]) -> Option<usize> {
    ui.add_space(10.0);
    let row = |ui: &mut Ui| {
        let pressed = answers.iter().enumerate().map(|(index, &answer)| {
            let response = if index == 0 { ui.add(primary(answer)) } else { ui.button(answer) };
            if index == 0 && ui.memory(|memory| memory.focused().is_none()) {
                response.request_focus();
            }
            response.clicked().then_some(index)
        });
        pressed.fold(None, Option::or)
    };
    ui.horizontal(row).inner
}

/// A modal dialog with a heading. Returns what `contents` does, and whether it was asked to close.
pub fn modal_ui<R>(ui: &Ui, heading: &str, contents: impl FnOnce(&mut Ui) -> R) -> (R, bool) {
    let (id, frame) =
        (egui::Id::unique(heading), egui::Frame::popup(ui.style()).inner_margin(16.0));
    let modal = Modal::new(id)
        .area(Modal::default_area(id).accessible_name(heading))
        .frame(frame)
        .show(ui.ctx(), |ui| {
            ui.set_width(440.0);
            ui.heading(heading);
            ui.add_space(6.0);
            contents(ui)
        });
    let should_close = modal.should_close();
    (modal.inner, should_close)
}

pub fn question_ui(ui: &Ui, state: &mut State) {
    let Some(mut question) = state.questions.pop() else { return };
    let heading = match &question {
        Question::Path(request, _) => request.title,
        Question::Overwrite(..) => "Replace the file?",
        Question::Unsaved(_) => "Save before going on?",
        Question::Recover(_) => "Recover an unsaved schedule?",
    };
    let best =
        state.document.as_ref().and_then(|document| document.best_unsaved()).map(|entry| entry.id);
    let (answer, cancelled) = modal_ui(ui, heading, |ui| body_ui(ui, &mut question, state));
    match (question, answer) {
        (question, None) if !cancelled => state.questions.push(question),
        (Question::Path(request, text), Some(0)) => state.answer_with_text(request, &text),
        (Question::Overwrite(_, then), Some(0)) | (Question::Unsaved(then), Some(1)) => then(state),
        (Question::Unsaved(then), Some(0)) => match best {
            Some(best) => state.save(best, then),
            None => then(state),
        },
        (Question::Recover(recovery), Some(0)) => state.recover(recovery),
        (Question::Recover(recovery), Some(1)) => state.discard_recovery(recovery),
        _ => {}
    }
}

fn body_ui(ui: &mut Ui, question: &mut Question, state: &State) -> Option<usize> {
    match question {
        Question::Path(_, text) => {
            let field = ui
                .add(
                    TextEdit::singleline(text)
                        .desired_width(f32::INFINITY)
                        .hint_text("Type a path"),
                )
                .accessible_name("Path");
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            answers_ui(ui, &["OK", "Cancel"])
                .or(entered.then_some(0))
                .filter(|&answer| answer > 0 || !text.trim().is_empty())
        }
        Question::Overwrite(path, _) => {
            ui.label(format!("{} exists.", path.display()));
            answers_ui(ui, &["Keep it", "Replace"]).map(|answer| 1 - answer)
        }
        Question::Unsaved(_) => {
            if let Some((document, best)) =
                state.document.as_ref().and_then(|d| Some((d, d.best_unsaved()?)))
            {
                let unsaved = counted(
                    document.entries.iter().filter(|entry| entry.is_unsaved()).count(),
                    "unsaved schedule",
                );
                ui.label(format!(
                    "{unsaved} of {} will be discarded. The best is {}, which scores {}.",
                    document.name,
                    best.label,
                    grouped(best.score)
                ));
                if document.is_running() {
                    ui.label("The run in progress will be stopped.");
                }
            }
            answers_ui(ui, &["Save the best…", "Discard", "Cancel"])
        }
        Question::Recover(recovery) => {
            ui.label(format!(
                "bookscan ended without closing. A schedule for {} that scores {} was autosaved.",
                recovery.name,
                grouped(recovery.score)
            ));
            if !recovery.suspects.is_empty() {
                let names: Vec<_> = recovery
                    .suspects
                    .iter()
                    .map(|path| path.file_name().unwrap_or_default().to_string_lossy())
                    .collect();
                ui.label(format!(
                    "These plugins were running, and stay off until you load them again: {}.",
                    names.join(", ")
                ));
            }
            answers_ui(ui, &["Recover", "Discard", "Ask next time"])
        }
    }
}
