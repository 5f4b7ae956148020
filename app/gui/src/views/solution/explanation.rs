//! Where a schedule's points went: one bar, one sentence, and the button that gets them back.

use bookscan_explain::{Cause, Explanation, OPTIMAL, Step};
use bookscan_figure::{Axis, Block, Colour, Figure, Marks, Series};
use bookscan_model::{counted, grouped, signed};
use egui::accesskit::Role;
use egui::{Align2, Button, FontId, Rect, Sense, Ui, WidgetInfo, vec2};

use super::compare;
use crate::state::{
    Action, Against, Document, FileAction, InspectAction, Page, RunAction, ScheduleAction,
};
use crate::theme::{ink_on, paint};
use crate::views::page::{lead_ui, main_button};
use crate::views::scene::{Scene, Shown};

const BAR_HEIGHT: f32 = 22.0;
/// Steps that are together less than this share of the bound are drawn as if they were that much.
const LEAST_SHARE_OF_STEPS: f64 = 0.6;
/// The narrowest part of the bar, in points.
const LEAST_WIDTH: f32 = 3.0;

/// One part of the bar.
struct Part {
    name: &'static str,
    points: u64,
    colour: Colour,
    cause: Option<Cause>,
}

pub fn colour_of(cause: Cause) -> Colour {
    match cause {
        Cause::Waste => Colour::Lost,
        Cause::Books => Colour::Books,
        Cause::Order => Colour::Order,
        Cause::Libraries => Colour::Libraries,
    }
}

/// The steps, and the rest of the way unless the bound is too crude to say anything.
fn parts(explanation: &Explanation, document: &Document) -> Vec<Part> {
    let steps = explanation.steps.iter().map(|&Step { cause, gain, .. }| Part {
        name: cause.name(),
        points: gain,
        colour: colour_of(cause),
        cause: Some(cause),
    });
    let points = document.bound().saturating_sub(explanation.last_score());
    let rest = document.is_tightened().then_some(Part {
        name: "rest",
        points,
        colour: Colour::Neutral,
        cause: None,
    });
    steps.chain(rest).filter(|part| part.points > 0).collect()
}

/// The bar and the sentence.
pub fn summary_ui(ui: &mut Ui, scene: Scene, shown: Shown) {
    if let (Some(verdict), Some(Against::Schedule(rival))) =
        (compare::verdict(scene, shown), scene.state.inspection.against)
    {
        // The causes count from the best that is known, and would be taken for a part of this answer.
        bar_ui(
            ui,
            scene,
            &Explanation { score: shown.judged.breakdown.score, ..Explanation::default() },
            &[],
        );
        return lead_ui(ui, &verdict, |ui| {
            if ui
                .add(main_button("Swap sides"))
                .on_hover_text("Shows the other schedule, against this one")
                .clicked()
            {
                scene.send(ScheduleAction::Select(rival));
                scene.send(InspectAction::Compare(Some(Against::Schedule(shown.schedule.id))));
            }
        });
    }
    let explained = scene.state.inspection.explanation();
    let waiting = Explanation { score: shown.judged.breakdown.score, ..Explanation::default() };
    let explanation = explained.map_or(&waiting, |explained| &explained.explanation);
    let parts = if explained.is_some() { parts(explanation, shown.document) } else { Vec::new() };
    bar_ui(ui, scene, explanation, &parts);
    let sentence = match explanation.sentence.as_str() {
        // The instance's bound may have come down since the explanation was made.
        _ if shown.schedule.is_valid()
            && shown.judged.breakdown.score >= shown.document.bound() =>
        {
            OPTIMAL.into()
        }
        "" if shown.schedule.is_running() => "It will be explained when its run has ended.".into(),
        "" => "Working out where the points went…".into(),
        sentence if explanation.is_of_repair => format!(
            "The file is invalid. Its repair scores {}. {sentence}",
            grouped(explanation.score)
        ),
        sentence => sentence.into(),
    };
    lead_ui(ui, &sentence, |ui| next_step_ui(ui, scene, shown, explanation));
}

