//! A row for each cause of lost points, and the other ways to improve the schedule.

use bookscan_explain::{Cause, WhatIf};
use bookscan_model::signed;
use bookscan_model::table::Cell;
use egui::{Button, Label, Ui};

use super::explanation::{colour_of, figure};
use crate::state::{Against, InspectAction, RunAction, ScheduleAction};
use crate::theme::paint;
use crate::views::exports::figure_button_ui;
use crate::views::scene::{Scene, Shown};
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{right_ui, steady, swatch_ui};

const HEADINGS: [Heading; 5] = [
    Heading::text("Step", 112.0),
    Heading::number("Gain", 62.0),
    Heading::number("Score", 66.0),
    Heading::text("Certainty", 76.0)
        .with_help("An exact gain was computed to the end. A search may have missed some."),
    Heading::text("", 108.0),
];
const BUTTONS: usize = 4;

pub fn steps_ui(ui: &mut Ui, scene: Scene, shown: Shown) {
    ui.horizontal(|ui| actions_ui(ui, scene, shown));
    table_of_steps_ui(ui, scene, shown);
}

fn actions_ui(ui: &mut Ui, scene: Scene, shown: Shown) {
    let state = scene.state;
    let explanation = state.inspection.explanation().map(|explained| &explained.explanation);
    if state.inspection.explainer.is_some() {
        scene.on_click(ui.add(steady("Stop search", 92.0)), InspectAction::StopExplaining);
    } else {
        scene.on_click(
            ui.add_enabled(
                explanation.is_some() && !state.is_searching(),
                steady("Search again", 92.0),
            ),
            InspectAction::ExplainAgain,
        );
    }
    let best_books = ui.button("Best books").accessible_name("Best books for this order");
    scene.on_click(
        best_books.on_hover_text("The best books for this order, exactly"),
        ScheduleAction::Edit(WhatIf::BestBooks),
    );
    let solve = ui
        .add_enabled(state.solve_obstacle().is_none(), Button::new("Continue solving"))
        .accessible_name("Continue solving from here");
    scene.on_click(
        solve.on_hover_text("Starts a run from this schedule. Its result is never worse."),
        RunAction::Continue,
    );
    if let Some(explanation) = explanation {
        right_ui(ui, |ui| {
            figure_button_ui(ui, scene, "Where the points went", || figure(shown, explanation))
        });
    }
}

/// A row for each step, and one for the rest.
fn table_of_steps_ui(ui: &mut Ui, scene: Scene, shown: Shown) {
    let inspection = &scene.state.inspection;
    let Some(explained) = inspection.explanation() else { return };
    let (explanation, document) = (&explained.explanation, shown.document);
    let cells = |row: usize| {
        let Some(&cause) = Cause::ALL.get(row) else {
            let (bound, is_known) = (document.bound(), document.is_tightened());
            let rest = bound.saturating_sub(explanation.last_score());
            let gain = if is_known { Cell::Text(signed(rest as i64)) } else { Cell::Empty };
            let kind = if !is_known {
                "crude bound"
            } else if rest > 0 {
                "may not exist"
            } else {
                "exact"
            };
            return vec![
                Cell::text("Rest, to the bound"),
                gain,
                bound.into(),
                Cell::text(kind),
                Cell::Empty,
            ];
        };
        let step = explanation.step(cause);
        let is_latest = explanation.steps.last().is_some_and(|last| last.cause == cause);
        let kind = match step {
            Some(step) if step.is_exact || step.solution.score >= document.bound() => "exact",
            Some(_) if is_latest && inspection.explainer.is_some() => "searching…",
            Some(_) => "best found",
            None if scene.state.is_searching() => "after the run",
            None => "waiting",
        };
        let figures = step.map_or([Cell::Empty, Cell::Empty], |step| {
            [Cell::Text(signed(step.gain as i64)), step.solution.score.into()]
        });
        [Cell::text(cause.remedy())]
            .into_iter()
            .chain(figures)
            .chain([Cell::text(kind), Cell::Empty])
            .collect()
    };
    let custom = |ui: &mut Ui, row: usize, column: usize| match (Cause::ALL.get(row), column) {
        (Some(&cause), 0) => {
            swatch_ui(ui, paint(ui, colour_of(cause)));
            ui.add(Label::new(cause.remedy()).truncate()).on_hover_text(cause.describe());
            true
        }
        (Some(&cause), BUTTONS) => {
            buttons_ui(
                ui,
                scene,
                cause,
                explanation.step(cause).is_some_and(|step| {
                    step.solution.score > explanation.score || explanation.is_of_repair
                }),
            );
            true
        }
        _ => false,
    };
    table_ui(
        ui,
        "steps",
        &HEADINGS,
        Rows { count: Cause::ALL.len() + 1, custom: Some(&custom), ..Rows::default() },
        cells,
    );
}

fn buttons_ui(ui: &mut Ui, scene: Scene, cause: Cause, is_worth_it: bool) {
    ui.spacing_mut().item_spacing.x = 4.0;
    ui.spacing_mut().button_padding.x = 5.0;
    let adopt = ui
        .add_enabled(is_worth_it, Button::new("Adopt").small())
        .accessible_name(format!("Adopt the {} step", cause.name()));
    scene.on_click(
        adopt.on_hover_text("Adds this step's schedule to the list"),
        InspectAction::Adopt(cause),
    );
    let is_shown = scene.state.inspection.against == Some(Against::Step(cause));
    let compare = ui.add_enabled(is_worth_it, Button::new("Compare").small().selected(is_shown));
    let compare = compare
        .accessible_name(format!("Compare the {} step", cause.name()))
        .on_hover_text("Draws its changes on the timeline");
    scene.on_click(compare, InspectAction::Compare((!is_shown).then_some(Against::Step(cause))));
}
