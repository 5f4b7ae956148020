//! One call of an operator: what it did, in words and on the timeline.

use bookscan_model::{grouped, signed};
use bookscan_plugin_api::host::OperatorKind;
use egui::{Button, RichText, ScrollArea, Ui};

use crate::state::{Against, PluginAction};
use crate::tasks::plugins::Stepped;
use crate::views::scene::Scene;
use crate::views::timeline::{Overlay, Timeline};
use crate::widgets::{rest_of_row_ui, right_ui};

/// Above the timeline, the list of a step's edits is so many rows high.
const EDITS_IN_SIGHT: f32 = 3.0;

pub fn what_a_step_does(kind: OperatorKind) -> &'static str {
    match kind {
        OperatorKind::Construction | OperatorKind::Algorithm => {
            "Builds a schedule, and compares it with the selected one"
        }
        OperatorKind::Move | OperatorKind::Perturbation => "Tries it once on the selected schedule",
        OperatorKind::Acceptance => {
            "Asks it about one of the paper's moves on the selected schedule"
        }
        OperatorKind::Crossover => "Crosses the selected schedule with one from GRASP",
    }
}

fn verdict(stepped: &Stepped) -> String {
    let Stepped { name, kind, step, result, .. } = stepped;
    let change = signed(step.change);
    match (step.invalid, step.answer, kind) {
        (Some(invalid), ..) => format!("{name}: {invalid}."),
        (_, Some(true), _) => format!("{name} accepts a move that changes the score by {change}."),
        (_, Some(false), _) => format!("{name} refuses a move that changes the score by {change}."),
        (_, None, OperatorKind::Acceptance) => format!("No move was found to ask {name} about."),
        _ if !step.has_acted() => format!("{name} proposed nothing this time."),
        (.., OperatorKind::Construction | OperatorKind::Crossover) => {
            format!("{name} made a schedule that scores {} ({change}).", grouped(result.score))
        }
        _ if stepped.from.is_none() => {
            format!(
                "From an empty schedule, {name} would score {change}. Solve first to try it on a real one."
            )
        }
        _ => format!("{name} would change the score by {change}."),
    }
}

pub fn step_ui(ui: &mut Ui, scene: Scene, stepped: &Stepped, timeline: &mut Timeline) {
    let Stepped { name, step, .. } = stepped;
    let row = |ui: &mut Ui| {
        scene.on_click(
            ui.button("Close").accessible_name("Close the step"),
            PluginAction::CloseStep,
        );
        let can_keep = step.invalid.is_none() && step.has_acted() && step.answer != Some(false);
        scene.on_click(ui.add_enabled(can_keep, Button::new("Keep it")), PluginAction::KeepStep);
        scene.on_click(ui.button("Step again"), PluginAction::Step(name.clone()));
        rest_of_row_ui(ui, RichText::new(verdict(stepped)).strong());
    };
    ui.horizontal(|ui| right_ui(ui, row));
    let inspection = &scene.state.inspection;
    let shown = scene.shown().filter(|_| inspection.against == Some(Against::PluginStep));
    let row_height = ui.text_style_height(&egui::TextStyle::Monospace);
    let height = match shown {
        Some(_) => EDITS_IN_SIGHT * (row_height + ui.spacing().item_spacing.y),
        None => ui.available_height(),
    };
    let edits =
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false);
    edits.show_rows(ui, row_height, step.edits.len(), |ui, visible| {
        step.edits[visible].iter().for_each(|&edit| drop(ui.monospace(edit.to_string())));
    });
    if let Some(shown) = shown {
        let overlay = Overlay {
            comparison: inspection.shown_comparison().map(|one| &**one),
            ..Overlay::default()
        };
        timeline.ui(ui, scene, shown, &overlay, ui.available_height());
    }
}