/// The main button does whatever comes next: save the schedule, fix it, or solve from it. What a search
/// finds meanwhile must not turn "save" into "fix" under the pointer, so those two have places of their own.
fn next_step_ui(
    ui: &mut Ui,
    scene: Scene,
    Shown { document, schedule, .. }: Shown,
    explanation: &Explanation,
) {
    let fix = explanation.last_gain().map(|step| {
        let gain = counted(step.solution.score - explanation.score, "point");
        (format!("Makes a copy that mends every cause found so far, for {gain} more. Your file is not touched."), step.cause)
    });
    let fix_ui = |ui: &mut Ui, button: Button| {
        let button = ui
            .add_enabled(fix.is_some(), button)
            .on_disabled_hover_text("Nothing has been found to fix.");
        if let Some((help, cause)) = &fix {
            scene.on_click(button.on_hover_text(help), InspectAction::Adopt(*cause));
        }
    };
    if schedule.is_valid() && document.is_unsaved(schedule) {
        let save =
            ui.add(main_button("Save it…")).on_hover_text("No file holds this schedule yet.");
        scene.on_click(save, FileAction::Save(schedule.id));
        fix_ui(ui, Button::new("Fix it"));
    } else if fix.is_none() && !schedule.is_valid() {
        scene.on_click(ui.add(main_button("See its errors")), Action::Show(Page::Validate));
    } else if fix.is_none() && explanation.is_finished && schedule.score < document.bound() {
        let solve =
            ui.add_enabled(scene.state.solve_obstacle().is_none(), main_button("Solve from here"));
        scene.on_click(solve.on_hover_text("Starts a run from this schedule"), RunAction::Continue);
    } else {
        fix_ui(ui, main_button("Fix it"));
    }
}

/// A click draws the changes of the step under the pointer on the timeline, and Enter those of the main one.
fn bar_ui(ui: &mut Ui, scene: Scene, explanation: &Explanation, parts: &[Part]) {
    let (score, missing) = (explanation.score, parts.iter().map(|part| part.points).sum::<u64>());
    let (bar, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), BAR_HEIGHT), Sense::click());
    let true_share = missing as f64 / (score + missing).max(1) as f64;
    // A tenth of the bar is enough to read. Below that, the score's own part is cut short.
    let is_magnified = missing > 0 && true_share < 0.1;
    let share = if is_magnified { LEAST_SHARE_OF_STEPS } else { true_share };
    let room = bar.width() - LEAST_WIDTH * parts.len() as f32;
    let mut left = bar.left();
    let mut segment = |width: f32, colour: Colour, texts: [String; 2]| {
        let (rect, fill) =
            (Rect::from_x_y_ranges(left..=left + width - 1.0, bar.y_range()), paint(ui, colour));
        left += width;
        ui.painter().rect_filled(rect, 2.0, fill);
        let lay_out =
            |text| ui.painter().layout_no_wrap(text, FontId::proportional(12.0), ink_on(fill));
        if let Some(text) =
            texts.into_iter().map(lay_out).find(|text| text.size().x + 6.0 <= rect.width())
        {
            ui.painter().galley(
                Align2::CENTER_CENTER.anchor_size(rect.center(), text.size()).min,
                text,
                fill,
            );
        }
        rect
    };
    let mut texts = vec![format!(
        "this schedule: {}{}",
        grouped(score),
        if is_magnified { " (not to scale)" } else { "" }
    )];
    segment(room * (1.0 - share) as f32, Colour::Scored, [texts[0].clone(), grouped(score)]);
    let mut pointed = None;
    for part in parts {
        let width = LEAST_WIDTH + room * (share * part.points as f64 / missing as f64) as f32;
        let text = format!("{} {}", part.name, signed(part.points as i64));
        let rect = segment(width, part.colour, [text.clone(), part.name.into()]);
        if response.hover_pos().is_some_and(|pointer| rect.contains(pointer)) {
            pointed = Some((part.cause, text.clone()));
        }
        texts.push(text);
    }
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, texts.join(", ")));
    let cause = if response.hovered() {
        pointed.as_ref().and_then(|(cause, _)| *cause)
    } else {
        explanation.main_step().map(|step| step.cause)
    };
    if response.clicked() {
        let against =
            cause.map(Against::Step).filter(|&step| Some(step) != scene.state.inspection.against);
        scene.send(InspectAction::Compare(against));
    }
    if let Some((cause, text)) = pointed {
        let help = cause.map_or(
            "The rest of the way to the bound, which may be out of reach".into(),
            |cause| format!("{}. Click to see it on the timeline.", cause.describe()),
        );
        response.on_hover_text_at_pointer(format!("{text}\n{help}"));
    }
}

/// The bar as a figure to export.
pub fn figure(shown: Shown, explanation: &Explanation) -> Figure {
    let mut reached = explanation.score as f64;
    let block = |from: f64, to: f64| Marks::Blocks(vec![Block::new([from, to], [-0.3, 0.3])]);
    let mut series = vec![Series::new(
        format!("this schedule {}", grouped(explanation.score)),
        Colour::Scored,
        block(0.0, reached),
    )];
    for part in parts(explanation, shown.document) {
        let name = format!("{} {}", part.name, signed(part.points as i64));
        series.push(Series::new(name, part.colour, block(reached, reached + part.points as f64)));
        reached += part.points as f64;
    }
    let missing = (reached - explanation.score as f64).max(1.0);
    Figure {
        title: shown.title("Where the points went"),
        x: Axis::whole(
            "Score",
            [(explanation.score as f64 - missing).max(0.0), reached + 0.02 * missing],
        ),
        y: Axis::named("Schedule", vec![String::new()]),
        series,
    }
}
