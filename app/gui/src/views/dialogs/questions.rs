//! Dialogs that ask one thing.

use bookscan_history::Existing;
use bookscan_model::{counted, grouped};
use egui::{Key, TextEdit, Ui};

use crate::state::{Answer, Leaving, Overwrite, Purpose, State};
use crate::store::Recovery;
use crate::widgets::primary;

/// The question about unsaved schedules names this many.
const NAMED_SCHEDULES: usize = 6;

/// A row of buttons. The first is the main one, and the safe one.
pub fn answers_ui<const N: usize>(ui: &mut Ui, answers: [(&str, Answer); N]) -> Option<Answer> {
    ui.add_space(10.0);
    let row = |ui: &mut Ui| {
        let pressed = answers.into_iter().enumerate().map(|(index, (label, answer))| {
            let response = if index == 0 { ui.add(primary(label)) } else { ui.button(label) };
            if index == 0 && ui.memory(|memory| memory.focused().is_none()) {
                response.request_focus();
            }
            response.clicked().then_some(answer)
        });
        pressed.fold(None, Option::or)
    };
    ui.horizontal(row).inner
}

pub fn text_ui(ui: &mut Ui, name: &str, text: &mut String) -> Option<Answer> {
    let field = ui
        .add(TextEdit::singleline(text).desired_width(f32::INFINITY).hint_text(name))
        .accessible_name(name);
    let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    let pressed = answers_ui(ui, [("OK", Answer::Text(text.clone())), ("Cancel", Answer::Cancel)]);
    let answer = pressed.or(is_entered.then(|| Answer::Text(text.clone())));
    answer.filter(|answer| !matches!(answer, Answer::Text(text) if text.trim().is_empty()))
}

pub fn path_ui(ui: &mut Ui, state: &State, purpose: &Purpose, text: &mut String) -> Option<Answer> {
    not_the_best_ui(ui, state, purpose);
    text_ui(ui, "Path", text)
}

fn not_the_best_ui(ui: &mut Ui, state: &State, purpose: &Purpose) {
    if let Some(better) = state.better_than(purpose) {
        ui.colored_label(ui.visuals().warn_fg_color, format!("Note that {better}."));
    }
}

pub fn overwrite_ui(ui: &mut Ui, state: &State, overwrite: &Overwrite) -> Option<Answer> {
    let Overwrite { purpose, path, existing } = overwrite;
    let own = match purpose {
        Purpose::SaveSchedule(id, _) => state.workspace.find(*id).map(|(_, schedule)| schedule),
        _ => None,
    };
    match (existing, own) {
        (&Existing::Submission { score }, Some(own)) => {
            ui.label(format!("{} scores {}.", path.display(), grouped(score)));
            let own_text = format!("{} scores {}", own.label, grouped(own.score));
            if own.score < score {
                let loss = counted(score - own.score, "point");
                ui.colored_label(
                    ui.visuals().warn_fg_color,
                    format!("{own_text}, which is {loss} less."),
                )
            } else {
                ui.label(own_text + ".")
            }
        }
        (Existing::InvalidSubmission, _) => {
            ui.label(format!("{} is not a valid submission for this instance.", path.display()))
        }
        _ => ui.label(format!("{} exists.", path.display())),
    };
    not_the_best_ui(ui, state, purpose);
    answers_ui(ui, [("Keep it", Answer::Cancel), ("Replace", Answer::Yes)])
}

pub fn unsaved_ui(ui: &mut Ui, state: &State, leaving: &Leaving) -> Option<Answer> {
    let at_stake = state.at_stake_in(leaving);
    for (instance, schedule) in at_stake.iter().take(NAMED_SCHEDULES) {
        ui.label(format!(
            "{} of {instance} scores {}, and is in no file.",
            schedule.label,
            grouped(schedule.score)
        ));
    }
    if at_stake.len() > NAMED_SCHEDULES {
        ui.label(format!(
            "The same holds for {}.",
            counted(at_stake.len() - NAMED_SCHEDULES, "more instance")
        ));
    }
    if at_stake.iter().any(|(_, schedule)| schedule.is_running()) {
        ui.label("The run in progress will be stopped.");
    }
    let save = if at_stake.len() > 1 { "Save all…" } else { "Save it…" };
    answers_ui(
        ui,
        [(save, Answer::Yes), ("Don't save", Answer::Discard), ("Cancel", Answer::Cancel)],
    )
}

pub fn recover_ui(ui: &mut Ui, recovery: &Recovery) -> Option<Answer> {
    ui.label(format!(
        "bookscan ended without closing. A schedule for {} that scores {} was autosaved.",
        recovery.name,
        grouped(recovery.score)
    ));
    if !recovery.suspects.is_empty() {
        let names = recovery
            .suspects
            .iter()
            .map(|path| path.file_name().unwrap_or_default().to_string_lossy());
        let names = names.collect::<Vec<_>>().join(", ");
        ui.label(format!(
            "These plugins were running, and stay off until you load them again: {names}."
        ));
    }
    answers_ui(
        ui,
        [("Recover", Answer::Yes), ("Discard", Answer::Discard), ("Ask next time", Answer::Cancel)],
    )
}
