//! The status bar, with any errors above it.

use bookscan_model::{counted, grouped};
use egui::{Label, RichText, TextWrapMode, Ui};

use super::scene::Scene;
use crate::state::{Action, State};
use crate::widgets::{rest_of_row_ui, right_ui};

pub fn status_ui(ui: &mut Ui, scene: Scene) {
    let notices = &scene.state.notices;
    ui.add_space(2.0);
    // While a search goes on, an error takes the bar's own line, so that no control moves.
    let (above, within) = match scene.state.is_searching() {
        true => (&[][..], notices.errors.last()),
        false => (&notices.errors[..], None),
    };
    above.iter().for_each(|error| error_ui(ui, scene, error, TextWrapMode::Wrap));
    if let Some(error) = within {
        return error_ui(ui, scene, error, TextWrapMode::Truncate);
    }
    let row = |ui: &mut Ui| {
        if notices.news.as_ref().is_some_and(|news| news.undo.is_some()) {
            scene.on_click(ui.small_button("Undo that").on_hover_text("Takes back what this line reports. After a save, the files are as they were before it."), Action::UndoNews);
        }
        let doing = scene.state.doing().map(|doing| format!("{doing}…"));
        match notices
            .news
            .as_ref()
            .filter(|_| doing.is_none() && scene.state.workspace.scanning.is_none())
        {
            Some(news) => rest_of_row_ui(ui, &news.text),
            None => rest_of_row_ui(
                ui,
                RichText::new(doing.unwrap_or_else(|| activity(scene.state))).weak(),
            ),
        }
    };
    ui.horizontal(|ui| right_ui(ui, row));
}

fn error_ui(ui: &mut Ui, scene: Scene, error: &str, wrap: TextWrapMode) {
    let row = |ui: &mut Ui| {
        scene.on_click(ui.small_button("Dismiss"), Action::DismissError(error.into()));
        let text =
            Label::new(RichText::new(error).color(ui.visuals().error_fg_color)).wrap_mode(wrap);
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| ui.add(text));
    };
    ui.horizontal(|ui| right_ui(ui, row));
}

fn activity(state: &State) -> String {
    match (state.workspace.scanning, state.running(), state.solving_all()) {
        (Some((_, 0)), ..) => "Reading…".into(),
        (Some((done, total)), ..) => {
            format!("Reading: {} of {}.", grouped(done), counted(total, "file"))
        }
        (_, Some((document, _)), Some(batch)) => {
            format!(
                "Solving {}, {} of {}.",
                document.summary.name,
                batch.place(),
                batch.assignments.len()
            )
        }
        (_, Some((document, _)), None) => format!("Solving {}.", document.summary.name),
        _ => "Ready.".into(),
    }
}
