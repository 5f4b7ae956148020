//! The one modal dialog that is open, if any.

mod figure;
mod generator;
mod help;
mod program;
mod questions;
mod remembered;
mod tuning;
mod writes;

use bookscan_history::Direction;
use bookscan_model::generator::Recipe;
use egui::Ui;

use super::scene::Scene;
use crate::state::{Answer, Deed, Dialog, TuningForm};
use crate::store::Program;
use crate::widgets::modal_ui;

const NARROW: f32 = 440.0;
const WIDE: f32 = 700.0;

#[derive(Default)]
pub struct DialogView {
    /// The dialog that `text` belongs to.
    serial: Option<u64>,
    text: String,
    recipe: Recipe,
    tuning: TuningForm,
    program: Program,
    figure: figure::FigureView,
    help: help::HelpView,
}

impl DialogView {
    pub fn ui(&mut self, ui: &Ui, scene: Scene) {
        let state = scene.state;
        let Some(dialog) = state.dialogs.shown() else { return };
        if self.serial.replace(state.dialogs.serial) != Some(state.dialogs.serial) {
            self.text = match dialog {
                Dialog::Path(_, suggestion) => suggestion.clone(),
                Dialog::Rename(id) => {
                    state.workspace.find(*id).map(|found| found.1.label.clone()).unwrap_or_default()
                }
                Dialog::NameVersion(id) => state
                    .history_page
                    .find(*id)
                    .and_then(|version| version.name.clone())
                    .unwrap_or_default(),
                Dialog::ExportFigure(figure) => figure.title.clone(),
                _ => String::new(),
            };
            // What is typed stays, even if the form is closed by a slip.
            if self.program == Program::default() {
                self.program.clone_from(&state.preferences.program);
            }
            ui.memory_mut(|memory| memory.stop_text_input());
        }
        let (heading, width) = match dialog {
            Dialog::Path(purpose, _) => (purpose.title(), NARROW),
            Dialog::Overwrite(_) => ("Replace the file?", NARROW),
            Dialog::Writes(writes) => match writes.deed {
                Deed::SaveAll(_) => ("Save all improvements?", WIDE),
                Deed::Restore { .. } => ("Restore this version?", WIDE),
            },
            Dialog::Undo(Direction::Undo, _) => ("Undo the last save?", WIDE),
            Dialog::Undo(Direction::Redo, _) => ("Redo the undone save?", WIDE),
            Dialog::NameVersion(_) => ("Name the version", NARROW),
            Dialog::Unsaved(_) => ("Save before going on?", NARROW),
            Dialog::Recover(_) => ("Recover an unsaved schedule?", NARROW),
            Dialog::Store(_) => ("Remembered schedules", WIDE),
            Dialog::ClearStore => ("Forget every remembered schedule?", NARROW),
            Dialog::ExportFigure(_) => ("Export the chart", NARROW),
            Dialog::Rename(_) => ("Rename the schedule", NARROW),
            Dialog::Tune => ("Tune the settings", WIDE),
            Dialog::Program => ("My program", WIDE),
            Dialog::Generator => ("Generate an instance", NARROW),
            Dialog::Help => (concat!("bookscan ", env!("CARGO_PKG_VERSION")), WIDE),
        };
        let (answer, is_cancelled) = modal_ui(ui, heading, width, |ui| match dialog {
            Dialog::Path(purpose, _) => questions::path_ui(ui, state, purpose, &mut self.text),
            Dialog::Overwrite(overwrite) => questions::overwrite_ui(ui, state, overwrite),
            Dialog::Writes(writes) => writes::writes_ui(ui, scene, writes),
            Dialog::Undo(direction, pending) => writes::undo_ui(ui, *direction, pending),
            Dialog::Unsaved(leaving) => questions::unsaved_ui(ui, state, leaving),
            Dialog::Recover(recovery) => questions::recover_ui(ui, recovery),
            Dialog::Store(stored) => remembered::list_ui(ui, scene, stored),
            Dialog::ClearStore => remembered::clear_ui(ui),
            Dialog::ExportFigure(figure) => self.figure.ui(ui, scene, figure, &mut self.text),
            Dialog::Rename(_) | Dialog::NameVersion(_) => {
                questions::text_ui(ui, "Name", &mut self.text)
            }
            Dialog::Generator => generator::generator_ui(ui, scene, &mut self.recipe),
            Dialog::Program => program::program_ui(ui, scene, &mut self.program),
            Dialog::Tune => tuning::tuning_ui(ui, scene, &mut self.tuning),
            Dialog::Help => self.help.ui(ui, scene),
        });
        if let Some(answer) = answer.or(is_cancelled.then_some(Answer::Cancel)) {
            scene.send(answer);
        }
    }
}
